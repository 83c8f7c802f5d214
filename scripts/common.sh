# Shared by the scripts and the CI stages, which source it. It moves to the project's root.
#   CURVEBEAM_BUILD_ROOT        where builds go (default: build/)
#   CMAKE_BUILD_PARALLEL_LEVEL  how many jobs run at once (default: what cores and memory allow)
# shellcheck shell=bash

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
build_root=${CURVEBEAM_BUILD_ROOT:-$PWD/build}

# A compiler that instantiates the solver can take 2 GB.
default_jobs() {
  local cores fit
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  fit=$(awk '/^MemTotal/ { print int($2 / 2000000) }' /proc/meminfo 2>/dev/null || echo "$cores")
  echo $((fit < 1 ? 1 : fit < cores ? fit : cores))
}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(default_jobs)}

# configure PRESET
configure() {
  cmake --preset "$1" -B "$build_root/$1" --log-level=WARNING >/dev/null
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

# files PATTERN...: the project's files that match, committed or not
files() {
  git ls-files --cached --others --exclude-standard -- "$@"
}
