# shellcheck shell=bash
# shellcheck disable=SC2034 # the scripts that source this use what it sets
# Sourced after checks.sh. Gathers what a wheel's build needs: a compiler with its platform's headers and runtime,
# OpenBLAS, Python's headers, and the sources of the subprojects.

# Zig's target, the wheel's tag, conda's name, and Meson's system and processor.
declare -rA platforms=(
  [linux-x86_64]='x86_64-linux-gnu.2.17 manylinux2014_x86_64 linux-64 linux x86_64'
  [linux-aarch64]='aarch64-linux-gnu.2.17 manylinux2014_aarch64 linux-aarch64 linux aarch64'
  [windows-x86_64]='x86_64-windows-gnu win_amd64 win-64 windows x86_64'
  [macos-arm64]='aarch64-macos.11.0 macosx_11_0_arm64 osx-arm64 darwin aarch64'
)
tools=$PWD/build-tools

# Puts Zig and a new Meson on PATH.
use_tools() {
  if [[ ! -x $tools/bin/zig ]]; then
    scripts/install-deps wheel && "$PYTHON" -m venv "$tools" &&
      "$tools/bin/pip" install --quiet 'ziglang==0.17.*' 'meson>=1.10' meson-python ninja build wheel auditwheel \
        patchelf 'clang-tidy==22.*' &&
      ln -sf "$(echo "$tools"/lib/python*/site-packages/ziglang/zig)" "$tools/bin/zig" || return
  fi
  export PATH=$tools/bin:$PATH
}

# conda_create FOLDER ARGUMENT...
conda_create() {
  [[ -e $1/conda-meta/whole ]] && return
  rm -rf "$1" && mkdir -p "${1%/*}" && micromamba create --yes --quiet --channel conda-forge --prefix "$@" && touch "$1/conda-meta/whole"
}

# private_apt FOLDER ARGUMENT...: apt-get with lists of its own, which changes nothing on the machine.
private_apt() {
  mkdir -p "$1/lists/partial" && (cd "$1" && apt-get -qq -o "Dir::State=$1" -o "Dir::Cache=$1" \
    -o Dir::State::status=/dev/null -o APT::Sandbox::User="$(id -un)" "${@:2}")
}

# unpack_packages ARCHITECTURE FOLDER PACKAGE...: Debian's, without installing them.
unpack_packages() {
  local apt=(private_apt "$2/apt" -o "APT::Architecture=$1" -o "APT::Architectures=$1") package
  "${apt[@]}" update && "${apt[@]}" download "${@:3}" || return
  for package in "$2"/apt/*.deb; do dpkg-deb --extract "$package" "$2" || return; done
}

# write_module NAME VERSION COMPILER_FLAGS LINKER_FLAGS: a pkg-config file in `needs`.
write_module() {
  mkdir -p "$needs/pkgconfig"
  printf 'Name: %s\nDescription: %s\nVersion: %s\nCflags: %s\nLibs: %s\n' "$1" "$1" "${@:2}" >"$needs/pkgconfig/$1.pc"
}

# build_googletest COMPILER...: into `needs`, from Debian's sources.
build_googletest() {
  local source=/usr/src/googletest part
  for part in googletest/src/gtest-all googletest/src/gtest_main googlemock/src/gmock-all; do
    [[ -e $needs/lib${part##*/}.a ]] && continue
    "$@" -O1 -fPIC -w -I"$source"/google{test,mock}{,/include} -c "$source/$part.cc" -o "$needs/${part##*/}.o" &&
      ar rcs "$needs/lib${part##*/}.a" "$needs/${part##*/}.o" || return
  done
  write_module gtest 1.12 "-isystem $source/googletest/include" "-L$needs -lgtest-all"
  write_module gtest_main 1.12 "-isystem $source/googletest/include -isystem $needs/include" "-L$needs -lgtest_main -lgtest-all"
  write_module gmock 1.12 "-isystem $source/googlemock/include" "-L$needs -lgmock-all -lgtest-all"
}

# Debian 13 has the sources that the wraps name, signed. Where they cannot be had so, Meson clones them.
fetch_subprojects() {
  local wrap package folder mirror apt=(private_apt "$scratch/apt" -o "Dir::Etc::SourceList=$scratch/sources.list"
    -o Dir::Etc::SourceParts=/dev/null)
  # shellcheck disable=SC2016 # apt's own variables
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 2>/dev/null | head -1) && [[ $mirror ]] || return 0
  for wrap in highway:highway zlib:zlib fmt:fmtlib cli11:cli11 fast_float:fast-float libzip:libzip; do
    package=${wrap#*:} wrap=${wrap%:*}
    folder=subprojects/$(sed -n 's/^directory = //p' "subprojects/$wrap.wrap")
    if [[ ! -e $folder ]]; then
      if [[ ! -e $scratch/sources.list ]]; then
        echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >"$scratch/sources.list"
        "${apt[@]}" update || return 0
      fi
      "${apt[@]}" source --tar-only "$package" >/dev/null || continue
      mkdir "$folder" && tar -xf "$scratch/apt/${package}_"*"${folder##*-}"*.orig.tar.* -C "$folder" --strip-components 1 || return
    fi
    cp -u "subprojects/packagefiles/$wrap"/* "$folder" || return
  done
}

# matio and HDF5 have no subprojects. Debian's static ones ask nothing of glibc that an old one lacks.
gather_matio() {
  local architecture=${cpu/x86_64/amd64} lib=$needs/usr/lib/$cpu-linux-gnu package
  local packages=(lib{matio,hdf5,aec,bz2}-dev)
  [[ -e $lib/libmatio.a ]] || unpack_packages "${architecture/aarch64/arm64}" "$needs" "${packages[@]}" libbz2-1.0 || return
  write_module hdf5 1 "-I$needs/usr/include/hdf5/serial" "$lib/hdf5/serial/libhdf5.a $lib/libsz.a $lib/libaec.a -ldl -lm"
  write_module matio 1 "-I$needs/usr/include" "$lib/libmatio.a"
  write_module bzip2 1 "-I$needs/usr/include" "$lib/libbz2.a"
  for package in lib{matio,hdf5,aec}-dev libbz2-1.0; do notices+=,$needs/usr/share/doc/$package/copyright; done
}

# Sets `python_option`.
gather_python() {
  local root=$needs/python headers suffix=.abi3.so linked=false
  conda_create "$root" --platform "$conda" --no-deps python=3.10 || return
  headers=$(dirname "$(find "$root/include" -name Python.h)")
  if [[ $system == windows ]]; then suffix=.pyd linked=true; fi
  if [[ $system == darwin ]]; then
    # Meson refuses the file below for a Mac. It takes the running Python's suffix, which is the same, and its module.
    write_module "python-$(python -c 'import sys; print(*sys.version_info[:2], sep=".")')" 3.10 "-I$headers" ''
    python_option=--pkg-config-path=$needs/pkgconfig
    return
  fi
  python_option=-Dpython.build_config=$needs/python.json
  # As PEP 739 describes a Python that cannot be run.
  cat >"$needs/python.json" <<END
{"schema_version": "1.0", "base_prefix": "$root", "platform": "${tag/_/-}", "language": {"version": "3.10"},
 "implementation": {"name": "cpython"}, "c_api": {"headers": "$headers"},
 "abi": {"flags": [], "extension_suffix": "$suffix", "stable_abi_suffix": "$suffix"},
 "libpython": {"link_extensions": $linked, "dynamic": "libs/python3.lib", "dynamic-stableabi": "$root/libs/python3.lib"}}
END
}

# Each of these two prints its part of a cross file, and adds to `notices`.
# The kernels are tuned with GCC, and only its runtime lets glibc end a thread inside a callback, as Python does.
use_gcc() {
  local root=$needs/gcc prefix=$needs/gcc/bin/$cpu-conda-linux-gnu
  local -A versions=([x86_64]=12 [aarch64]=15)
  conda_create "$root" "gxx_impl_$conda=${versions[$cpu]}" "sysroot_$conda=2.17" >&2 || return
  # The first would put this folder in every run path. Without the second, no link can take the shared libstdc++.
  find "$root" '(' -path '*/gcc/*/specs' -o -name libstdc++.so ')' -delete
  notices+=,$root/share/licenses/gcc/RUNTIME.LIBRARY.EXCEPTION
  cat <<END
[built-in options]
c_link_args = '-s'
cpp_link_args = ['-s', '-static-libstdc++', '-Wl,-rpath-link,$needs/scipy_openblas32/lib', '-Wl,--allow-shlib-undefined']
[binaries]
c = '$prefix-gcc'
cpp = '$prefix-g++'
ar = '$prefix-ar'
END
}

# Left to itself, Zig adds debugging information, and sanitizers to what is not optimised.
use_zig() {
  local lib zig=zig flags="'-target', '$target', '-g0', '-fno-sanitize=undefined'"
  lib=$(dirname "$(realpath "$tools/bin/zig")")/lib
  notices+=,$lib/libcxx/LICENSE.TXT
  [[ $system != windows ]] || notices+=,$lib/libc/mingw/COPYING
  if [[ $system == darwin ]]; then
    zig=$PWD/scripts/lib/zig-for-macos
    # That leaves the final run paths, which meson-python would try to set as if the files were ELF.
    mkdir -p "$needs/bin" && ln -sf /bin/true "$needs/bin/patchelf" && PATH=$needs/bin:$PATH
  fi
  cat <<END
[built-in options]
b_pch = false
c_link_args = '-s'
cpp_link_args = '-s'
[binaries]
c = ['$zig', 'cc', $flags]
cpp = ['$zig', 'c++', $flags]
ar = ['zig', 'ar']
windres = ['zig', 'rc']
END
  [[ $system != windows ]] || echo "exe_wrapper = 'wine'"
}

# prepare_platform NAME: fills `needs`, and sets `tag`, `system` and Meson's `options`.
prepare_platform() {
  local target conda cpu python_option notices=''
  read -r target tag conda system cpu <<<"${platforms[$1]}"
  needs=$PWD/build-$1/needs
  if ! command -v micromamba >/dev/null; then
    echo "A wheel's compiler and headers come from conda-forge: install micromamba first." >&2
    return 1
  fi
  use_tools && fetch_subprojects && gather_python || return
  [[ -d $needs/scipy_openblas32 ]] || pip install --quiet --target "$needs" --platform "$tag" --only-binary :all: \
    --requirement packaging/python/blas.txt || return
  if [[ $system == linux && -e /etc/debian_version ]]; then gather_matio || return; fi
  if [[ $system == linux ]]; then use_gcc; else use_zig; fi >"$scratch/cross.ini" || return
  cat >>"$scratch/cross.ini" <<END
pkg-config = 'pkg-config'
[properties]
pkg_config_libdir = ['$needs/pkgconfig', '$needs/scipy_openblas32/lib/pkgconfig']
skip_sanity_check = true
[host_machine]
system = '$system'
cpu_family = '$cpu'
cpu = '$cpu'
endian = 'little'
END
  cmp -s "$scratch/cross.ini" "$needs/cross.ini" || cp "$scratch/cross.ini" "$needs" || return
  options=("--cross-file=$needs/cross.ini" --wrap-mode=forcefallback -D{command,npz}"=enabled"
    -D{blas,lapacke}"=scipy-openblas" -Dblas_prefix=scipy_ -Dbundle_blas=true "-Dnotices=${notices#,}"
    -Dpython.allow_limited_api=true "$python_option")
}
