#!/usr/bin/env bash
# Validates and builds a clone of the last commit with the SAM CLI.
source "$(dirname "$0")/common.sh"

use_python sam
git clone --quiet "file://$PWD" "$work/clone"
cd "$work/clone"
sam validate --lint

build() {
  sam_build --cached
  for name in $(ls functions); do
    binary=.aws-sam/build/${name^}Function/bootstrap
    info=$(go version -m "$binary")
    grep -q "path.notegate/functions/$name$" <<<"$info" || fail "$binary is not functions/$name"
    grep -q "GOARCH=arm64" <<<"$info" || fail "$binary is not for arm64"
    case $name in
      mcp | fallback) most=12 ;; # These link the MCP SDK.
      *) most=10 ;;
    esac
    [ "$(wc -c <"$binary")" -le $((most << 20)) ] || fail "$binary is over $most MiB"
    grep -q "$1" "$binary" || fail "$binary lacks the text \"$1\" from internal/"
  done
}
build "Note not found"
sed -i 's/Note not found/Changed under internal/' internal/domain/errors.go
build "Changed under internal"
echo "Each function has its own binary, and a change under internal/ reaches all of them."
