"""Times one side of a race for a part of the spectrum or for a pencil, and prints one line of JSON.

bench_duel.py SIDE LIBRARY PROBLEM N JOB FIRST COUNT SHIFT ONCE

SIDE is superdc, ARPACK, dstebz, dsyevr, dsbgv or dsygvd. LIBRARY holds it, unless SciPy does. JOB is values, factored
or explicit. The result lists some eigenvalues, so that the sides can be held against each other.
"""
from __future__ import annotations

import ctypes
import json
import sys
import time
from collections.abc import Callable
from statistics import median_high
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

from bench_lapack import Array, Lapack, lower_triangle

LEAST_WARM_RUNS = 3
LISTED_VALUES = 100


class Job(NamedTuple):
    """The matrices are in LAPACK's lower band storage."""
    a: Array
    b: Array | None
    name: str
    first: int
    wanted: int
    shift: float


def band(n: int, *diagonals: Array | float) -> Array:
    return np.asfortranarray([np.where(np.arange(n) < n - k, entries, 0.0) for k, entries in enumerate(diagonals)])


def problem(name: str, n: int) -> tuple[Array, Array | None]:
    i, x = np.arange(n, dtype=float), np.linspace(-1, 1, n)
    if name == "oscillator":
        stiffness = (n / 600) ** 2
        return band(n, stiffness + (300 * x) ** 2 / 2, -stiffness / 2), None
    if name == "Slepian":
        return band(n, ((n - 1) / 2 - i) ** 2 * np.cos(8 * np.pi / n), (i + 1) * (n - 1 - i) / 2), None
    if name == "ramp":
        return band(n, 3 + x / 100, -1), None
    if name == "well":
        return band(n, 20 + 9 * x**2, *(-1 / k for k in range(1, 6))), None
    if name.startswith("strip:"):
        width = int(name.partition(":")[2])
        across = np.where(i % width == width - 1, 0, -1)
        return band(n, np.random.default_rng(1).random(n) - 0.5, across, *[0] * (width - 2), -1), None
    if name == "linear elements":
        return band(n, 2, -1), band(n, 4, 1)
    if name == "cubic splines":
        return band(n, 80 + 12 * i / n, -15, -24, -1) / 120, band(n, 2416, 1191, 120, 1) / 5040
    if name in ("dense", "dense pair"):
        a, b = (np.asfortranarray(x) for x in np.random.default_rng(1).random((2, n, n)) - 0.5)
        b[0] = n / 2
        return a, b / n if name == "dense pair" else None
    sys.exit(f"no problem is named {name}")


class Superdc:
    """The C interface. Integers are passed as int64_t."""

    def __init__(self, path: str) -> None:
        self.library = ctypes.CDLL(path)
        self.library.sdc_last_error.restype = ctypes.c_char_p

    def call(self, name: str, *arguments: Any) -> None:
        passed = [ctypes.c_void_p(x.ctypes.data) if isinstance(x, np.ndarray) else
                  ctypes.c_int64(x) if isinstance(x, int) else x for x in arguments]
        if self.library[f"sdc_{name}"](*passed) != 0:
            sys.exit(self.library.sdc_last_error().decode())

    def make(self, name: str, *arguments: Any) -> ctypes.c_void_p:
        handle = ctypes.c_void_p()
        self.call(name, *arguments, ctypes.byref(handle))
        return handle


def as_sparse(a: Array) -> Any:
    lower = scipy.sparse.dia_matrix((a, -np.arange(len(a))), (a.shape[1],) * 2)
    return (lower + scipy.sparse.tril(lower, -1).T).tocsc()


def superdc(path: str, job: Job) -> Callable[[], Array]:
    binding, n = Superdc(path), job.a.shape[1]
    library, call, make = binding.library, binding.call, binding.make
    options = make("options_create")
    call("options_set_string", options, b"eigenvectors", job.name.replace("values", "any").encode())
    real, lower = ctypes.c_int32(1), ctypes.c_char(b"L")
    # A band with all its diagonals is given as the array that LAPACK gets.
    is_dense = len(job.a) == n
    given = [lower_triangle(ab) if is_dense else ab for ab in (job.a, job.b) if ab is not None]

    def run() -> Array:
        handles = [make("hss_create", real, lower, n, x, n, options) if is_dense else
                   make("hss_create_banded", real, lower, n, len(x) - 1, x, len(x), options) for x in given]
        if job.b is not None:
            handles.append(make("hss_create_pencil", *handles, options))
        w = np.empty(job.wanted)
        if job.name == "values":
            call("eigvals_range", handles[-1], job.first, job.wanted, options, w)
        else:
            eig = make("eig_range", handles[-1], job.first, job.wanted, options)
            call("eigenvalues", eig, w)
            if job.name == "explicit":
                call("eigenvectors", eig, 0, job.wanted, real, np.empty((n, job.wanted), order="F"), n)
            library.sdc_eigen_destroy(eig)
        for handle in handles:
            library.sdc_hss_destroy(handle)
        return w

    return run


def prepare(side: str, library: str, job: Job) -> Callable[[], Array]:
    """Lays out the input, and returns the call to time."""
    a = job.a
    if side == "superdc":
        return superdc(library, job)
    if side == "dstebz":
        ends = job.first, job.first + job.wanted - 1
        return lambda: np.asarray(scipy.linalg.eigh_tridiagonal(a[0], a[1, :-1], select="i", select_range=ends)[0])
    if side == "ARPACK":
        matrix = as_sparse(a)
        return lambda: np.sort(scipy.sparse.linalg.eigsh(matrix, job.wanted, sigma=job.shift)[0])
    if side == "dsyevr":
        return Lapack(library).prepare_range(a, job.first, job.wanted)
    assert job.b is not None
    return Lapack(library).prepare_pencil(side, a, job.b)


def time_calls(prepare_call: Callable[[], Callable[[], Array]], once: float) -> dict[str, Any]:
    """A first call of more than `once` seconds is not repeated."""
    times: list[float] = []
    while not times or (times[0] <= once and len(times) <= LEAST_WARM_RUNS):
        call = prepare_call()
        start = time.perf_counter()
        w = call()
        times.append(time.perf_counter() - start)
    return {"seconds": median_high(times[1:] or times), "first": times[0], "warm_runs": len(times) - 1,
            "values": w[::max(1, len(w) // LISTED_VALUES)].tolist()}


def main() -> None:
    side, library, name, n, kind, first, count, shift, once = sys.argv[1:]
    job = Job(*problem(name, int(n)), kind, int(first), int(count), float(shift))
    result = time_calls(lambda: prepare(side, library, job), float(once))
    print(json.dumps(result | {"scale": float(np.abs(job.a).max())}))


if __name__ == "__main__":
    main()
