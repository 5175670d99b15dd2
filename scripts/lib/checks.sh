# shellcheck shell=bash
# Sourced by the scripts that run checks: moves to the top of the checkout and keeps the count of results.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
export BUILD_DIR=${BUILD_DIR:-build-test}
# Debian's Python packages serve its own interpreter, which need not be the first on PATH.
if [[ -e /etc/debian_version ]]; then export PYTHON=${PYTHON:-/usr/bin/python3}; else export PYTHON=${PYTHON:-python3}; fi
# Tests run side by side, so idle threads must not spin.
export OMP_WAIT_POLICY=passive OPENBLAS_THREAD_TIMEOUT=4

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
: >"$scratch/results"

# Prints the passed, failed and skipped cases that a log reports: those of its last line if that is a total as
# `finish` writes it, or else the sum of the summaries of pytest, cargo and GoogleTest.
cases_in() {
  awk '
    function count(word) { return match($0, "[0-9]+ (" word ")") ? substr($0, RSTART, RLENGTH) + 0 : 0 }
    function add() { passed += count("passed"); failed += count("failed"); skipped += count("skipped|ignored") }
    /^test result: |^[0-9]+ (passed|failed).* in [0-9.]+s/ { add() }
    /^\[  PASSED  \] [0-9]+ test/ { passed += $4 }
    /^\[  FAILED  \] [0-9]+ test/ { failed += $4 }
    { last = $0 }
    END {
      $0 = last
      if (/^[0-9]+ passed, [0-9]+ failed(, [0-9]+ skipped)?$/) { passed = failed = skipped = 0; add() }
      print passed + 0, failed + 0, skipped + 0
    }' "$1"
}

# A command that reports no cases is one check, and one that fails has at least one failure.
record() {
  local name=$1 status=$2 log=$3 seconds=$4 passed failed skipped verdict=ok
  read -r passed failed skipped < <(cases_in "$log")
  if ((status != 0 && failed == 0)); then failed=1; elif ((passed + failed + skipped == 0)); then passed=1; fi
  ((failed == 0)) || verdict=FAILED
  echo "$passed $failed $skipped $name" >>"$scratch/results"
  printf '%-6s %s (%d of %d, %d s)\n' "$verdict" "$name" "$passed" $((passed + failed)) "$seconds"
  ((failed == 0))
}

# check NAME COMMAND...: shows the output only after a failure. May run in the background.
check() {
  local name=$1 log status=0 start=$SECONDS
  log=$(mktemp -p "$scratch")
  "${@:2}" &>"$log" || status=$?
  ((status == 0)) || cat "$log"
  record "$name" "$status" "$log" $((SECONDS - start))
}

# check_aloud NAME COMMAND...: shows the output as it comes.
check_aloud() {
  local name=$1 log start=$SECONDS
  log=$(mktemp -p "$scratch")
  "${@:2}" 2>&1 | tee "$log"
  record "$name" "${PIPESTATUS[0]}" "$log" $((SECONDS - start))
}

# queue NAME COMMAND...: runs a check in the background as soon as a core is free.
queue() {
  while (($(jobs -rp | wc -l) >= $(nproc))); do wait -n; done
  check "$@" &
}

# Waits for the checks in the background, prints the total and exits.
finish() {
  wait
  awk '
    { passed += $1; failed += $2; skipped += $3 }
    $2 > 0 { $1 = $2 = $3 = ""; sub(/^ +/, ""); print "FAILED: " $0 }
    END {
      print passed + 0 " passed, " failed + 0 " failed" (skipped ? ", " skipped " skipped" : "")
      exit failed > 0 || passed == 0
    }' "$scratch/results"
  exit
}

# configure DIRECTORY OPTION...: a Meson build directory, new or brought up to date.
configure() {
  local again=()
  [[ -e $1/build.ninja ]] && again=(--reconfigure)
  meson setup "${again[@]}" "$@"
}

# run_tests OPTION...: the tests in BUILD_DIR, with `slowdown` times their usual limits, and then their total.
run_tests() {
  local report=$BUILD_DIR/meson-logs/testlog.junit.xml status=0
  rm -f "$report"
  meson test -C "$BUILD_DIR" --no-rebuild --print-errorlogs --timeout-multiplier "${slowdown:-1}" "$@" || status=$?
  "$PYTHON" scripts/lib/count_cases.py "$report" && return "$status"
}
