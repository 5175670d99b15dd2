#!/bin/sh
# test_lapacks_own.sh DROP_IN CORE PROGRAM INPUT ROUTINE: one of LAPACK's own tests passes through the drop-in, and
# superdc answers calls of that routine. INPUT lies beside PROGRAM.
set -eu
core=$(realpath "$2")
export LD_LIBRARY_PATH="${core%/*}${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
export SUPERDC_LAPACK_VERBOSE=1 SUPERDC_LAPACK_MIN_N=0 OMP_NUM_THREADS=1
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

env LD_PRELOAD="$(realpath "$1")" "$3" <"${3%/*}/$4" >"$folder/report" 2>"$folder/calls"
cat "$folder/report"
grep -q "End of tests" "$folder/report"
grep -q "passed the threshold" "$folder/report"
grep -q "$5, n = [0-9]*: solved by superdc" "$folder/calls"
if grep -q -e failed -e '\*\*\*' "$folder/report"; then exit 1; fi
