# Sourced by the other scripts: a safe environment, pinned tools and clean-up.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Nothing here may reach AWS, whatever the user's own set-up. Port 9 discards.
unset AWS_PROFILE AWS_DEFAULT_PROFILE AWS_SESSION_TOKEN AWS_ENDPOINT_URL_DYNAMODB
export AWS_ACCESS_KEY_ID=dummy AWS_SECRET_ACCESS_KEY=dummy AWS_REGION=us-east-1 AWS_DEFAULT_REGION=us-east-1
export AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null AWS_ENDPOINT_URL=http://127.0.0.1:9
export AWS_EC2_METADATA_DISABLED=true SAM_CLI_TELEMETRY=0

# Outside the project, because sam build copies all of it for each function.
tools=${NOTEGATE_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/notegate}
work=$(mktemp -d)
started=()

clean_up() {
  local i
  for ((i = ${#started[@]} - 1; i >= 0; i--)); do
    kill "${started[i]}" 2>/dev/null && wait "${started[i]}" 2>/dev/null || true
  done
  if declare -F at_exit >/dev/null; then at_exit; fi
  rm -rf "$work"
}
trap clean_up EXIT
trap 'exit 130' INT TERM

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# use_python NAME puts the packages of scripts/pins/NAME.txt first on PATH, installing them once.
use_python() {
  local pins=scripts/pins/$1.txt home=$tools/$1
  if ! cmp -s "$pins" "$home/pins.txt"; then
    python3 -m venv --clear "$home"
    "$home/bin/pip" install --quiet --disable-pip-version-check -r "$pins"
    cp "$pins" "$home/pins.txt"
  fi
  PATH=$home/bin:$PATH
}

# use_node NAME does the same for npm packages, which require() then finds.
use_node() {
  local pins=scripts/pins/$1.txt home=$tools/$1
  if ! cmp -s "$pins" "$home/pins.txt"; then
    rm -rf "$home"
    mkdir -p "$home"
    xargs npm install --prefix "$home" --save-exact --ignore-scripts --no-audit --no-fund --loglevel error <"$pins"
    cp "$pins" "$home/pins.txt"
  fi
  PATH=$home/node_modules/.bin:$PATH
  export NODE_PATH=$home/node_modules
}

# use_go_tool PACKAGE@VERSION does the same for a Go command, outside our go.mod.
use_go_tool() {
  local home=$tools/${1##*/}
  [ -n "$(ls "$home" 2>/dev/null)" ] || GOBIN=$home go install "$1"
  PATH=$home:$PATH
}

use_golangci_lint() { use_go_tool github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0; }

free_port() {
  python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# start NAME URL COMMAND... runs a server until the script ends, and waits until the URL answers.
start() {
  local log=$work/$1.log url=$2 tries
  "${@:3}" >"$log" 2>&1 &
  started+=($!)
  for ((tries = 0; tries < 1200; tries++)); do
    if curl --silent --noproxy '*' --output /dev/null --max-time 120 "$url"; then return; fi
    kill -0 $! 2>/dev/null || break
    sleep 0.5
  done
  tail -n 40 "$log" >&2
  fail "$1 did not start"
}

# start_moto sets moto_url.
start_moto() {
  use_python moto
  local port
  port=$(free_port)
  moto_url=http://127.0.0.1:$port
  start moto "$moto_url/moto-api/" "$tools/moto/bin/python" scripts/moto_server.py --host 127.0.0.1 --port "$port"
}

# start_notegate BINARY --data DIR|--table NAME sets url, and key to an admin key.
start_notegate() {
  key=$("$1" bootstrap --org org_check "${@:2}")
  url=http://127.0.0.1:$(free_port)
  start notegate "$url/healthz" "$1" serve --listen "${url#http://}" "${@:2}"
}

# sam_build shows its long output only if it fails.
sam_build() {
  sam build "$@" >"$work/build.log" 2>&1 || fail "sam build: $(cat "$work/build.log")"
}

# sample_key prints the admin key of the table that make local starts with.
sample_key() { grep -o 'ApiKey_[^"]*\.[^"]*' events/authorizer.json; }
