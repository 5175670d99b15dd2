#!/bin/sh
# test_loading.sh DROP_IN CORE LOAD_AND_SOLVE HOST EXTENSION: the ways in which a process can come by the
# drop-in and by LAPACK, and what it must not notice.
set -eu
drop_in=$(realpath "$1")
core=$(realpath "$2")
program=$(realpath "$3")
host=$(realpath "$4")
extension=$(realpath "$5")
export SUPERDC_LAPACK_VERBOSE=1 SUPERDC_LAPACK_MIN_N=100
# A sanitizer's runtime would otherwise insist on being loaded first.
export ASAN_OPTIONS="${ASAN_OPTIONS:-}:verify_asan_link_order=0"

# In the build tree the two libraries lie apart, and a sanitizer's dlopen does not search the drop-in's run path.
export LD_LIBRARY_PATH="${core%/*}${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"

expect() {
  wanted=$1
  shift
  got=$("$@" 2>&1) || { echo "$* failed: $got"; exit 1; }
  [ "$got" = "$wanted" ] || { echo "$*: got '$got', expected '$wanted'"; exit 1; }
}
taken="superdc_lapack: dsterf, n = 100: solved by superdc"

expect "$taken" "$program" 100 "$drop_in"
expect "" "$program" 99 "$drop_in"
expect "" "$program" 99 liblapack.so.3 "$drop_in"
expect "$taken" env LD_PRELOAD="$drop_in" "$program" 100 liblapack.so.3
expect "" env LD_PRELOAD="$drop_in" "$program" 99 liblapack.so.3
expect "" env SUPERDC_LAPACK_VERBOSE=0 "$program" 100 "$drop_in"
expect "superdc_lapack: ignoring SUPERDC_LAPACK_MIN_N=1e3: it must be a whole number, 0 or more" \
  env SUPERDC_LAPACK_MIN_N=1e3 "$program" 10 "$drop_in"

preloaded() { env LD_PRELOAD="$drop_in" "$@"; }
libraries() { "$@" "$host" maps | sed -n 's|.*/\(.*\.so\).*|\1|p' | grep -vx libm.so | sort -u | xargs; }
expect "$(libraries env | xargs -n 1 | sed '$a libsuperdc_lapack.so' | sort | xargs)" libraries preloaded
expect "$taken" preloaded OMP_PROC_BIND=true "$host" solve "$extension"
expect "" preloaded "$host" pass "$extension"
expect "" preloaded "$host" point "$extension"

# Without libsuperdc, LAPACK has the call.
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
: >"$folder/libsuperdc.so.0"
cp "$drop_in" "$folder"
causes() { "$@" 2>&1 | cut -d: -f3-4 && "$@" 2>/dev/null; }
expect " passed on to LAPACK: cannot load superdc" \
  causes env LD_LIBRARY_PATH="$folder" "$program" 100 "$folder/${drop_in##*/}"

exported() { nm -D --defined-only "$drop_in" | cut -d' ' -f3 | sort | xargs; }
routines="dbdsdc dgesdd dsbev dsbevd dsbgv dsbgvd dstedc dstemr dsterf dstevd dstevr dsyev dsyevd dsyevr dsygvd
  zgesdd zhbevd zhbgv zhbgvd zheev zheevd zheevr zhegvd zstedc zstemr"
expect "$(for r in $routines; do printf '%s\n' "${r}_" "${r}_64_" "scipy_${r}_" "scipy_${r}_64_"; done | sort | xargs)" exported
