"""Stacks of dense matrices, solved in one call."""

import itertools

import numpy as np

from . import _bridge, _digits
from ._arrays import Array, RealArray
from ._last_solve import has_warning
from ._library import call_as_given


def solve_stack(a: Array, lower: bool, vectors: bool) -> tuple[RealArray, Array | None, list[int]]:
    """Axes before the last two number the matrices, which are square and not empty.

    Returns the eigenpairs in double, and the flat numbers of the matrices that should be solved again alone.
    """
    is_complex = a.dtype.kind == "c"
    # The library is column-major. Of a row-major matrix it sees the conjugate, in the other triangle.
    is_transposed = not a.flags.f_contiguous or a.ndim > 2
    given = np.ascontiguousarray(a if is_transposed else a.T, complex if is_complex else float)
    if not given.flags.aligned:
        given = given.copy()
    n = a.shape[-1]
    w = np.empty(a.shape[:-1])
    v = np.empty(a.shape, given.dtype) if vectors else None
    stack = ("U" if lower == is_transposed else "L", n, w.size // n, given, w)
    call_as_given(_bridge.eig_stack, *stack, v)
    doubtful = _bridge.with_small_values(*stack, _digits.GRADED)
    # Alone, a matrix gives its own warning, unless another route makes that needless.
    if doubtful and not has_warning():
        has_more = _digits.may_have_more_digits(a.reshape(-1, n, n)[doubtful], w.reshape(-1, n)[doubtful], lower)
        doubtful = list(itertools.compress(doubtful, has_more))
    if v is not None and is_complex and is_transposed:
        np.conjugate(v, out=v)
    return w, None if v is None else v.swapaxes(-1, -2), doubtful
