"""Where a LAPACK driver finds more digits than the normwise promise, and how superdc.linalg matches it.

Bisection, the QR iteration and MRRR often give the small eigenvalues of a graded matrix to full relative accuracy.
For a band, slicing finds those again. Any other graded matrix is left to SciPy.
"""

from collections.abc import Sequence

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


def spread(scales: Array) -> float:
    """A zero row only makes the matrix singular."""
    scales = scales[scales > 0]
    return float(scales.max()) / float(scales.min()) if scales.size else 1.0


def _grading(rows: Array, diagonal: Array) -> float:
    """In D H D a row's largest entry hides half of the grading, which a definite matrix shows on its diagonal."""
    is_definite = (diagonal > 0).all() or (diagonal < 0).all()
    return max(spread(rows), spread(abs(diagonal)) if is_definite else 1.0)


def band_grading(diagonals: Sequence[Array]) -> float:
    """The factor by which the rows differ in scale. Diagonal k has n - k entries."""
    rows = abs(diagonals[0].real.astype(float))
    for k, diagonal in enumerate(diagonals[1:], 1):
        for part in (rows[k:], rows[:-k]):
            np.maximum(part, abs(diagonal), out=part)
    return _grading(rows, diagonals[0].real)


def _triangle(a: Array, lower: bool) -> Array:
    return abs(np.tril(a if lower else a.T) * 1.0).astype(float, copy=False)


def array_grading(a: Array, lower: bool) -> float:
    half = _triangle(a, lower)
    return _grading(np.maximum(half.max(0), half.max(1)), a.diagonal().real)


def half_bandwidth(a: Array, lower: bool) -> int:
    return int(scipy.linalg.bandwidth(_triangle(a, lower))[0])


def is_narrow(a: Array, lower: bool) -> bool:
    return half_bandwidth(a, lower) <= max(2, min(NARROW, len(a) // 4))


def has_small_values(w: RealArray) -> bool:
    """w is the whole spectrum."""
    return len(w) > 0 and bool(abs(w).min() < max(-w[0], w[-1]) / GRADED)


def has_tails(q: Array) -> bool:
    return q.size > 0 and bool((abs(q[[0, -1]]) < TAIL * abs(q).max(0)).any())


def with_small_values_sliced(a: Matrix, w: RealArray, grading: float) -> RealArray:
    """w is the whole spectrum. The limit grows with the grading, as LAPACK's gain does."""
    limit = min(SMALL * grading, MOST_SHARE) * max(-w[0], w[-1])
    begin, end = map(int, w.searchsorted([-limit, limit]))
    if begin == end:
        return w
    return np.sort(np.concatenate([w[:begin], a.eigvals(indices=range(begin, end), method="slice"), w[end:]]))
