"""Structured Hermitian matrices: their constructors, and solving."""

import ctypes
import operator
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, DTypeLike

from ._arrays import Array, RealArray, columns, dtype_of, numbers, reals, scalar_code
from ._callbacks import Callbacks, Entries, Matvec, Radial, settings
from ._decomposition import Decomposition, decompose
from ._errors import ArgumentError
from ._kernels import named_kernel
from ._last_solve import pass_on_warning
from ._library import Handle, bridge, call
from ._operators import HermitianOperator, Projector
from ._peeling import peel
from ._rounding import is_hermitian_but_for_rounding, mended_first_column, mended_sparse
from ._tree import FlatTree, Node

Interval = tuple[float, float] | None
Indices = range | slice | None
# The constructors whose arguments are too large to keep, or cannot be pickled.
SAMPLED = ("", "_entries", "_matvec", "_radial", "_generators", "_hodlr")


def square_order(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ArgumentError(f"the matrix has shape {shape}; it must be square")
    return int(shape[0])


def _ends(interval: tuple[float, float]) -> tuple[float, float]:
    lo, hi = interval
    return float(lo), float(hi)


def _triangle(lower: bool | None) -> str:
    return "F" if lower is None else "L" if lower else "U"


class Matrix(HermitianOperator):
    """An immutable Hermitian matrix in compressed form. Make one with a class method.

    `lower` says which triangle is read. Where it is None both are, and they must agree to the rounding of
    their own type, such as float32.

    A matrix can be pickled. One that was made from a few arrays keeps a copy of them for that, and comes back exactly.
    One from a dense array, callbacks or a tree is sampled by products, and comes back to working accuracy.
    """

    def __init__(self, handle: Handle) -> None:
        super().__init__(handle, "sdc_hss_multiply")
        self._options: dict[str, Any] = {}
        self._recipe: tuple[Any, ...] | None = None

    @classmethod
    def _create(cls, suffix: str, options: dict[str, Any], *arguments: Any,
                callbacks: Callbacks | None = None) -> "Matrix":
        with settings(options, callbacks) as opts:
            given = (each._handle if isinstance(each, Matrix) else each for each in arguments)
            matrix = cls(Handle("hss", "sdc_hss_create" + suffix, *given, opts))
        matrix._options = {key: value for key, value in options.items() if key != "progress"}
        if suffix not in SAMPLED:
            # The caller may change the arrays later.
            matrix._recipe = (suffix, *(each.copy("F") if isinstance(each, np.ndarray) else each for each in arguments))
        return matrix

    def __reduce__(self) -> tuple[Any, ...]:
        if self._recipe is not None:
            return _from_recipe, (self._options, *self._recipe)
        return _from_samples, (self._options, peel(self))

    def __copy__(self) -> "Matrix":
        return self

    def __deepcopy__(self, memo: Any) -> "Matrix":
        return self

    @classmethod
    def dense(cls, a: ArrayLike, lower: bool | None = None, **options: Any) -> "Matrix":
        """A square array, which is compressed if its off-diagonal rank is low."""
        a = np.asarray(a)
        n = square_order(a.shape)
        if lower is None and is_hermitian_but_for_rounding(a):
            lower = True
        if a.dtype == np.float64 and not a.flags.f_contiguous and lower is not None:
            # The transpose of a row-major array needs no copy.
            a, lower = a.T, not lower
        a = numbers(a, "a", n, n)
        return cls._create("", options, scalar_code(a.dtype), _triangle(lower), n, a, max(n, 1))

    @classmethod
    def tridiagonal(cls, d: ArrayLike, e: ArrayLike, **options: Any) -> "Matrix":
        """The diagonal d and the subdiagonal e."""
        d = reals(d, "d", None)
        e = numbers(e, "e", max(len(d) - 1, 0))
        return cls._create("_tridiagonal", options, scalar_code(e.dtype), len(d), d, e)

    @classmethod
    def banded(cls, a_band: ArrayLike, lower: bool = False, **options: Any) -> "Matrix":
        """Band storage with one row a diagonal, as for `scipy.linalg.eig_banded`."""
        ab = numbers(a_band, "a_band", None, None)
        rows, n = ab.shape
        return cls._create("_banded", options, scalar_code(ab.dtype), _triangle(bool(lower)), n, rows - 1, ab, rows)

    @classmethod
    def lowrank(cls, d: ArrayLike, z: ArrayLike, s: ArrayLike, **options: Any) -> "Matrix":
        """diag(d) + z diag(s) z^H."""
        d = reals(d, "d", None)
        z = columns(z, "z", len(d))
        n, k = z.shape
        s = reals(np.atleast_1d(s), "s", k)
        return cls._create("_lowrank", options, scalar_code(z.dtype), n, d, k, z, max(n, 1), s)

    @classmethod
    def arrowhead(cls, d: ArrayLike, z: ArrayLike, **options: Any) -> "Matrix":
        """diag(d), with z left of the diagonal in its last row."""
        d = reals(d, "d", None)
        z = numbers(z, "z", max(len(d) - 1, 0))
        return cls._create("_arrowhead", options, scalar_code(z.dtype), len(d), d, z)

    @classmethod
    def toeplitz(cls, first_column: ArrayLike, **options: Any) -> "Matrix":
        """The Hermitian Toeplitz matrix with that first column."""
        column = numbers(mended_first_column(np.asarray(first_column)), "first_column", None)
        return cls._create("_toeplitz", options, scalar_code(column.dtype), len(column), column)

    @classmethod
    def sparse(cls, a: Any, lower: bool | None = None, **options: Any) -> "Matrix":
        """A SciPy sparse matrix or array, in any format."""
        coo = scipy.sparse.coo_matrix(a)
        n = square_order(coo.shape)
        if lower is None:
            coo = mended_sparse(coo)
        read = slice(None) if lower is None else coo.row >= coo.col if lower else coo.row <= coo.col
        rows, cols = (np.ascontiguousarray(index[read], np.int64) for index in (coo.row, coo.col))
        values = numbers(coo.data[read], "a", len(rows))
        code = scalar_code(values.dtype)
        return cls._create("_sparse", options, code, _triangle(lower), n, len(values), rows, cols, values)

    @classmethod
    def kernel(cls, kernel: str | Radial, points: ArrayLike, scale: float = 1.0, *, noise: ArrayLike | None = None,
               **options: Any) -> "Matrix":
        """kernel(|p_i - p_j| / scale), with one point a row of `points`, and `noise` added to the diagonal.

        The kernel is a function that maps an array of distances to an array, and is smooth except at 0; or one of
        "gaussian", "exponential", "matern32", "matern52", "cauchy" and "sqrt". `noise` is a number, or one a point.
        """
        by_column = reals(columns(points, "points", None).T, "points", None, None)
        dim, n = by_column.shape
        if not callable(kernel) and noise is None:
            return cls._create("_kernel", options, kernel, float(scale), n, dim, by_column)
        if not 0 < scale < np.inf:
            raise ArgumentError(f"scale is {scale}; it must be positive and finite")
        function = kernel if callable(kernel) else named_kernel(kernel)
        diagonal = None if noise is None else reals(np.full(n, noise) if np.ndim(noise) == 0 else noise, "noise", n)
        callbacks = Callbacks(radial=lambda distances: function(distances / scale))
        return cls._create("_radial", options, bridge.bridge_radial, callbacks.user, n, dim, by_column, diagonal,
                           callbacks=callbacks)

    @classmethod
    def from_entries(cls, n: int, entries: Entries, dtype: DTypeLike = np.float64, **options: Any) -> "Matrix":
        """entries(rows, cols) returns A[np.ix_(rows, cols)]. Every entry is read."""
        code = scalar_code(dtype)
        callbacks = Callbacks(operator.index(n), dtype_of(code), entries)
        return cls._create("_entries", options, code, callbacks.n, bridge.bridge_entries, callbacks.user,
                           callbacks=callbacks)

    @classmethod
    def from_matvec(cls, n: int, matvec: Matvec, entries: Entries | None = None, dtype: DTypeLike = np.float64,
                    **options: Any) -> "Matrix":
        """matvec(X) returns A @ X for an n-by-k array X. With `entries` as well, fewer products are needed."""
        code = scalar_code(dtype)
        callbacks = Callbacks(operator.index(n), dtype_of(code), entries, matvec)
        return cls._create("_matvec", options, code, callbacks.n, bridge.bridge_matvec,
                           None if entries is None else bridge.bridge_entries, callbacks.user, callbacks=callbacks)

    @classmethod
    def from_generators(cls, root: Node, **options: Any) -> "Matrix":
        """A tree of HSS generators."""
        tree = FlatTree(root, hss=True)
        return cls._create("_generators", options, *tree.arguments())

    @classmethod
    def from_hodlr(cls, root: Node, **options: Any) -> "Matrix":
        """A tree of HODLR blocks."""
        tree = FlatTree(root, hss=False)
        return cls._create("_hodlr", options, *tree.arguments())

    @classmethod
    def pencil(cls, a: "Matrix", b: "Matrix", **options: Any) -> "Matrix":
        """The problem A x = w B x, for a positive definite B. Its Q has Q^H B Q = I, and `@` multiplies by A."""
        for name, given in (("a", a), ("b", b)):
            if not isinstance(given, Matrix):
                raise TypeError(f"{name} must be a superdc.Matrix, not {type(given).__name__}")
        return cls._create("_pencil", options, a, b)

    def _part(self, interval: Interval, indices: Indices) -> tuple[str, tuple[Any, ...]]:
        """The ending of the C function's name, and its arguments, for that part of the spectrum."""
        if indices is None:
            return ("", ()) if interval is None else ("_interval", _ends(interval))
        if interval is not None:
            raise ArgumentError("eigenvalues can be selected by indices or by an interval, not both")
        chosen = range(self.shape[0])[indices] if isinstance(indices, slice) else indices
        if not isinstance(chosen, range) or chosen.step != 1:
            raise ArgumentError(f"indices is {indices!r}; it must be a range or a slice, with the step 1")
        return "_range", (chosen.start, len(chosen))

    def eig(self, interval: Interval = None, *, indices: Indices = None, **options: Any) -> Decomposition:
        """All eigenpairs, those with interval[0] < w <= interval[1], or those at `indices` of the ascending order.

        `indices=range(10)` gives the lowest ten, and `indices=slice(-10, None)` the highest.
        """
        suffix, limits = self._part(interval, indices)
        return decompose("sdc_eig" + suffix, options, self._handle, *limits)

    def eigvals(self, interval: Interval = None, *, indices: Indices = None, **options: Any) -> RealArray:
        """The eigenvalues alone, ascending. Takes the arguments of `eig`."""
        suffix, limits = self._part(interval, indices)
        count = ctypes.c_int64(min(limits[1], self.shape[0]) if indices is not None else self.shape[0])
        w = np.empty(count.value)
        found = () if interval is None else (ctypes.byref(count),)
        with settings(options) as opts:
            call("sdc_eigvals" + suffix, self._handle, *limits, opts, w, *found)
        pass_on_warning()
        return w if count.value == len(w) else w[:count.value].copy()

    def count_below(self, shift: float, **options: Any) -> int:
        """The number of eigenvalues below `shift`, computed without them."""
        count = ctypes.c_int64()
        with settings(options) as opts:
            call("sdc_count_below", self._handle, float(shift), opts, ctypes.byref(count))
        return count.value

    def resolvent_diagonal(self, z: ArrayLike, **options: Any) -> Array:
        """The diagonal of (A - z I)^-1, with no decomposition; for a pencil, B stands in place of I.

        For an array of shifts there is one column each. The result is complex.
        """
        shifts = numbers(np.atleast_1d(z), "z", None, at_least=complex)
        g = np.empty((self.shape[0], len(shifts)), complex, "F")
        with settings(options) as opts:
            call("sdc_resolvent_diagonal", self._handle, len(shifts), shifts, opts, g, max(len(g), 1))
        return g[:, 0] if np.ndim(z) == 0 else g

    def projector(self, shift: float, **options: Any) -> Projector:
        """The projector on the eigenvectors with eigenvalues below `shift`, computed without them."""
        with settings(options) as opts:
            return Projector(Handle("projector", "sdc_projector_create", self._handle, float(shift), opts))


# Pickles name these two, so their names and arguments stay.
def _from_recipe(options: dict[str, Any], suffix: str, *arguments: Any) -> Matrix:
    in_order = (np.asfortranarray(each) if isinstance(each, np.ndarray) else each for each in arguments)
    return Matrix._create(suffix, options, *in_order)


def _from_samples(options: dict[str, Any], blocks: Node | Array) -> Matrix:
    if isinstance(blocks, Node):
        # The cuts need not be those that max_rank was met on.
        return Matrix.from_hodlr(blocks, **{**options, "max_rank": None})
    return Matrix.dense(blocks, lower=True, **options)
