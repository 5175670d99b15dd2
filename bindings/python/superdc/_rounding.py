"""Symmetry as far as the caller's precision can hold it.

The library sees only doubles, and asks triangles to agree to their rounding. These functions remove the greater
rounding of a narrower type. Any other difference is left for the library to refuse, since it names the entry.
"""

from typing import Any

import numpy as np
import scipy.sparse

from ._arrays import Array

# Comparing by panels needs no second array of the matrix's size.
PANEL_ROWS = 256


def is_narrow(dtype: "np.dtype[Any]") -> bool:
    return dtype.kind in "fc" and bool(np.finfo(dtype).eps > np.finfo(float).eps)


def _is_rounding(difference: float, largest: float, dtype: "np.dtype[Any]", order: int) -> bool:
    """The library's bound with that type's epsilon, but never more than half of its digits."""
    eps = float(np.finfo(dtype).eps)
    return bool(np.isfinite(largest) and difference <= min(20 * eps * max(order, 16) ** 0.5, eps ** 0.5) * largest)


def is_hermitian_but_for_rounding(a: Array) -> bool:
    """For a square array. False unless its type is narrow."""
    if a.size == 0 or not is_narrow(a.dtype):
        return False
    panels = [slice(first, first + PANEL_ROWS) for first in range(0, len(a), PANEL_ROWS)]
    with np.errstate(all="ignore"):
        largest = np.max([abs(a[rows]).max() for rows in panels])
        difference = np.max([abs(a[rows, :rows.stop] - a[:rows.stop, rows].conj().T).max() for rows in panels])
    return _is_rounding(float(difference), float(largest), a.dtype, len(a))


def mended_block(a: Array) -> Array:
    if a.ndim != 2 or a.shape[0] != a.shape[1] or not is_hermitian_but_for_rounding(a):
        return a
    wide = a.astype(np.promote_types(a.dtype, float))
    return np.asarray((wide + wide.conj().T) / 2)


def mended_sparse(a: scipy.sparse.coo_matrix) -> scipy.sparse.coo_matrix:
    if a.nnz == 0 or not is_narrow(a.dtype):
        return a
    # Duplicates add up in double, as in the library.
    wide = scipy.sparse.csr_matrix((a.data.astype(np.promote_types(a.dtype, float)), (a.row, a.col)), a.shape)
    adjoint = wide.conj().T
    if not _is_rounding(abs(wide - adjoint).max(), abs(wide).max(), a.dtype, a.shape[0]):
        return a
    return ((wide + adjoint) / 2).tocoo()


def mended_first_column(column: Array) -> Array:
    """Of a Toeplitz matrix, whose diagonal must be real."""
    if column.ndim != 1 or column.size == 0 or column.dtype.kind != "c" or not is_narrow(column.dtype):
        return column
    if not _is_rounding(float(abs(column[0].imag)), float(abs(column).max()), column.dtype, 1):
        return column
    return np.concatenate([column[:1].real, column[1:]])
