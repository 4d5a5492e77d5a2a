# Sourced by the scripts that drive a browser: common.sh, the pinned packages, and Chromium.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

use_node browser
if [ -z "${CHROMIUM:-}" ] && ! command -v chromium >/dev/null; then
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    fail "install Chromium, or set CHROMIUM to the path of Chromium or Chrome"
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium fonts-inter >/dev/null
fi
