"""Times one job of the races for diagonals, with what it is set against, and prints one line of JSON.

bench_diagonal_job.py LIBRARY JOB PROBLEM N

JOB is Fermi, resolvent, noise or kernel. The peers would take minutes to hours, so a part of their work is timed and
scaled up.
"""
from __future__ import annotations

import ctypes
import json
import sys
import time
from collections.abc import Callable
from statistics import median_high
from typing import Any

import numpy as np
import scipy.fft
import scipy.sparse
import scipy.sparse.linalg
import scipy.special

from bench_duel import LEAST_WARM_RUNS, Superdc, as_sparse, problem
from bench_lapack import Array

Result = dict[str, Any]
REAL, LOWER = ctypes.c_int32(1), ctypes.c_char(b"L")
RADIAL = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_int64, *[ctypes.POINTER(ctypes.c_double)] * 2)
SHIFTS = np.linspace(-3, 3, 32) + 0.01j
# The peers' vectors, and the steps of the expansion, that are timed.
VECTORS, STEPS = 16, 20


def measure(call: Callable[[], object]) -> Result:
    times = []
    for _ in range(1 + LEAST_WARM_RUNS):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return {"seconds": median_high(times[1:]), "first": times[0], "warm_runs": LEAST_WARM_RUNS}


def fermi(x: Array) -> Array:
    """Of x in [0, 1], which spans the spectrum."""
    return np.asarray(scipy.special.expit((0.4 - x) / 1e-3))


def chebyshev_seconds(band: Array) -> float:
    """Probes that lie further apart than the expansion reaches give the whole diagonal."""
    width, n = len(band) - 1, band.shape[1]
    nodes = (1 + np.cos(np.pi * (np.arange(2**16) + 0.5) / 2**16)) / 2
    tails = np.cumsum(abs(scipy.fft.dct(fermi(nodes)) / len(nodes))[2**14::-1])
    degree = int(np.sum(tails > 20 * 2.0**-52 * np.sqrt(n)))
    a, x = as_sparse(band).tocsr() / 8, np.ones((n, VECTORS))

    def steps() -> None:
        before, now = x, x
        for _ in range(STEPS):
            before, now = now, a @ now - before

    return float(measure(steps)["seconds"] * degree / STEPS * min(n, degree * width + 1) / VECTORS)


def lu_seconds(band: Array, g: Array) -> float:
    """A factorization for each shift, and a solve for each row. It also checks our diagonal."""
    n = band.shape[1]
    shifted = (as_sparse(band) - SHIFTS[-8] * scipy.sparse.identity(n)).tocsc()
    start = time.perf_counter()
    factors = scipy.sparse.linalg.splu(shifted)
    factoring = time.perf_counter() - start
    rows, units = np.arange(VECTORS) * (n // VECTORS), np.zeros((n, VECTORS), complex, "F")
    units[rows, range(VECTORS)] = 1
    start = time.perf_counter()
    solved = factors.solve(units)
    solving = time.perf_counter() - start
    if abs(solved[rows, range(VECTORS)] - g[rows, -8]).max() > 1e-9:
        sys.exit("superdc and SuperLU disagree")
    return len(SHIFTS) * (factoring + solving * n / VECTORS)


def on_a_band(sdc: Superdc, job: str, name: str, n: int) -> Result:
    band = problem(name, n)[0]
    a = sdc.make("hss_create_banded", REAL, LOWER, n, len(band) - 1, band, len(band), None)
    decomposing = measure(lambda: sdc.library.sdc_eigen_destroy(sdc.make("eig", a, None)))
    if job == "resolvent":
        g = np.empty((n, len(SHIFTS)), complex, "F")
        ours = measure(lambda: sdc.call("resolvent_diagonal", a, len(SHIFTS), SHIFTS, None, g, n))
        return ours | {"beside": decomposing, "peer": lu_seconds(band, g)}
    eig, w = sdc.make("eig", a, None), np.empty(n)
    sdc.call("eigenvalues", eig, w)

    def diagonals(f: Array) -> Result:
        out = np.empty_like(f)
        return measure(lambda: sdc.call("function_diagonals", eig, f.size // n, f, n, out, n))

    if job == "Fermi":
        return diagonals(fermi((w - w[0]) / (w[-1] - w[0]))) | {"beside": decomposing, "peer": chebyshev_seconds(band)}
    noise = np.random.default_rng(1).standard_normal((100, n)).T
    return diagonals(noise) | {"beside": diagonals(noise[:, 0])}


def own_kernel(sdc: Superdc, n: int) -> Result:
    points = np.random.default_rng(1).random(n) * n / 30

    def matern(_: int, count: int, distances: Any, values: Any) -> int:
        x = np.sqrt(3) * np.ctypeslib.as_array(distances, (count,))
        np.ctypeslib.as_array(values, (count,))[:] = (1 + x) * np.exp(-x)
        return 0

    def building(name: str, *arguments: Any) -> Result:
        return measure(lambda: sdc.library.sdc_hss_destroy(sdc.make(name, *arguments, None)))

    own = building("hss_create_radial", RADIAL(matern), None, n, 1, points, None)
    return own | {"beside": building("hss_create_kernel", b"matern32", ctypes.c_double(1), n, 1, points)}


if __name__ == "__main__":
    path, kind, matrix, order = sys.argv[1:]
    binding = Superdc(path)
    print(json.dumps(own_kernel(binding, int(order)) if kind == "kernel" else
                     on_a_band(binding, kind, matrix, int(order))))
