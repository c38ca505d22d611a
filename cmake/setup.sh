# What ./run and .ci/run share: installing packages, configuring and compiling. They set $root first.
# Everything here writes to standard error and leaves standard input to the program that runs afterwards.

build_packages=(g++ cmake ninja-build libboost-dev libgmp-dev libmpfr-dev libhwy-dev librapidcheck-dev
                libcli11-dev libfmt-dev nlohmann-json3-dev)
python_packages=(python3-dev python3-venv)
peer_packages=(libgsl-dev libeigen3-dev libocct-modeling-data-dev libsisl-dev)
test_packages=("${python_packages[@]}" libgtest-dev libgmock-dev)
optional_packages=("${peer_packages[@]}" r-base-core r-cran-jsonlite nodejs octave)
bench_packages=("${python_packages[@]}" "${peer_packages[@]}" libbenchmark-dev vspline-dev vc-dev)
venv=$root/build/venv
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

say() { echo "splinecert: $*" >&2; }

# Exit code 1 means a failed verdict, so a failed set-up gets 2.
give_up() {
  say "$@"
  exit 2
}

has_apt() { command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; }

# Prints those of the packages that apt has yet to install.
missing_packages() {
  has_apt || return 0
  local installed package
  installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed $package" <<<"$installed" || echo "$package"
  done
}

apt_install() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || return 1
    as_root=(sudo "${as_root[@]}")
  fi
  say "installing, as root, with apt-get: $*"
  if [ -z "${lists_updated:-}" ]; then
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "apt-get update failed; trying with the lists at hand"
    lists_updated=yes
  fi
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" </dev/null >&2
}

need_packages() {
  wanted=("$@")
  local missing
  read -ra missing <<<"$(missing_packages "$@" | xargs)"
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}" ||
    give_up "some packages could not be installed; as root, run: apt-get install ${missing[*]}"
}

# The same for packages that the tests can do without.
want_packages() {
  local package
  for package in $(missing_packages "$@"); do
    apt_install "$package" || say "$package could not be installed, so its tests will be skipped"
  done
}

pip_install() {
  { [ -x "$venv/bin/pip" ] || python3 -m venv "$venv"; } </dev/null >&2 &&
    "$venv/bin/pip" install --quiet --disable-pip-version-check "$@" </dev/null >&2
}

# Installs a requirements file in build/venv, unless that very file has been installed there.
need_python() {
  local stamp
  stamp=$venv/installed-$(cksum <"$1" | cut -d' ' -f1)
  [ ! -e "$stamp" ] || return 0
  say "installing in $venv: $(grep -v '^#' "$1" | xargs)"
  pip_install -r "$1" || give_up "could not install the Python packages of $1"
  touch "$stamp"
}

# The same for a file of packages that the tests can do without. Each is tried by itself, and only as a wheel.
want_python() {
  local requirement stamp
  while read -r requirement; do
    stamp=$venv/installed-$(cksum <<<"$requirement" | cut -d' ' -f1)
    [ ! -e "$stamp" ] || continue
    say "installing in $venv: $requirement"
    if pip_install --only-binary :all: "$requirement"; then
      touch "$stamp"
    else
      say "$requirement could not be installed for this Python, so its tests will be skipped"
    fi
  done < <(sed -E 's/(^|[[:space:]])#.*//; /^[[:space:]]*$/d' "$1")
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
