"""Times one driver of one peer, checks its answer, and prints one line of JSON.

bench_peer.py LIBRARY about
bench_peer.py LIBRARY DRIVER FILE N JOB SECONDS ONCE, with FILE from `race ... write:FILE` and the rest as for race
"""
from __future__ import annotations

import json
import sys
import time
from pathlib import Path
from statistics import median_high

import numpy as np

from bench_elpa import Elpa
from bench_lapack import Answer, Array, Lapack

LEAST_WARM_RUNS = 3
# Tells a wrong answer from rounding; dstemr's vectors are orthogonal only to a multiple of n ε.
WRONG = 1e-9


def band_times(band: Array, x: Array) -> Array:
    y = band[0] * x
    for k in range(1, min(band.shape)):
        y[k:] += band[k, :-k] * x[:-k]
        y[:-k] += band[k, :-k] * x[k:]
    return np.asarray(y)


def error_of(answer: Answer, band: Array, expected: Array) -> float:
    """The worst of the distance from superdc's eigenvalues, and the residual and orthogonality on a random vector."""
    norm = np.abs(expected).max()
    errors = [np.abs(answer.values - expected).max() / norm]
    if answer.q is not None and answer.q.size:
        x = np.random.default_rng(1).standard_normal(answer.q.shape[1])
        x /= np.linalg.norm(x)
        y = answer.q @ x
        errors.append(np.linalg.norm(band_times(band, y) - answer.q @ (answer.values[answer.columns] * x)) / norm)
        errors.append(np.linalg.norm(answer.q.T @ y - x))
    return float(np.max(errors))


def measure(peer: Lapack | Elpa, driver: str, file: str, n: str, job: str, seconds: str, once: str) -> dict[str, float]:
    expected, entries = np.split(np.fromfile(file), [int(n)])
    band = entries.reshape((-1, int(n)), order="F")
    times: list[float] = []
    # NumPy's own BLAS threads spin for a while after they start.
    time.sleep(0.05)
    while True:
        call = peer.prepare(driver, band, job == "explicit")
        peer.slowest(0)
        start = time.perf_counter()
        answer = call()
        times.append(peer.slowest(time.perf_counter() - start))
        first, *warm = times
        if first > float(once) or (len(warm) >= LEAST_WARM_RUNS and sum(warm) >= float(seconds)):
            break
        del answer
    error = error_of(answer, band, expected)
    if not error < WRONG:
        sys.exit(f"{driver} is wrong by {error:.1e}")
    return {"seconds": median_high(warm or times), "first": first, "warm_runs": len(warm), "error": error}


def main() -> None:
    library, *words = sys.argv[1:]
    peer: Lapack | Elpa = Elpa(library) if "elpa" in Path(library).name else Lapack(library)
    result = {"about": peer.about()} if words == ["about"] else measure(peer, *words)
    if isinstance(peer, Elpa):
        peer.close()
    if peer.rank == 0:
        print(json.dumps(result))


if __name__ == "__main__":
    main()
