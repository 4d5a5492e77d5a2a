#!/usr/bin/env bash
# Runs the API under sam local, on a seeded in-memory table. Arguments go to sam local start-api.
source "$(dirname "$0")/common.sh"

arch=$(docker version --format '{{.Server.Arch}}') || fail "make local needs a running Docker engine"
command -v sam >/dev/null || use_python sam
port=${PORT:-3000}
# Not .aws-sam/build, from which sam deploy would take binaries for the wrong processor.
built=.aws-sam/local

LAMBDA_ARCH=$arch sam_build --build-dir $built
if [ "$arch" = amd64 ]; then
  sed -i.arm64 's/- arm64$/- x86_64/' $built/template.yaml
fi

# In a container of its own, the functions reach it in the same way on Linux and macOS.
CGO_ENABLED=0 GOOS=linux GOARCH=$arch go build -o "$work/localdb" ./tools/localdb
image=localhost/notegate-localdb:latest
tar -C "$work" -cf - localdb | docker import - $image >/dev/null
container=$(docker run --detach "$image" /localdb -listen :8000)
at_exit() { docker rm --force "$container" >/dev/null && docker rmi "$image" >/dev/null; }
address=$(docker inspect --format '{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}' "$container")
echo "{\"Parameters\": {\"AWS_ENDPOINT_URL_DYNAMODB\": \"http://$address:8000\"}}" >$built/env.json

cat <<TEXT
Once sam says that it is running, try these in another terminal:

  curl -H 'X-API-Key: $(sample_key)' http://127.0.0.1:$port/api/v1/notes
  sam local invoke GrantFunction -t $built/template.yaml -n $built/env.json -e events/grant.json

TEXT
sam local start-api -t $built/template.yaml -n $built/env.json --port "$port" --warm-containers lazy "$@" &
started+=($!)
wait $!
