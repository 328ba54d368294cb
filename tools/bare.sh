#!/usr/bin/env bash
# Runs a command on a clean copy of the project in a bare Debian 12, to show that the project installs all it needs.
# Usage: tools/bare.sh COMMAND [ARGUMENT...]    (as root or with sudo)
# The copy holds the files that git tracks or would track. The root is removed afterwards.
set -euo pipefail
cd "$(dirname "$0")/.."

if (($# == 0)); then
    echo "bare.sh: give a command, such as tools/run.sh" >&2
    exit 2
fi
if ((EUID != 0)); then
    exec sudo --preserve-env tools/bare.sh "$@"
fi
tools/setup.sh bare

root="$(mktemp -d "${TMPDIR:-/var/tmp}/vfxgen-bare-XXXXXX")"
# The mounts below live in a namespace of their own, so none is left by the time this runs.
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

# Only Debian's own archives: a package from any other that the host uses would not be there for a new user.
# shellcheck disable=SC2016
mapfile -t archives < <(apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' \
    'Origin: Debian' 'Identifier: Packages' 'Component: main' | grep ' bookworm' | sort -u)
if ((${#archives[@]} == 0)); then
    echo "bare.sh: apt knows no archive of Debian 12; run apt-get update on a Debian 12 host" >&2
    exit 3
fi
mmdebstrap --quiet --variant=minbase --aptopt=<(apt-config dump | grep -E '^Acquire::https?::' || true) \
    bookworm "$root" "${archives[@]}"
cp --dereference /etc/resolv.conf /etc/hosts "$root/etc/"
# The way to npm may lead through a proxy with a certificate of the host's own. ca-certificates takes these in.
if [[ -d /usr/local/share/ca-certificates ]]; then
    cp --recursive --dereference /usr/local/share/ca-certificates "$root/usr/local/share/"
fi

mkdir "$root/vfxgen"
git -c safe.directory="$PWD" ls-files -z --cached --others --exclude-standard |
    tar --null --ignore-failed-read --files-from=- --create | tar --extract --no-same-owner --directory "$root/vfxgen"

# Of the host's environment, only the way to the network goes in.
mapfile -t network < <(env | grep -iE '^(https?_proxy|no_proxy|npm_config_registry)=' || true)
# shellcheck disable=SC2016
unshare --mount --pid --fork --kill-child bash -c '
    mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" && mount --rbind /sys "$0/sys" && exec chroot "$0" "$@"' \
    "$root" env --ignore-environment --chdir /vfxgen HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin "${network[@]}" "$@"
