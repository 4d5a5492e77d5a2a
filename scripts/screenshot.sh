#!/usr/bin/env bash
# Takes the README's picture of the console, from the demo's sample.
source "$(dirname "$0")/browser.sh"

go build -o "$work/notegate" ./cmd/notegate
node test/console/screenshot.mjs "$work/notegate" docs/console.png
