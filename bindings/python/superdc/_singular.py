"""Using an SVD."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, RealArray, reals, scalar_code
from ._decomposition import Function
from ._errors import ArgumentError
from ._library import call
from ._operators import Operator, product
from ._result import Result
from ._unformed import Unformed, covering_runs


class SVD(Result):
    """A = U diag(s) V^H, thin, with s descending and U and V kept factored. Immutable, and can be pickled.

    `U, s, Vh = svd` takes it apart as NumPy's is.
    """

    _kind = "singular"

    @property
    def s(self) -> RealArray:
        """A copy of the singular values."""
        s = np.empty(self._count)
        call("sdc_singular_values", self._handle, s)
        return s

    @property
    def U(self) -> "SingularVectors":
        """The left singular vectors, as an operator."""
        return SingularVectors(self, "U")

    @property
    def V(self) -> "SingularVectors":
        """The right singular vectors, as an operator."""
        return SingularVectors(self, "V")

    @property
    def Vh(self) -> Any:
        """The adjoint of `V`."""
        return self.V.H

    def __iter__(self) -> Iterator[Any]:
        return iter((self.U, self.s, self.Vh))

    def filter(self, f: Function, b: ArrayLike) -> Array:
        """V diag(f) U^H b, where f maps the array of singular values to a real array, or is that array."""
        values = reals(f(self.s) if callable(f) else f, "f", self._count)
        return product("sdc_singular_filter", (self._handle, values), b, self.U.shape[0], self._n, self._dtype)

    def _is_kept(self, cond: float | None) -> Array:
        s = self.s
        return np.asarray(s > (self.statistic("error_bound") if cond is None else max(cond, 0) * s.max(initial=0)))

    def rank(self, cond: float | None = None) -> int:
        """How many singular values exceed `cond` times the largest, or by default their own error bound."""
        return int(np.count_nonzero(self._is_kept(cond)))

    def lstsq(self, b: ArrayLike, cond: float | None = None) -> Array:
        """The shortest x that minimises |A x - b|, with only the singular values that `rank` counts."""
        return self.filter(lambda s: np.divide(1, s, np.zeros_like(s), where=self._is_kept(cond)), b)

    def tikhonov(self, b: ArrayLike, damping: ArrayLike) -> Array:
        """The x that minimises |A x - b|^2 + damping^2 |x|^2.

        For an array of dampings the result has a last axis for them. They share the product with U^H.
        """
        dampings = reals(np.atleast_1d(damping), "damping", None)
        if not np.all((dampings > 0) & np.isfinite(dampings)):
            raise ArgumentError("damping must be positive and finite; lstsq needs none")
        s = self.s[:, None]
        lengths = np.hypot(s, dampings)
        filters = s / lengths / lengths
        if np.ndim(damping) == 0:
            return self.filter(filters[:, 0], b)
        weighted = np.einsum("k...,kj->k...j", self.U.H @ np.asarray(b), filters)
        flat = weighted.reshape(self._count, int(np.prod(weighted.shape[1:])))
        return np.reshape(self.V @ flat, (self._n, *weighted.shape[1:]))

    def check(self, a: Operator, probes: int = 0, **options: Any) -> tuple[float, float]:
        """Estimates of the worse relative residual and of the worse loss of orthogonality, from random products."""
        handle: Any = getattr(a, "_handle", None)
        if getattr(handle, "kind", "") != "general":
            raise TypeError(f"a must be a superdc.General, not {type(a).__name__}")
        return self._check(handle, probes, options)

    def __reduce__(self) -> tuple[Any, ...]:
        return SVD.from_bytes, (self.to_bytes(),)


class SingularVectors(Unformed):
    """U or V, not formed: `U @ x`, `U.H @ x`, `U[:, :k]`, `U.toarray()`."""

    def __init__(self, svd: SVD, side: str) -> None:
        self._source = svd
        self._side = side
        super().__init__(svd._dtype, (int(svd.statistic("m" if side == "U" else "n")), svd._count))

    @property
    def svd(self) -> SVD:
        """The decomposition that these vectors belong to."""
        return self._source

    def __reduce__(self) -> tuple[Any, ...]:
        return SingularVectors, (self._source, self._side)

    def _times(self, x: Array) -> Array:
        rows, count = self.shape
        return product("sdc_singular_apply", (self._source._handle, self._side, "N"), x, count, rows, self.dtype)

    def _adjoint_times(self, x: Array) -> Array:
        rows, count = self.shape
        return product("sdc_singular_apply", (self._source._handle, self._side, "C"), x, rows, count, self.dtype)

    def _entries(self, rows: Array, cols: Array) -> Array:
        if rows.size == 0 or cols.size == 0 or 4 * rows.size < min(cols.size, self.shape[0]):
            return super()._entries(rows, cols)
        runs = covering_runs(cols)
        formed = np.concatenate([np.arange(run.start, run.stop) for run in runs])
        block = np.empty((self.shape[0], formed.size), self.dtype, "F")
        for run in runs:
            call("sdc_singular_vectors", self._source._handle, self._side, run.start, len(run), scalar_code(self.dtype),
                 block[:, formed.searchsorted(run.start):], len(block))
        if formed.size > cols.size:
            block = block[:, formed.searchsorted(cols)]
        return block[rows] if rows.size < len(block) else block
