#!/usr/bin/env bash
# Deploys to ministack, an AWS emulator, on loopback, and then does what docs/deploy.md tells a user to.
source "$(dirname "$0")/common.sh"

use_python ministack
use_python sam
make build
port=$(free_port)
export AWS_ENDPOINT_URL=http://127.0.0.1:$port
start ministack "$AWS_ENDPOINT_URL/_ministack/health" \
  env BIND_HOST=127.0.0.1 GATEWAY_PORT="$port" TMPDIR="$work" LAMBDA_EXECUTOR=local ministack

# The emulator runs the binaries on this machine.
LAMBDA_ARCH=$(go env GOARCH) sam_build --build-dir "$work/build"
origin=https://app.example
sam deploy --template "$work/build/template.yaml" --config-file "$PWD/samconfig.toml" --config-env dev --no-progressbar \
  --parameter-overrides AllowedOrigins=$origin DynamoDbEndpoint="$AWS_ENDPOINT_URL" >"$work/deploy.log" 2>&1 ||
  fail "sam deploy: $(tail -n 60 "$work/deploy.log" "$work/ministack.log")"
grep Successfully "$work/deploy.log"

key=$(bin/notegate bootstrap --org org_check --stack notegate-dev)
api=$(python scripts/import_routes.py notegate-dev $origin)
make smoke URL="$AWS_ENDPOINT_URL/_aws/execute-api/$api/\$\$default" KEY="$key" ORIGIN=$origin SAM_LOCAL=1 ||
  fail "the access cases on ministack: $(tail -n 20 "$work/ministack.log")"
