# Shared by the scripts and the CI stages, which source it. It moves to the project's root.
#   CURVEBEAM_BUILD_ROOT        where builds go (default: build/)
#   CMAKE_BUILD_PARALLEL_LEVEL  how many jobs run at once (default: what cores and memory allow)
# shellcheck shell=bash

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
build_root=${CURVEBEAM_BUILD_ROOT:-$PWD/build}
skipped=77

# A compiler that instantiates the solver can take 2 GB.
default_jobs() {
  local cores fit
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  fit=$(awk '/^MemTotal/ { print int($2 / 2000000) }' /proc/meminfo 2>/dev/null || echo "$cores")
  echo $((fit < 1 ? 1 : fit < cores ? fit : cores))
}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(default_jobs)}

# configure PRESET [CMAKE OPTION]...
configure() {
  cmake --preset "$1" -B "$build_root/$1" --log-level=WARNING "${@:2}" >/dev/null
}

# build PRESET [TARGET]
build() {
  configure "$1"
  cmake --build "$build_root/$1" --parallel "$jobs" --target "${2:-all}"
}

# run_tests PRESET [CTEST OPTION]...
run_tests() {
  (cd "$build_root/$1" && ctest --parallel "$jobs" --output-on-failure --no-tests=error "${@:2}")
}

# use_conda_forge NAME PACKAGE...: installs them once under the build root, and puts them first on
# the PATH. Leaves their prefix in $tools.
use_conda_forge() {
  tools=$build_root/tools/$1
  if [[ $(cat "$tools/.packages" 2>/dev/null) != "${*:2}" ]]; then
    rm -rf "$tools"
    micromamba create --quiet --yes --no-pyc --prefix "$tools" --override-channels -c conda-forge \
      "${@:2}" || exit 1
    echo "${*:2}" >"$tools/.packages"
  fi
  PATH=$tools/bin:$PATH
}

# needs_micromamba WHAT: ends the script with the status of a skipped stage if there is none
needs_micromamba() {
  command -v micromamba >/dev/null && return
  echo "$1 come from conda-forge, and micromamba was not found."
  exit "$skipped"
}

# unpack_release [COMMIT]: leaves the files of that release, or of the last, in $release
# shellcheck disable=SC2120
unpack_release() {
  local commit=${1:-82bf2cc1fe702c976bc9de606a5f8f66df485825}
  [[ $(git rev-parse --is-shallow-repository) == false ]] || git fetch --quiet --unshallow
  release=$build_root/releases/$commit
  mkdir -p "$release"
  git archive "$commit" | tar -x -C "$release"
}

# fail REASON
fail() {
  echo "error: $1" >&2
  exit 1
}

# files PATTERN...: the project's files that match, committed or not
files() {
  git ls-files --cached --others --exclude-standard -- "$@"
}
