#!/usr/bin/env bash
# Runs the storage, black-box and model suites on moto, which shares no code with our own stand-in.
source "$(dirname "$0")/common.sh"

start_moto
# One package at a time, because moto cannot take overlapping transactions.
NOTEGATE_TEST_DYNAMODB=$moto_url go test -count=1 -p 1 -timeout 40m ./internal/table ./test/api
