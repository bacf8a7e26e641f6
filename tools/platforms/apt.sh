# shellcheck shell=bash
# Debian's packages, for the scripts in this folder.

as_root() {
    if [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive "$@"
    else
        sudo env DEBIAN_FRONTEND=noninteractive "$@"
    fi
}

# Installs the packages, unless they are all there already.
install_packages() {
    if ! dpkg --status "$@" >/dev/null 2>&1; then
        as_root apt-get update -qq
        as_root apt-get install -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "$@"
    fi
}
