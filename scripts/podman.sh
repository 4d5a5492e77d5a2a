# Sourced after common.sh: podman where there is no Docker engine and no image registry. Needs root on Debian.

# install_podman ADVICE gives the advice to whoever is not root.
install_podman() {
  [ "$(id -u)" = 0 ] || fail "$0 needs root; $1"
  local packages=(podman runc iptables containernetworking-plugins iproute2 busybox-static ca-certificates)
  command -v docker >/dev/null || packages+=(podman-docker)
  if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
  fi
}

# run_isolated runs the script again with --inside, in a network namespace of its own, and ends with it.
run_isolated() {
  go mod download
  unshare --net --mount "$0" --inside
  exit
}

# set_up_podman sets podman to a command that keeps everything in the work folder.
set_up_podman() {
  ip link set lo up
  cat >"$work/containers.conf" <<TEXT
[containers]
default_ulimits = ["nofile=4096:4096", "nproc=4096:4096"]
[engine]
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "file"
[network]
network_backend = "cni"
TEXT
  export CONTAINERS_CONF=$work/containers.conf
  podman=(podman --storage-driver vfs --root "$work/root" --runroot "$work/run" --tmpdir "$work/tmp")
  at_exit() { "${podman[@]}" rm --all --force --time 0 >/dev/null; }
}
