"""Times one side of a race for the SVD, and prints one line of JSON, as bench_duel.py does.

bench_svd_job.py SIDE LIBRARY PROBLEM M N JOB TOL ONCE

SIDE is superdc, dbdsdc or dgesdd. JOB is values, factored or explicit.
"""
from __future__ import annotations

import ctypes
import json
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
import scipy.sparse

from bench_duel import Superdc, time_calls
from bench_lapack import Array, Lapack

REAL = ctypes.c_int32(1)


class Rectangle(NamedTuple):
    constructor: str
    # Those after the shape.
    arguments: tuple[Any, ...]
    entries: Callable[[], Array]


def banded(above: int, *diagonals: Array | float) -> Rectangle:
    ab = np.asfortranarray(np.broadcast_arrays(*diagonals))
    entries = scipy.sparse.dia_matrix((ab, above - np.arange(len(ab))), (ab.shape[1],) * 2).toarray
    return Rectangle("general_create_banded", (len(ab) - 1 - above, above, ab, len(ab)), entries)


def rectangle(name: str, m: int, n: int) -> Rectangle:
    """The bands' diagonals slope, so that next to nothing deflates."""
    slope, random = np.arange(n) / n / 10, np.random.default_rng(1)
    if name == "bidiagonal":
        return banded(1, -1, 2 + slope)
    if name == "convection":
        return banded(3, -0.2, 0.125, -0.5, 3 + slope, -1.5, 0.25)
    if name == "Toeplitz":
        t = random.standard_normal(m + n - 1)
        return Rectangle("general_create_toeplitz", (t,),
                         lambda: np.asarray(scipy.linalg.toeplitz(t[n - 1:], t[n - 1::-1])))
    a = random.standard_normal((n, m)).T
    return Rectangle("general_create", (a, m), lambda: a)


def superdc(path: str, a: Rectangle, m: int, n: int, job: str, tol: float) -> Callable[[], Array]:
    sdc, count = Superdc(path), min(m, n)
    options = sdc.make("options_create")
    sdc.call("options_set_string", options, b"eigenvectors", job.replace("values", "any").encode())
    if tol > 0:
        sdc.call("options_set_real", options, b"tol", ctypes.c_double(tol))

    def run() -> Array:
        matrix, s = sdc.make(a.constructor, REAL, m, n, *a.arguments, options), np.empty(count)
        if job == "values":
            sdc.call("svdvals", matrix, options, s)
        else:
            svd = sdc.make("svd", matrix, options)
            sdc.call("singular_values", svd, s)
            sides = {b"U": np.empty((m, count), order="F"), b"V": np.empty((n, count), order="F")} \
                if job == "explicit" else {}
            for side, out in sides.items():
                sdc.call("singular_vectors", svd, ctypes.c_char(side), 0, count, REAL, out, len(out))
            sdc.library.sdc_singular_destroy(svd)
        sdc.library.sdc_general_destroy(matrix)
        return s

    return run


def main() -> None:
    side, library, name, rows, columns, job, tol, once = sys.argv[1:]
    m, n = int(rows), int(columns)
    a = rectangle(name, m, n)

    def prepare() -> Callable[[], Array]:
        if side == "superdc":
            return superdc(library, a, m, n, job, float(tol))
        if side == "dbdsdc":
            ab = a.arguments[2]
            return Lapack(library).prepare_bdsdc(ab[1], ab[0, 1:], job != "values")
        return Lapack(library).prepare_gesdd(a.entries(), job != "values")

    result = time_calls(prepare, float(once))
    print(json.dumps(result | {"scale": result["values"][0]}))


if __name__ == "__main__":
    main()
