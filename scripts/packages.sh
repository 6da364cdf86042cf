# shellcheck shell=bash
# Installs Debian packages for the other scripts.

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "error: install the equivalent of these Debian packages, then try again: $*" >&2
        exit 1
    fi
    if [ -z "${lists_are_fresh:-}" ]; then
        # One unreachable source must not stop an installation from the others.
        as_root apt-get update -qq || true
        lists_are_fresh=yes
    fi
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

# need_command COMMAND PACKAGE...
need_command() {
    command -v "$1" >/dev/null || install_packages "${@:2}"
}
