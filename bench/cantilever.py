"""The fundamental of a cantilever of Hermite elements, by superdc, ARPACK and LAPACK, against its closed form.

usage: cantilever.py [ELEMENTS], with the Python package on the path. Prints the table that the README has.
"""

import ctypes
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

import superdc

# Elements of length 1, and a density of 420. Every entry is an integer, so that all solvers get the exact problem.
STIFFNESS = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
MASS = [[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]
# The first root of cos x cosh x = -1.
ROOT = 1.8751040687119611
HALF_BANDWIDTH = 3
COLUMN_MAJOR = 102


def assemble(element: list[list[int]], elements: int) -> Any:
    freedoms = np.add.outer(2 * np.arange(elements), np.arange(4))
    rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
    entries = np.broadcast_to(np.array(element, float), rows.shape)
    return scipy.sparse.csc_matrix((entries.ravel(), (rows.ravel(), columns.ravel())))[2:, 2:]


def dsbgv(a: Any, b: Any) -> Any:
    """SciPy has no driver for banded pencils."""
    n = a.shape[0]
    bands = [np.asfortranarray([np.pad(m.diagonal(-k), (0, k)) for k in range(HALF_BANDWIDTH + 1)]) for m in (a, b)]
    w = np.empty(n)
    ab, bb, values = (ctypes.c_void_p(x.ctypes.data) for x in (*bands, w))
    info = ctypes.CDLL("liblapacke.so.3").LAPACKE_dsbgv(
        COLUMN_MAJOR, ctypes.c_char(b"N"), ctypes.c_char(b"L"), n, HALF_BANDWIDTH, HALF_BANDWIDTH,
        ab, HALF_BANDWIDTH + 1, bb, HALF_BANDWIDTH + 1, values, None, n)
    if info != 0:
        raise RuntimeError(f"dsbgv gave info = {info}")
    return w


def main() -> None:
    elements = int(sys.argv[1]) if len(sys.argv) > 1 else 5000
    a, b = assemble(STIFFNESS, elements), assemble(MASS, elements)

    def pencil() -> superdc.Matrix:
        return superdc.Matrix.pencil(superdc.Matrix.sparse(a), superdc.Matrix.sparse(b))

    solvers: list[tuple[str, str, Callable[[], Any]]] = [
        ("superdc", "10 eigenpairs", lambda: pencil().eig(indices=range(10)).w),
        ("ARPACK, shift 0", "10 eigenpairs", lambda: scipy.sparse.linalg.eigsh(a, 10, b, sigma=0)[0]),
        ("superdc", "all eigenvalues", lambda: pencil().eigvals()),
        ("LAPACK `dsbgv`", "all eigenvalues", lambda: dsbgv(a, b)),
    ]
    print("| solver | computes | relative error of the fundamental | first call |\n|---|---|---|---|")
    for name, job, solve in solvers:
        start = time.perf_counter()
        lowest = min(solve())
        seconds = time.perf_counter() - start
        print(f"| {name} | {job} | {abs(lowest * 420 / (ROOT / elements) ** 4 - 1):.0e} | {1000 * seconds:.0f} ms |")


if __name__ == "__main__":
    main()
