#!/usr/bin/env bash
# Bundles internal/console/web into internal/console/bundle, which is committed so that a build needs only Go.
# With --check it writes nothing, and fails if the committed bundle is stale.
source "$(dirname "$0")/common.sh"

use_node console
web=internal/console/web
bundle=internal/console/bundle

# Minifying also drops esbuild's comments, which would name the folder of this machine's packages.
esbuild console=$web/scripts/main.js console=$web/styles/main.css \
  --bundle --format=esm --minify --line-limit=500 --log-level=warning --outdir="$work/bundle" \
  --banner:js='/*! The licences of the libraries in this file are in licenses.txt, beside it. */'

# Every pin but the bundler's is a library in the bundle.
for package in $(grep -v ^esbuild@ scripts/pins/console.txt); do
  printf '%s\n\n' "=== $package"
  cat "$NODE_PATH/${package%@*}"/LICENSE*
  echo
done >"$work/bundle/licenses.txt"

if [ "${1:-}" = --check ]; then
  diff --recursive --brief "$work/bundle" $bundle || fail "the bundle is stale: run go generate ./internal/console"
else
  rm -rf $bundle
  cp -R "$work/bundle" $bundle
fi
