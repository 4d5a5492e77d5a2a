#!/usr/bin/env bash
# Lints all code, tests and tagged files included.
source "$(dirname "$0")/common.sh"

use_go_tool github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
use_python lint
go mod tidy -diff
go vet -tags bench,record,smoke ./...
golangci-lint run
ruff check --no-cache .
ruff format --no-cache --check .
mypy --strict --ignore-missing-imports --cache-dir "$work" scripts
