#!/usr/bin/env bash
# Lints all JavaScript and CSS, tests included, and checks the console's types and that its bundle is fresh.
# With --write it also formats them.
source "$(dirname "$0")/common.sh"

use_node lint-js
biome check --error-on-warnings "$@" .
tsc --project internal/console
scripts/bundle-console.sh --check
