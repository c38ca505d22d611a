# What the scripts of this folder share. They keep their roots and builds under SPLINECERT_WORK, or else in
# build/packaging, and a second run goes on from there.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=${SPLINECERT_WORK:-$root/build/packaging}
# shellcheck source=cmake/setup.sh
. "$root/cmake/setup.sh"
mkdir -p "$work"

# copy_source FOLDER makes it a copy of the source, and leaves only its build/ as it was. A file that differs from the
# last copy's is dated now, since it may have been edited before that copy was built.
copy_source() {
  local fresh=$1.new file
  rm -rf "$fresh"
  mkdir -p "$1" "$fresh"
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --ignore-failed-read -T - -cf - | tar -C "$fresh" -xmf -
  while IFS= read -r -d '' file; do
    if cmp -s "$fresh/$file" "$1/$file"; then touch -r "$1/$file" "$fresh/$file"; fi
  done < <(find "$fresh" -type f -printf '%P\0')
  find "$1" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
  find "$fresh" -mindepth 1 -maxdepth 1 -exec mv -t "$1" {} +
  rmdir "$fresh"
}

# use_debian NAME SUITE makes a minimal Debian, unless it is there, and sets $debian to its folder.
use_debian() {
  [ "$(id -u)" = 0 ] || give_up "this makes a Debian root and enters it, so it must be run as root"
  debian=$work/$1
  local minimal=$work/$2
  if [ ! -e "$minimal/etc/debian_version" ] || [ -e "$minimal/debootstrap" ]; then
    need_packages debootstrap
    rm -rf "$minimal"
    debootstrap --variant=minbase "$2" "$minimal" >&2
  fi
  [ -e "$debian" ] || { cp -aT "$minimal" "$debian.part" && mv "$debian.part" "$debian"; }
  cp /etc/hosts /etc/resolv.conf "$debian/etc/"
  cp /etc/ssl/certs/ca-certificates.crt "$debian/etc/host-certificates.crt"
}

# Runs the script on standard input in that Debian. Of this environment it gets only the build type and CXXFLAGS.
# Its mounts end with it.
in_debian() {
  unshare --mount sh -c 'mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" && exec chroot "$0" "$@"' \
    "$debian" /usr/bin/env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
    PIP_CERT=/etc/host-certificates.crt CMAKE_BUILD_PARALLEL_LEVEL="$jobs" \
    CMAKE_BUILD_TYPE="${CMAKE_BUILD_TYPE:-}" CXXFLAGS="${CXXFLAGS:-}" \
    bash -euo pipefail -c "$(cat)" bash "$@" </dev/null
}
