#!/usr/bin/env bash
# Tests the console in headless Chromium: on one process, then through the built functions.
# ONLY=notes.test.mjs runs that file of test/console alone, on one process.
source "$(dirname "$0")/browser.sh"

use_clerk
use_caddy
scripts/bundle-console.sh --check
go test -tags browser -count=1 -timeout 30m -v -run TestConsoleInABrowser ./test/console
[ -n "${ONLY:-}" ] || go test -tags browser -count=1 -timeout 30m -v -run TestConsoleThroughTheFunctions ./test/lambda
