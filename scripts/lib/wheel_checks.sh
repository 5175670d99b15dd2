# shellcheck shell=bash
# shellcheck disable=SC2034,SC2153,SC2154 # it shares its variables with test-on
# Sourced by test-on, after platforms.sh: each check_NAME builds a package and runs it as far as this machine can.

pytest=(-m pytest -q -p no:cacheprovider)
demo=(demo --order 20000 --check --range 0:1)

# make_wheel PLATFORM: sets `wheel`, and unpacks it into `scratch`/unpacked.
make_wheel() {
  check build scripts/wheel --platform "$1" "$scratch/dist" || finish
  wheel=$(echo "$scratch"/dist/*.whl)
  "$PYTHON" -m zipfile --extract "$wheel" "$scratch/unpacked" && chmod +x "$scratch"/unpacked/superdc/superdc*
}

# With nothing of an installed copy in reach.
in_fresh_environment() {
  local python=$scratch/fresh/bin/python
  "$PYTHON" -m venv "$scratch/fresh" && "$python" -m pip install --quiet "$wheel" pytest hypothesis h5py || return
  if ldd "$scratch"/fresh/lib/*/site-packages/superdc/{*.so,superdc*} | grep '=>' | grep -vE 'site-packages|lib(c|m|z|dl|rt|pthread|gcc_s|util)\.so'; then
    return 1
  fi
  SUPERDC_COMMAND=$scratch/fresh/bin/superdc SUPERDC_WHEEL=$wheel \
    "$python" -P "${pytest[@]}" bindings/python/tests tests/installed/test_{saved_arrays,wheel}.py
}

# conda-forge's Python is built for that glibc, as is the libstdc++ that NumPy needs.
# Every program is given the old loader, so that children have it too.
on_old_glibc() {
  local root=$PWD/build-linux-x86_64/needs/old lib program
  use_tools && conda_create "$root" python=3.10 pip libstdcxx sysroot_linux-64=2.17 || return
  "$root/bin/python3.10" -m pip install --quiet --upgrade --target "$scratch/old" --platform manylinux2014_x86_64 \
    --only-binary :all: "$wheel" pytest hypothesis || return
  lib=$root/x86_64-conda-linux-gnu/sysroot/lib64
  cp "$root/bin/python3.10" "$root/bin/old-python" && chmod +x "$lib"/ld-*.so || return
  for program in "$root/bin/old-python" "$scratch"/old/superdc/superdc{,-read-mat}; do
    patchelf --set-interpreter "$lib/ld-linux-x86-64.so.2" "$program" || return
  done
  local old=(env "LD_LIBRARY_PATH=$lib:$root/lib" "PYTHONPATH=$scratch/old")
  "${old[@]}" "$root/bin/old-python" -c 'import os, scipy.io, sys
assert os.confstr("CS_GNU_LIBC_VERSION") == "glibc 2.17"
scipy.io.savemat(sys.argv[1], {"A": [[2.0, 1.0], [1.0, 2.0]]})' "$scratch/a.mat" &&
    "${old[@]}" "$scratch/old/superdc/superdc" "${demo[@]}" &&
    "${old[@]}" "$scratch/old/superdc/superdc" eig "$scratch/a.mat" --check &&
    "${old[@]}" "$root/bin/old-python" "${pytest[@]}" bindings/python/tests
}

check_wheel() {
  make_wheel linux-x86_64
  queue "in a fresh environment" in_fresh_environment
  queue "on glibc 2.17" on_old_glibc
}

# Debian's Python for that processor, with NumPy and SciPy from PyPI.
under_qemu() {
  local root=$PWD/build-linux-aarch64/needs/emulated
  scripts/install-deps aarch64 && use_tools || return
  [[ -e $root/usr/bin/python3.11 ]] || unpack_packages arm64 "$root" {,lib}python3.11-minimal libpython3.11-stdlib \
    libc6 libgcc-s1 libstdc++6 zlib1g libexpat1 libffi8 libssl3 libbz2-1.0 liblzma5 || return
  pip install --quiet --target "$scratch/emulated" --python-version 3.11 --only-binary :all: \
    --platform=manylinux{2014,_2_28}_aarch64 "$wheel" || return
  local emulated=(qemu-aarch64 -cpu cortex-a72 -L "$root" -E "PYTHONPATH=$scratch/emulated")
  "${emulated[@]}" "$scratch/emulated/superdc/superdc" "${demo[@]}" &&
    "${emulated[@]}" "$root/usr/bin/python3.11" tests/installed/chain/chain.py
}

check_wheel-aarch64() {
  make_wheel linux-aarch64
  check "under QEMU" under_qemu
}

# Each file is for arm64, loads only what macOS or the wheel has, and is signed, as that processor demands.
is_whole_for_macos() (
  cd "$scratch/unpacked/superdc" || exit
  for file in libsuperdc.dylib _bridge.abi3.so superdc; do
    llvm-objdump --macho --private-headers "$file" >"$scratch/headers" || exit
    grep -q ARM64 "$scratch/headers" && grep -q LC_CODE_SIGNATURE "$scratch/headers" || exit
    mapfile -t folders < <(awk '$1 == "path" { print $2 }' "$scratch/headers")
    echo "$file: ${folders[*]}"
    for folder in "${folders[@]}"; do [[ $folder == @loader_path* ]] || exit; done
    while read -r name; do
      found=false
      for folder in . "${folders[@]}"; do [[ -e ${folder/@loader_path/.}/${name#@rpath/} ]] && found=true; done
      [[ $name == /usr/lib/* ]] || $found || exit
    done < <(llvm-objdump --macho --dylibs-used "$file" | awk -v own="/$file" 'NR > 1 && !index($1, own) { print $1 }')
  done
  test -e .dylibs/libgfortran.5.dylib
)

check_macos() {
  make_wheel macos-arm64
  check "its files are whole" is_whole_for_macos
}

build_windows_tests() {
  prepare_platform windows-x86_64 && build_googletest zig c++ -target x86_64-windows-gnu -g0 &&
    mkdir -p "$needs/include" && ln -sfn /usr/include/boost "$needs/include/boost" &&
    meson configure "$BUILD_DIR" --clearcache -Dtests=enabled && ninja -k 0 -C "$BUILD_DIR"
}

# The tests that are left out need Linux's devices, limits, signals, terminals or file names.
test_windows_command() {
  local posix=(AFullDisk WritesToDevices ASignalLeaves DrawsAndErases ShowsTheProgress WorksOrSays JsonAndPlot)
  local native=build-windows-x86_64/native
  scripts/install-deps build test && configure "$native" -Dtests=enabled && ninja -C "$native" tests/command/test_command || return
  printf '#!/bin/sh\nexec wine "%s" "$@"\n' "$scratch/unpacked/superdc/superdc.exe" >"$scratch/superdc"
  chmod +x "$scratch/superdc"
  SUPERDC_COMMAND=$scratch/superdc "$native/tests/command/test_command" "--gtest_filter=-$(printf '*.%s*:' "${posix[@]}")"
}

test_windows_python() {
  local root=$needs/emulated
  pip install --quiet --upgrade --target "$root/Lib/site-packages" --python-version 3.10 --platform win_amd64 \
      --only-binary :all: "$wheel" pytest hypothesis colorama exceptiongroup tomli || return
  install -D "$scratch"/unpacked/*.data/scripts/superdc.exe "$root/Scripts/superdc.exe" &&
    wine "$root/Scripts/superdc.exe" "${demo[@]}" &&
    WINEPATH=$root/Library/bin wine "$root/python.exe" "${pytest[@]}" bindings/python/tests </dev/null 2>&1 | tr -d '\r'
}

# With Microsoft's own C runtime, which comes with conda-forge's Python. Wine's lacks the complex functions.
start_wine() {
  conda_create "$needs/emulated" --platform win-64 python=3.10 || return
  # Wine would take this folder for Lib.
  rm -rf "${needs:?}/emulated/lib"
  export WINEPREFIX=$needs/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  mkdir -p "$WINEPREFIX" && wineserver --persistent=60
  wine wineboot && cp --remove-destination "$needs/emulated/ucrtbase.dll" "$WINEPREFIX/drive_c/windows/system32" || return
  # Wine's debugger would turn a crash into success.
  export WINEDLLOVERRIDES='ucrtbase=n,b;winedbg.exe=d'
}

check_windows() {
  BUILD_DIR=build-windows-x86_64/meson
  slowdown=30
  scripts/install-deps windows || exit
  make_wheel windows-x86_64
  check "build of the tests" build_windows_tests || finish
  check Wine start_wine || finish
  WINEPATH=$needs/scipy_openblas32/lib check_aloud "tests under Wine" run_tests "$@"
  queue "the command under Wine" test_windows_command
  queue "Python under Wine" test_windows_python
}

# The recipe's own tests run in an environment into which the package has been installed.
check_conda() {
  conda_create "$PWD/build-conda/tools" rattler-build || exit
  check "recipe" build-conda/tools/bin/rattler-build build --recipe packaging/conda --channel conda-forge \
    --output-dir "$PWD/build-conda/output"
}
