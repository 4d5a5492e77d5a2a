# Sourced by the scripts that drive a browser: common.sh, the pinned packages, and Chromium.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# use_debian COMMAND PACKAGE... installs the packages unless the command is there.
use_debian() {
  if command -v "$1" >/dev/null; then return; fi
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then fail "install $1"; fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}" >/dev/null
}

# use_clerk unpacks Clerk's SDK into CLERK_PACKAGES. Its builds for browsers need none of its many dependencies.
use_clerk() {
  local pins=scripts/pins/clerk.txt package archive
  export CLERK_PACKAGES=$tools/clerk
  if cmp -s $pins "$CLERK_PACKAGES/pins.txt"; then return; fi
  rm -rf "$CLERK_PACKAGES"
  for package in $(cat $pins); do
    archive=$(npm pack --silent --pack-destination "$work" "$package")
    mkdir -p "$CLERK_PACKAGES/${package%@*}"
    tar -xzf "$work/$archive" -C "$CLERK_PACKAGES/${package%@*}" --strip-components=1
  done
  cp $pins "$CLERK_PACKAGES/pins.txt"
}

use_node browser
# CHROMIUM may hold the path of another Chromium, or of Chrome.
[ -n "${CHROMIUM:-}" ] || use_debian chromium chromium fonts-inter
