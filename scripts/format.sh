#!/usr/bin/env bash
# Formats the Go code as make lint wants it: all of it, or the folders given.
source "$(dirname "$0")/common.sh"

use_golangci_lint
golangci-lint fmt "$@"
