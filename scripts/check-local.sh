#!/usr/bin/env bash
# Checks make local, sam local invoke and sam local start-api where there is no
# Docker engine and no image registry: on podman, in a network namespace of its own. Needs root on Debian.
source "$(dirname "$0")/common.sh"
source scripts/podman.sh

if [ "${1:-}" != --inside ]; then
  install_podman "with Docker, use make local and make smoke SAM_LOCAL=1"
  use_python sam
  use_node mcp-node
  run_isolated
fi

set_up_podman
export DOCKER_HOST=unix://$work/podman.sock
"${podman[@]}" system service --time 0 "$DOCKER_HOST" 2>"$work/podman.log" &
started+=($!)

# Static Go binaries need nothing of Amazon's image; sam adds its Runtime API emulator to this one.
mkdir -p "$work"/image/{bin,tmp,var/task,var/runtime}
cp /bin/busybox "$work/image/bin"
for tool in sh mv chmod; do ln -s busybox "$work/image/bin/$tool"; done
ln -s /var/task/bootstrap "$work/image/var/runtime/bootstrap"
tar -C "$work/image" -c . | "${podman[@]}" import --quiet - localhost/notegate-base:latest >/dev/null
image=(--invoke-image localhost/notegate-base:latest --skip-pull-image)

url=http://127.0.0.1:3000
start local "$url/healthz" scripts/local.sh "${image[@]}"

for event in events/*.json; do
  name=$(basename "$event" .json)
  name=${name%%-*}
  sam local invoke "${name^}Function" -t .aws-sam/local/template.yaml -n .aws-sam/local/env.json -e "$event" "${image[@]}" \
    >"$work/reply" 2>"$work/invoke.log" || fail "sam local invoke $event: $(cat "$work/invoke.log")"
  grep -Eo '"statusCode": ?20[014]|"isAuthorized": ?true, ?"context": ?\{"caller_id' "$work/reply" | sed "s|^|$event: |" ||
    fail "$event gave $(cat "$work/reply" "$work/invoke.log")"
done

make smoke URL=$url KEY="$(sample_key)" SAM_LOCAL=1 SPACES=1 ||
  fail "the access cases under sam local: $(tail -n 40 "$work/local.log")"
NOTEGATE_URL=$url NOTEGATE_KEY=$(sample_key) node --test test/clients/mcp/typescript_client.cjs ||
  fail "the MCP client under sam local: $(tail -n 40 "$work/local.log")"

kill "${started[-1]}"
wait "${started[-1]}" || true
left=$(docker ps --all --quiet)
[ -z "$left" ] || fail "make local left containers behind: $left"
