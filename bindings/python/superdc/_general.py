"""Structured matrices with no symmetry: their constructors, and the SVD."""

import operator
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, DTypeLike
from scipy.sparse.linalg import LinearOperator

from ._arrays import Array, RealArray, dtype_of, numbers, scalar_code
from ._callbacks import Callbacks, Entries, settings
from ._errors import ArgumentError
from ._last_solve import pass_on_warning
from ._library import Handle, bridge, call
from ._operators import Operator, product
from ._singular import SVD


class General(Operator):
    """An immutable matrix with no symmetry, square or not, in compressed form. Make one with a class method."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        super().__init__(dtype_of(handle.get("scalar")), (int(handle.get("m")), int(handle.get("n"))))

    @classmethod
    def _create(cls, suffix: str, options: dict[str, Any], dtype: DTypeLike, shape: tuple[int, ...], *arguments: Any,
                callbacks: Callbacks | None = None) -> "General":
        m, n = map(operator.index, shape)
        with settings(options, callbacks) as opts:
            return cls(Handle("general", "sdc_general_create" + suffix, scalar_code(dtype), m, n, *arguments, opts))

    def __copy__(self) -> "General":
        return self

    def __deepcopy__(self, memo: Any) -> "General":
        return self

    @classmethod
    def dense(cls, a: ArrayLike, **options: Any) -> "General":
        """An array, whose zeros and blocks of low rank are found."""
        a = numbers(a, "a", None, None)
        return cls._create("", options, a.dtype, a.shape, a, max(len(a), 1))

    @classmethod
    def banded(cls, l_and_u: tuple[int, int], ab: ArrayLike, rows: int | None = None, **options: Any) -> "General":
        """Band storage with one row a diagonal, as for `scipy.linalg.solve_banded`. Square, unless `rows` is given."""
        below, above = map(operator.index, l_and_u)
        ab = numbers(ab, "ab", below + above + 1, None)
        n = ab.shape[1]
        return cls._create("_banded", options, ab.dtype, (n if rows is None else rows, n), below, above, ab, len(ab))

    @classmethod
    def bidiagonal(cls, d: ArrayLike, e: ArrayLike, lower: bool = False, **options: Any) -> "General":
        """The diagonal d, and e above or below it. If e is as long as d, the matrix has one more column, or row."""
        d, e = numbers(d, "d", None), numbers(e, "e", None)
        if len(e) not in (len(d), len(d) - 1):
            raise ArgumentError(f"e has {len(e)} entries; it must have as many as d, {len(d)}, or one fewer")
        longer = len(e) + 1 if len(d) > 0 else 0
        ab = np.zeros((2, len(d) if lower else longer), np.result_type(d, e), "F")
        ab[0 if lower else 1, :len(d)] = d
        ab[(1, slice(len(e))) if lower else (0, slice(1, None))] = e
        return cls.banded((1, 0) if lower else (0, 1), ab, longer if lower else len(d), **options)

    @classmethod
    def toeplitz(cls, c: ArrayLike, r: ArrayLike, **options: Any) -> "General":
        """The first column and the first row, as for `scipy.linalg.toeplitz`; r[0] is ignored."""
        c, r = numbers(c, "c", None), numbers(r, "r", None)
        t = np.concatenate([r[:0:-1], c])
        return cls._create("_toeplitz", options, t.dtype, (len(c), len(r)), t)

    @classmethod
    def hankel(cls, c: ArrayLike, r: ArrayLike, **options: Any) -> "General":
        """The first column and the last row, as for `scipy.linalg.hankel`; r[0] is ignored."""
        c, r = numbers(c, "c", None), numbers(r, "r", None)
        h = np.concatenate([c, r[1:]])
        return cls._create("_hankel", options, h.dtype, (len(c), len(r)), h)

    @classmethod
    def sparse(cls, a: Any, **options: Any) -> "General":
        """A SciPy sparse matrix or array, in any format."""
        coo = scipy.sparse.coo_matrix(a)
        rows, cols = (np.ascontiguousarray(index, np.int64) for index in (coo.row, coo.col))
        values = numbers(coo.data, "a", len(rows))
        return cls._create("_sparse", options, values.dtype, coo.shape, len(values), rows, cols, values)

    @classmethod
    def from_entries(cls, shape: tuple[int, int], entries: Entries, dtype: DTypeLike = np.float64,
                     **options: Any) -> "General":
        """entries(rows, cols) returns A[np.ix_(rows, cols)]. Every entry is read."""
        callbacks = Callbacks(dtype=dtype_of(scalar_code(dtype)), entries=entries)
        return cls._create("_entries", options, dtype, shape, bridge.bridge_entries, callbacks.user,
                           callbacks=callbacks)

    def statistic(self, key: str) -> float:
        """A figure such as "rank" or "bytes"."""
        return self._handle.get(key)

    def _times(self, x: Array) -> Array:
        return product("sdc_general_multiply", (self._handle, "N"), x, self.shape[1], self.shape[0], self.dtype)

    def _adjoint_times(self, x: Array) -> Array:
        return product("sdc_general_multiply", (self._handle, "C"), x, self.shape[0], self.shape[1], self.dtype)

    def svd(self, **options: Any) -> SVD:
        """All singular triplets."""
        with settings(options) as opts:
            handle = Handle("singular", "sdc_svd", self._handle, opts)
        pass_on_warning()
        return SVD(handle)

    def svdvals(self, **options: Any) -> RealArray:
        """The singular values alone, descending."""
        s = np.empty(min(self.shape))
        with settings(options) as opts:
            call("sdc_svdvals", self._handle, opts, s)
        pass_on_warning()
        return s


def _as_general(a: Any, options: dict[str, Any]) -> General:
    if isinstance(a, General):
        return a
    if isinstance(a, LinearOperator):
        raise TypeError(f"the SVD needs entries, and a {type(a).__name__} has only products; see superdc.General")
    return (General.sparse if scipy.sparse.issparse(a) else General.dense)(a, **options)


def svd(a: Any, **options: Any) -> SVD:
    """The thin SVD of an array, a sparse matrix or a `General`. `U, s, Vh = svd(a)` keeps U and Vh factored."""
    return _as_general(a, options).svd(**options)


def svdvals(a: Any, **options: Any) -> RealArray:
    """Its singular values alone, descending."""
    return _as_general(a, options).svdvals(**options)


def lstsq(a: Any, b: ArrayLike, cond: float | None = None, **options: Any) -> tuple[Array, RealArray, int, RealArray]:
    """As scipy.linalg.lstsq, for any `a` that `svd` takes: x, the squared residuals, the rank and the singular values.

    The residuals are given at any shape and rank. For the default of `cond`, see `SVD.rank`.
    """
    options.setdefault("eigenvectors", "factored")
    matrix = _as_general(a, options)
    found = matrix.svd(**options)
    x = found.lstsq(b, cond)
    return x, np.sum(abs(matrix @ x - np.asarray(b)) ** 2, axis=0), found.rank(cond), found.s
