# Makes the private environment in which the Python package is built and tested. It is sourced after
# common.sh.
# shellcheck shell=bash disable=SC2154

python_work=$build_root/python

# use_python_environment: leaves its interpreter in $python, or ends the script as skipped
use_python_environment() {
  local packages=('scikit-build-core>=0.10' 'nanobind>=2.4' numpy pytest ezdxf mypy)
  if command -v micromamba >/dev/null; then
    use_conda_forge python python=3.12 pip python-build matplotlib-base ruff "${packages[@]}"
  else
    use_venv build matplotlib ruff "${packages[@]}"
  fi
  python=$tools/bin/python
  export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1
}

# use_venv PACKAGE...: as use_conda_forge, with venv and pip
use_venv() {
  tools=$build_root/tools/venv
  if [[ $(cat "$tools/.packages" 2>/dev/null) != "$*" ]]; then
    rm -rf "$tools"
    if ! { scripts/install-dependencies venv && python3 -m venv "$tools" &&
      "$tools/bin/pip" install --quiet "$@"; }; then
      echo "Python's part is SKIPPED: it needs micromamba, or else Python 3.10 with venv and pip."
      exit "$skipped"
    fi
    echo "$*" >"$tools/.packages"
  fi
  PATH=$tools/bin:$PATH
}

# install_package: builds an sdist, and from that a wheel, and installs it. Leaves it in $wheel,
# and its objects in $python_work/objects.
install_package() {
  export CMAKE_BUILD_PARALLEL_LEVEL=$jobs
  mkdir -p "$python_work"
  rm -rf "$python_work"/{dist,objects}
  "$python" -m build --no-isolation --outdir "$python_work/dist" \
    -C build-dir="$python_work/objects" >"$python_work/build.log" 2>&1 ||
    { tail -n 60 "$python_work/build.log" >&2; return 1; }
  wheel=$(echo "$python_work"/dist/*.whl)
  "$python" -m pip install --quiet --root-user-action=ignore --no-index --no-deps \
    --force-reinstall "$wheel"
}

# binding_flags: prints what a compiler needs for the files of python/src/, a flag to a line
binding_flags() {
  printf '%s\n' -DCURVEBEAM_COMPILED -DCURVEBEAM_COMPILED_SPACE -DCURVEBEAM_DOUBLE_ONLY \
    -DCURVEBEAM_MODULE=_baseline -fvisibility=hidden \
    -isystem "$("$python" -m nanobind --include_dir)" \
    -isystem "$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')"
}
