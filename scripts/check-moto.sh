#!/usr/bin/env bash
# Runs the storage, black-box and model suites on moto, which shares no code with our own stand-in.
source "$(dirname "$0")/common.sh"

start_moto
# moto reads a whole table for each query, so these would take a quarter of an hour. make test runs them on both stores.
too_large='TestBlackBox/everyCallerOnEveryRoute|TestEveryViewOfAccessAgreesWithTheModel/seed_2'
echo "Not on moto: $too_large"
# One package at a time, because moto cannot take overlapping transactions.
NOTEGATE_TEST_DYNAMODB=$moto_url go test -count=1 -p 1 -timeout 40m -skip "$too_large" ./internal/table ./test/api
