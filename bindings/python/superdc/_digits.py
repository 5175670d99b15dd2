"""Where a LAPACK driver finds more digits than the normwise promise, and how superdc.linalg matches it.

Bisection, the QR iteration and MRRR often give the small eigenvalues of a graded matrix to full relative accuracy.
For a band, slicing finds those again. Any other graded matrix is left to SciPy.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.linalg

from ._arrays import Array, RealArray
from ._matrix import Matrix

# Rows that differ by more make a matrix graded. An eigenvalue within this factor of the norm has 12 digits anyway.
GRADED = 1e3
# Times the grading, the share of the norm under which eigenvalues are found again; and the largest such share.
SMALL, MOST_SHARE = 1e-6, 1 / 16
# Slicing an array is cheap and accurate up to this half-bandwidth.
NARROW = 16
# An entry of a unit vector under this has lost half of its digits.
TAIL = 1e-8


def spread(scales: Array) -> Any:
    """Along the last axis. A zero row only makes the matrix singular."""
    scales = scales.astype(float, copy=False)
    with np.errstate(all="ignore"):
        return scales.max(-1, initial=0) / scales.min(-1, initial=np.inf, where=scales > 0)


def _grading(rows: Array, diagonal: Array) -> Any:
    """In D H D a row's largest entry hides half of the grading, which a definite matrix shows on its diagonal."""
    is_definite = (diagonal > 0).all(-1) | (diagonal < 0).all(-1)
    return np.maximum(spread(rows), np.where(is_definite, spread(abs(diagonal)), 1))


def has_graded_lines(a: Array) -> bool:
    """Whether the rows or the columns of a matrix differ much in scale."""
    sizes = abs(a * 1.0 if a.dtype.kind in "biu" else a)
    return bool(max(spread(sizes.max(0)), spread(sizes.max(1))) > GRADED)


def band_grading(diagonals: Sequence[Array]) -> float:
    """The factor by which the rows differ in scale. Diagonal k has n - k entries."""
    rows = abs(diagonals[0].real.astype(float))
    for k, diagonal in enumerate(diagonals[1:], 1):
        for part in (rows[k:], rows[:-k]):
            np.maximum(part, abs(diagonal), out=part)
    return float(_grading(rows, diagonals[0].real))


def _triangle(a: Array, lower: bool) -> Array:
    return abs(np.tril(a if lower else a.swapaxes(-1, -2)) * 1.0).astype(float, copy=False)


def array_grading(a: Array, lower: bool) -> Any:
    """Of a matrix, or of each in a stack."""
    half = _triangle(a, lower)
    return _grading(np.maximum(half.max(-2), half.max(-1)), a.diagonal(0, -2, -1).real)


def half_bandwidth(a: Array, lower: bool) -> int:
    return int(scipy.linalg.bandwidth(_triangle(a, lower))[0])


def _widest_narrow(n: int) -> int:
    return max(2, min(NARROW, n // 4))


def is_narrow(a: Array, lower: bool) -> bool:
    return half_bandwidth(a, lower) <= _widest_narrow(len(a))


def has_small_values(w: RealArray) -> bool:
    """w is the whole spectrum."""
    return len(w) > 0 and bool(abs(w).min() < max(-w[0], w[-1]) / GRADED)


def has_tails(q: Array) -> bool:
    return q.size > 0 and bool((abs(q[[0, -1]]) < TAIL * abs(q).max(0)).any())


def _sliced_share(grading: Any) -> Any:
    """It grows with the grading, as LAPACK's gain does."""
    return np.minimum(SMALL * grading, MOST_SHARE)


def may_have_more_digits(a: Array, w: RealArray, lower: bool) -> Array:
    """For each matrix of a stack, whose spectrum in w has small values: whether another route would be taken."""
    n, sizes = w.shape[1], abs(w)
    grading = array_grading(a, lower)
    # A full matrix of order 3 is no band.
    is_band = ~np.tril(a if lower else a.swapaxes(1, 2), -1 - (1 if n == 3 else _widest_narrow(n))).any((1, 2))
    return np.asarray((grading > GRADED) | (is_band & (sizes.min(1) <= _sliced_share(grading) * sizes.max(1))))


def with_small_values_sliced(a: Matrix, w: RealArray, grading: float) -> RealArray:
    """w is the whole spectrum."""
    limit = _sliced_share(grading) * max(-w[0], w[-1])
    begin, end = map(int, w.searchsorted([-limit, limit]))
    if begin == end:
        return w
    return np.sort(np.concatenate([w[:begin], a.eigvals(indices=range(begin, end), method="slice"), w[end:]]))
