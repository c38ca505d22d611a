# What ./run and .ci/run share: installing packages, configuring and compiling. They set $root first.
# Everything here writes to standard error and leaves standard input to the program that runs afterwards.

build_packages=(g++ cmake ninja-build libboost-dev libgmp-dev libmpfr-dev libhwy-dev librapidcheck-dev
                libcli11-dev libfmt-dev nlohmann-json3-dev)
peer_packages=(python3-dev python3-venv libgsl-dev libeigen3-dev libocct-modeling-data-dev libsisl-dev)
test_packages=("${peer_packages[@]}" libgtest-dev libgmock-dev)
bench_packages=("${peer_packages[@]}" libbenchmark-dev)
venv=$root/build/venv
jobs=$(getconf _NPROCESSORS_ONLN)

say() { echo "splinecert: $*" >&2; }

# Exit code 1 means a failed verdict, so a failed set-up gets 2.
give_up() {
  say "$@"
  exit 2
}

has_apt() { command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; }

need_packages() {
  wanted=("$@")
  has_apt || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || give_up "some packages are missing; as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing, with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "apt-get update failed; trying with the lists at hand"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    "${missing[@]}" </dev/null >&2 || give_up "could not install: ${missing[*]}"
}

# Installs a requirements file in build/venv, unless that very file has been installed there.
need_python() {
  local stamp
  stamp=$venv/installed-$(cksum <"$1" | cut -d' ' -f1)
  [ ! -e "$stamp" ] || return 0
  say "installing in $venv: $(grep -v '^#' "$1" | xargs)"
  { [ -x "$venv/bin/pip" ] || python3 -m venv "$venv"; } </dev/null >&2 &&
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$1" </dev/null >&2 ||
    give_up "could not install the Python packages of $1"
  touch "$stamp"
}

# configure FOLDER [OPTION...] runs CMake if the folder is new or there are options.
configure() {
  local folder=$1 first=()
  shift
  if [ ! -e "$folder/CMakeCache.txt" ]; then
    ! command -v ninja >/dev/null || first+=(-G Ninja)
    ! command -v ccache >/dev/null || first+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
    say "building in $folder; the first time takes a few minutes"
  elif [ $# = 0 ] && { [ -e "$folder/build.ninja" ] || [ -e "$folder/Makefile" ]; }; then
    return 0
  fi
  cmake -S "$root" -B "$folder" --log-level=WARNING ${first[@]+"${first[@]}"} "$@" </dev/null >&2 ||
    give_up "CMake failed. It needs these, by their Debian names: ${wanted[*]}"
}

compile() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$jobs" --target "$@" </dev/null >&2 || give_up "the build failed"
}
