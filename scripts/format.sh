#!/usr/bin/env bash
# Formats Go and JavaScript as make lint wants them, or only the Go in the folders given.
source "$(dirname "$0")/common.sh"

use_golangci_lint
golangci-lint fmt "$@"
if [ $# = 0 ]; then scripts/lint-js.sh --write; fi
