"""Using a decomposition."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, RealArray, columns, numbers, reals, scalar_code
from ._callbacks import settings
from ._last_solve import pass_on_warning
from ._library import Handle, call
from ._operators import HermitianOperator, product
from ._result import Result
from ._unformed import Unformed, covering_runs

Function = Callable[[RealArray], ArrayLike] | ArrayLike


class Decomposition(Result):
    """A = Q diag(w) Q^H, with w ascending and Q kept factored. Immutable, and can be pickled."""

    _kind = "eigen"

    @property
    def w(self) -> RealArray:
        """A copy of the eigenvalues."""
        w = np.empty(self._count)
        call("sdc_eigenvalues", self._handle, w)
        return w

    @property
    def Q(self) -> "Eigenvectors":
        """The eigenvectors, as an operator."""
        return Eigenvectors(self, 0, self._count)

    def _values_of(self, f: Function) -> ArrayLike:
        return f(self.w) if callable(f) else f

    def apply_function(self, f: Function, x: ArrayLike) -> Array:
        """f(A) @ x, where f maps the array of eigenvalues to an array, or is that array.

        If that has a column for each of several functions, the result has a last axis for them. They share one product.
        """
        dtype = np.dtype(complex) if np.iscomplexobj(x) else self._dtype
        values = np.asarray(self._values_of(f))
        if values.ndim != 2:
            values = numbers(values, "f", self._count, at_least=dtype)
            return product("sdc_apply_function", (self._handle,), x, self._n, self._n, values.dtype, (values,))
        values = columns(values, "f", self._count)
        weighted = np.einsum("k...,kj->k...j", self.Q.H @ np.asarray(x), values)
        flat = weighted.reshape(self._count, math.prod(weighted.shape[1:]))
        return np.reshape(self.Q @ flat, (self._n, *weighted.shape[1:]))

    def function_diagonal(self, f: Function) -> Array:
        """The diagonal of f(A), for a real or complex f, or one column for each column of its values.

        `last_statistic("diagonal_rows")` is n where that took quadratic time, for want of a rational fit.
        """
        given = np.asarray(self._values_of(f))
        values = columns(given, "f", self._count)
        is_complex = np.iscomplexobj(values) and values.imag.any()
        parts = np.asfortranarray(np.hstack([values.real, values.imag]) if is_complex else values.real)
        count = parts.shape[1]
        found: Array = np.empty((self._n, count), order="F")
        if given.ndim == 1 and not is_complex:
            call("sdc_function_diagonal", self._handle, parts, found)
        else:
            call("sdc_function_diagonals", self._handle, count, parts, max(self._count, 1), found, max(self._n, 1))
        if is_complex:
            found = found[:, :count // 2] + 1j * found[:, count // 2:]
        return found[:, 0] if given.ndim == 1 else found

    def solve(self, b: ArrayLike, shift: complex = 0.0) -> Array:
        """The x with (A - shift I) x = b, for a real or complex shift; for a pencil, B stands in place of I."""
        shift = complex(shift)
        if shift.imag == 0:
            return product("sdc_solve", (self._handle, shift.real), b, self._n, self._n, self._dtype)
        return product("sdc_solve_complex", (self._handle, shift.real, shift.imag), b, self._n, self._n, complex)

    def update(self, z: ArrayLike, s: ArrayLike, **options: Any) -> "Decomposition":
        """The decomposition of A + z diag(s) z^H."""
        z = columns(z, "z", self._n, self._dtype)
        k = z.shape[1]
        s = reals(np.atleast_1d(s), "s", k)
        return decompose("sdc_eig_update", options, self._handle, scalar_code(z.dtype), k, z, max(self._n, 1), s)

    def check(self, a: HermitianOperator, probes: int = 0, **options: Any) -> tuple[float, float]:
        """Estimates of the relative residual and of the loss of orthogonality, from random products."""
        if not isinstance(a, HermitianOperator) or a._handle.kind != "hss":
            raise TypeError(f"a must be a superdc.Matrix, not {type(a).__name__}")
        return self._check(a._handle, probes, options)

    def __reduce__(self) -> tuple[Any, ...]:
        return Decomposition.from_bytes, (self.to_bytes(),)


def decompose(solver: str, options: dict[str, Any], *arguments: Any) -> Decomposition:
    """Calls solver(*arguments, opts, out)."""
    with settings(options) as opts:
        handle = Handle("eigen", solver, *arguments, opts)
    pass_on_warning()
    return Decomposition(handle)


class Eigenvectors(Unformed):
    """Columns of Q, not formed: `Q @ x`, `Q.H @ x`, `Q[:, k]`, `Q[i:j, k:l]`, `Q.toarray()`."""

    def __init__(self, decomposition: Decomposition, first: int, count: int) -> None:
        self._source = decomposition
        self._first = first
        super().__init__(decomposition._dtype, (decomposition._n, count))

    @property
    def decomposition(self) -> Decomposition:
        """The decomposition that these columns belong to."""
        return self._source

    def __reduce__(self) -> tuple[Any, ...]:
        return Eigenvectors, (self._source, self._first, self.shape[1])

    def _times(self, x: Array) -> Array:
        whole, (n, count) = self._source, self.shape
        if count < whole._count:
            x = np.pad(x, ((self._first, whole._count - self._first - count), (0, 0)))
        return product("sdc_apply_Q", (whole._handle, "N"), x, whole._count, n, self.dtype)

    def _adjoint_times(self, x: Array) -> Array:
        whole, (n, count) = self._source, self.shape
        y = product("sdc_apply_Q", (whole._handle, "C"), x, n, whole._count, self.dtype)
        return y[self._first:self._first + count]

    def _entries(self, rows: Array, cols: Array) -> Array:
        if rows.size == 0 or cols.size == 0:
            return np.empty((rows.size, cols.size), self.dtype)
        row_runs, col_runs = covering_runs(rows), covering_runs(cols)
        # A run of rows costs about as much as a column.
        if len(row_runs) * len(col_runs) > cols.size:
            row_runs = [range(rows[0], rows[-1] + 1)]
        formed_rows, formed_cols = (np.concatenate([np.arange(run.start, run.stop) for run in runs])
                                    for runs in (row_runs, col_runs))
        block = np.empty((formed_rows.size, formed_cols.size), self.dtype, "F")
        for row_run, col_run in itertools.product(row_runs, col_runs):
            corner = block[formed_rows.searchsorted(row_run.start):, formed_cols.searchsorted(col_run.start):]
            call("sdc_eigenvector_block", self._source._handle, row_run.start, len(row_run),
                 self._first + col_run.start, len(col_run), scalar_code(self.dtype), corner, len(block))
        if formed_rows.size > rows.size:
            block = block[formed_rows.searchsorted(rows)]
        return block[:, formed_cols.searchsorted(cols)] if formed_cols.size > cols.size else block


class SelectedEigenvectors(Eigenvectors):
    """Eigenvectors selected by index. `part` holds just them; `decomposition` has all n, found at its first use."""

    def __init__(self, part: Decomposition, whole: Callable[[], Decomposition] | Decomposition) -> None:
        super().__init__(part, 0, part._count)
        self.part = part
        self._whole = whole

    @property
    def decomposition(self) -> Decomposition:
        if not isinstance(self._whole, Decomposition):
            self._whole = self._whole()
        return self._whole

    def __reduce__(self) -> tuple[Any, ...]:
        return SelectedEigenvectors, (self.part, self.decomposition)
