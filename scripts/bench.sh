#!/usr/bin/env bash
# Builds what the benchmarks compare, and runs those that match the pattern given, or all. Needs Linux.
source "$(dirname "$0")/common.sh"

use_go_tool github.com/openfga/openfga/cmd/openfga@v1.23.0
make --no-print-directory --silent build lambdas GOARCH="$(go env GOARCH)" DIST="$work" \
  FUNCTIONS="$(echo functions/* bench/reference/*)"
echo "$(go version), $(nproc) cores of$(grep -m 1 'model name' /proc/cpuinfo | cut -d : -f 2)"
cd bench
NOTEGATE_BENCH_FUNCTIONS=$work go test -tags bench -timeout 1h -run "${1:-.}"
