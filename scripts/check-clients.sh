#!/usr/bin/env bash
# Runs Inkbox's SDK, curl, fetch and requests on both stores, and then schemathesis.
source "$(dirname "$0")/common.sh"

make build
start_moto
use_python clients
curl --silent --show-error --fail --noproxy '*' --output /dev/null "$moto_url" \
  -H 'X-Amz-Target: DynamoDB_20120810.CreateTable' -H 'Content-Type: application/x-amz-json-1.0' \
  --aws-sigv4 "aws:amz:$AWS_REGION:dynamodb" --user dummy:dummy -d '{
    "TableName": "Table", "BillingMode": "PAY_PER_REQUEST",
    "KeySchema": [{"AttributeName": "pk", "KeyType": "HASH"}, {"AttributeName": "sk", "KeyType": "RANGE"}],
    "AttributeDefinitions": [{"AttributeName": "pk", "AttributeType": "S"}, {"AttributeName": "sk", "AttributeType": "S"}]}'
export AWS_ENDPOINT_URL_DYNAMODB=$moto_url

for storage in --table=Table "--data=$work/data"; do
  start_notegate bin/notegate "$storage"
  NOTEGATE_URL=$url NOTEGATE_KEY=$key pytest --quiet -p no:cacheprovider test/clients
done

openapi-spec-validator internal/httpapi/openapi.json
# Some input that fits the schema is still refused, such as a time in the past. Revoking its own key would end the run.
cd "$work"
schemathesis run "$url/api/openapi.json" --url "$url" --header "X-API-Key: $key" --seed 1 --max-examples 100 \
  --exclude-checks positive_data_acceptance
