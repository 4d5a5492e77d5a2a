#!/usr/bin/env bash
# Installs from a clone of the last commit in both ways, and smoke-tests each binary from another folder.
source "$(dirname "$0")/common.sh"

project=$PWD
git clone --quiet "file://$project" "$work/clone"
GOBIN=$work/installed go -C "$work/clone" install ./cmd/notegate
make -C "$work/clone" --no-print-directory release PLATFORMS="$(go env GOOS)-$(go env GOARCH)"
mkdir "$work/unpacked"
tar -C "$work/unpacked" --strip-components 1 -xzf "$work"/clone/dist/*.tar.gz
rm -rf "$work/clone"

for way in installed unpacked; do
  mkdir "$work/elsewhere-$way"
  cd "$work/elsewhere-$way"
  "$work/$way/notegate" --version
  start_notegate "$work/$way/notegate" --data data
  make -C "$project" --no-print-directory smoke URL="$url" KEY="$key" | tail -n 1
  for list in notes identities; do
    left=$(curl --silent --noproxy '*' -H "X-API-Key: $key" "$url/api/v1/$list")
    [ "$left" = "[]" ] || fail "make smoke left $list behind: $left"
  done
done
