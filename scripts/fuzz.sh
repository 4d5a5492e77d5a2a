#!/usr/bin/env bash
# Runs each fuzz target for the given time; go test takes only one at once.
source "$(dirname "$0")/common.sh"

for file in $(find internal -name fuzz_test.go); do
  go test -run '^$' -fuzz . -fuzztime "$1" -fuzzminimizetime 2s "./$(dirname "$file")"
done
