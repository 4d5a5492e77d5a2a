#!/usr/bin/env bash
# Runs the official Python and TypeScript MCP clients, the OpenAI Agents SDK and google-genai on notegate serve.
source "$(dirname "$0")/common.sh"

make build
use_python mcp-python
use_node mcp-node
start_notegate bin/notegate "--data=$work/data"
export NOTEGATE_URL=$url NOTEGATE_KEY=$key NO_PROXY=127.0.0.1 no_proxy=127.0.0.1

pytest --quiet -p no:cacheprovider test/clients/mcp/{python_client,frameworks}.py
node --test test/clients/mcp/typescript_client.cjs
