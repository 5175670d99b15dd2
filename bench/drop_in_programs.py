"""What NumPy, SciPy and R gain from preloading the drop-in: drop_in_programs.py PATH/libsuperdc_lapack.so.

Run it with the interpreter whose NumPy and SciPy are to be measured. Each time is that of one call in a new process:
the best of as many turns as begin within five seconds.
"""

import os
import shutil
import subprocess
import sys
import time

PYTHON = """import time, numpy as np, scipy.linalg as la
random = np.random.default_rng(1)
a = random.standard_normal((3000, 3000))
b = np.eye(3000) + random.random((3000, 3000)) / 3000
h = a[:2000, :2000] + 1j * a[1000:, 1000:]
d, e = 3 + np.arange(8000) / 8e5, -np.ones(7999)
band = np.ones((5, 3000))
band[0] = 9 + random.random(3000)
start = time.perf_counter()
{}
print(time.perf_counter() - start)"""
R = "set.seed(1); a <- matrix(rnorm(9e6), 3000); cat(system.time({})[3])"
PYTHON_CALLS = ("np.linalg.eigh(a)", "np.linalg.eigvalsh(a)", "np.linalg.eigh(h)", "la.eigh(a)",
                "la.eigh(a, subset_by_index=(0, 299))", "la.eigh(a, b)", "la.eigh_tridiagonal(d, e)",
                "la.eigvalsh_tridiagonal(d, e)", "la.eig_banded(band, True)", "la.eigvals_banded(band, True)",
                "np.linalg.svd(a[:2000, :2000])", "la.svdvals(a[:2000, :2000])")
SECONDS_OF_TURNS = 5


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    commands = {call: [sys.executable, "-c", PYTHON.format(call)] for call in PYTHON_CALLS}
    if shutil.which("Rscript"):
        commands["eigen(a, TRUE)"] = ["Rscript", "-e", R.format("eigen(a, TRUE)")]
    print("| call | alone | with the drop-in | gain |\n|---|---|---|---|")
    for call, command in commands.items():
        turns, end = [], time.monotonic() + SECONDS_OF_TURNS
        while time.monotonic() < end:
            turns.append([float(subprocess.check_output(command, env=os.environ | {"LD_PRELOAD": library}))
                          for library in ("", os.path.abspath(sys.argv[1]))])
        alone, preloaded = map(min, zip(*turns))
        print(f"| `{call}` | {alone:.2f} s | {preloaded:.3f} s | {alone / preloaded:.1f}× |", flush=True)


if __name__ == "__main__":
    main()
