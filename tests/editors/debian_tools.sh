#!/usr/bin/env bash
# Put `hx` and `tree-sitter` in FOLDER/bin on a Debian machine that is too old to have them as packages.
# They are installed in a Debian 13 root under FOLDER, and run from outside it with that root's libraries.
set -euo pipefail

mkdir -p "$1/bin"
folder=$(cd "$1" && pwd -P)
root=$folder/root
as_root=(env DEBIAN_FRONTEND=noninteractive PATH="$PATH:/usr/sbin:/sbin")
"${as_root[@]}" sh -c 'command -v debootstrap' >/dev/null ||
  { echo "Install Helix (hx) and tree-sitter, or debootstrap so that they can be fetched from Debian 13." >&2; exit 1; }
[ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")

# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
[ -n "$mirror" ] || { echo "apt knows no Debian mirror. Run apt-get update first." >&2; exit 1; }

if [ ! -x "$root/usr/bin/apt-get" ] || [ -d "$root/debootstrap" ]; then
  "${as_root[@]}" debootstrap --variant=minbase trixie "$root" "$mirror" >"$folder/log" 2>&1 ||
    { tail "$folder/log" >&2; exit 1; }
fi
"${as_root[@]}" chroot "$root" sh -c \
  'apt-get update -qq && apt-get install -y -qq --no-install-recommends hx tree-sitter-cli && apt-get clean' \
  >>"$folder/log" 2>&1 || { tail "$folder/log" >&2; exit 1; }

libraries=$root/usr/lib/$(uname -m)-linux-gnu
loader=$(echo "$libraries"/ld-linux*.so.*)
for tool in hx tree-sitter; do
  program=$root$("${as_root[@]}" chroot "$root" readlink -f "/usr/bin/$tool")
  printf '#!/bin/sh\nexec "%s" --library-path "%s" "%s" "$@"\n' "$loader" "$libraries" "$program" >"$folder/bin/$tool"
  chmod +x "$folder/bin/$tool"
done
