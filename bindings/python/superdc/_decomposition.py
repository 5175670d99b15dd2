"""Using a decomposition."""

import ctypes
import os
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._arrays import Array, RealArray, columns, dtype_of, numbers, reals, scalar_code
from ._callbacks import settings
from ._last_solve import pass_on_warning
from ._library import Handle, call
from ._operators import HermitianOperator, Operator, product

Function = Callable[[RealArray], ArrayLike] | ArrayLike


class Decomposition:
    """A = Q diag(w) Q^H, with w ascending and Q kept factored. Immutable, and can be pickled."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._n = int(handle.get("n"))
        self._count = int(handle.get("count"))
        self._dtype = dtype_of(handle.get("scalar"))

    @property
    def w(self) -> RealArray:
        """A copy of the eigenvalues."""
        w = np.empty(self._count)
        call("sdc_eigenvalues", self._handle, w)
        return w

    @property
    def Q(self) -> "Eigenvectors":
        return Eigenvectors(self, 0, self._count)

    def statistic(self, key: str) -> float:
        """A figure such as "error_bound", "unresolved", "seconds" or "bytes"."""
        return self._handle.get(key)

    def _values_of(self, f: Function) -> ArrayLike:
        return f(self.w) if callable(f) else f

    def apply_function(self, f: Function, x: ArrayLike) -> Array:
        """f(A) @ x, where f maps the array of eigenvalues to an array, or is that array."""
        dtype = np.dtype(complex) if np.iscomplexobj(x) else self._dtype
        values = numbers(self._values_of(f), "f", self._count, at_least=dtype)
        return product("sdc_apply_function", (self._handle,), x, self._n, self._n, values.dtype, (values,))

    def function_diagonal(self, f: Function) -> RealArray:
        """The diagonal of f(A), for a real f."""
        diagonal = np.empty(self._n)
        call("sdc_function_diagonal", self._handle, reals(self._values_of(f), "f", self._count), diagonal)
        return diagonal

    def solve(self, b: ArrayLike, shift: float = 0.0) -> Array:
        """The x with (A - shift I) x = b; for a pencil, B stands in place of I."""
        return product("sdc_solve", (self._handle, float(shift)), b, self._n, self._n, self._dtype)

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
        figures = np.empty(2)
        with settings(options) as opts:
            call("sdc_eigen_check", self._handle, a._handle, probes, opts, figures[:1], figures[1:])
        return float(figures[0]), float(figures[1])

    def save(self, path: "str | os.PathLike[str]") -> None:
        call("sdc_eigen_save", self._handle, os.fspath(path))

    @classmethod
    def load(cls, path: "str | os.PathLike[str]") -> "Decomposition":
        return cls(Handle("eigen", "sdc_eigen_load", os.fspath(path)))

    def to_bytes(self) -> bytes:
        """What `save` would write."""
        size = ctypes.c_int64()
        call("sdc_eigen_serialize", self._handle, None, 0, ctypes.byref(size))
        buffer = np.empty(size.value, np.uint8)
        call("sdc_eigen_serialize", self._handle, buffer, len(buffer), ctypes.byref(size))
        return buffer.tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Decomposition":
        buffer = np.frombuffer(data, np.uint8)
        return cls(Handle("eigen", "sdc_eigen_deserialize", buffer, len(buffer)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Decomposition.from_bytes, (self.to_bytes(),)


def decompose(solver: str, options: dict[str, Any], *arguments: Any) -> Decomposition:
    """Calls solver(*arguments, opts, out)."""
    with settings(options) as opts:
        handle = Handle("eigen", solver, *arguments, opts)
    pass_on_warning()
    return Decomposition(handle)


class Eigenvectors(Operator):
    """Columns of Q, not formed: `Q @ x`, `Q.H @ x`, `Q[:, k]`, `Q[i:j, k:l]`, `Q.toarray()`."""

    def __init__(self, decomposition: Decomposition, first: int, count: int) -> None:
        self._source = decomposition
        self._first = first
        super().__init__(decomposition._dtype, (decomposition._n, count))

    @property
    def decomposition(self) -> Decomposition:
        return self._source

    def __reduce__(self) -> tuple[Any, ...]:
        return Eigenvectors, (self._source, self._first, self.shape[1])

    def _matmat(self, x: Array) -> Array:
        whole, (n, count) = self._source, self.shape
        if count < whole._count:
            x = np.pad(x, ((self._first, whole._count - self._first - count), (0, 0)))
        return product("sdc_apply_Q", (whole._handle, "N"), x, whole._count, n, self.dtype)

    def _rmatmat(self, x: Array) -> Array:
        whole, (n, count) = self._source, self.shape
        y = product("sdc_apply_Q", (whole._handle, "C"), x, n, whole._count, self.dtype)
        return y[self._first:self._first + count]

    def _block(self, first_row: int, first: int, out: Array) -> None:
        rows, count = out.shape
        call("sdc_eigenvector_block", self._source._handle, first_row, rows, self._first + first, count,
             scalar_code(self.dtype), out, max(rows, 1))

    def toarray(self) -> Array:
        q = np.empty(self.shape, self.dtype, "F")
        self._block(0, 0, q)
        return q

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("Q is kept factored, so an array of it is always a copy")
        return np.asarray(self.toarray(), dtype)

    def __getitem__(self, key: Any) -> Any:
        """Indexes as an array does, forming little but the columns asked for, over their range of rows."""
        row_key, col_key = key if isinstance(key, tuple) else (key, slice(None))
        rows, cols = np.arange(self.shape[0])[row_key], np.arange(self.shape[1])[col_key]
        top, bottom = (int(rows.min()), int(rows.max()) + 1) if rows.size else (0, 0)
        wanted = np.unique(cols)
        # One wide call is far cheaper than many narrow ones, so small gaps are formed too.
        has_gaps = wanted.size > 0 and wanted.size <= wanted[-1] - wanted[0] < 4 * wanted.size
        if has_gaps:
            wanted = np.arange(wanted[0], wanted[-1] + 1)
        block = np.empty((bottom - top, len(wanted)), self.dtype, "F")
        starts = np.flatnonzero(np.diff(wanted, prepend=-2) > 1)
        for start, end in zip(starts, [*starts[1:], len(wanted)]):
            self._block(top, int(wanted[start]), block[:, start:end])
        # Slices stay slices, so that the result has NumPy's shape and is no second copy.
        i = slice(None, None, row_key.step) if isinstance(row_key, slice) else rows - top
        j = slice(None, None, np.sign(col_key.step or 1)) if isinstance(col_key, slice) else wanted.searchsorted(cols)
        if has_gaps and isinstance(col_key, slice):
            # A copy, so that the gaps are freed.
            return block[i, ::col_key.step].copy("K")
        return block[i, j]


class SelectedEigenvectors(Eigenvectors):
    """Eigenvectors selected by index. `part` holds just them; `decomposition` has all n, found when it is first used."""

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
