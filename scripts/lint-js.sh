#!/usr/bin/env bash
# Lints all JavaScript and CSS, tests included, and checks the console's types and that its bundle is fresh.
# With --write it also formats them, and bundles again.
source "$(dirname "$0")/common.sh"

use_node lint-js
biome check --error-on-warnings "$@" .
use_node console
tsc --project internal/console --typeRoots "$NODE_PATH"
if [ "${1:-}" = --write ]; then scripts/bundle-console.sh; else scripts/bundle-console.sh --check; fi
