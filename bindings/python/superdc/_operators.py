"""What the library's matrix-like handles share, and the simplest of them, the projector."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike
from scipy.sparse.linalg import LinearOperator

from ._arrays import Array, RealArray, columns, dtype_of, scalar_code
from ._library import Handle, call


def product(function: str, leading: tuple[Any, ...], x: ArrayLike, rows_in: int, rows_out: int, dtype: DTypeLike,
            after_type: tuple[Any, ...] = ()) -> Array:
    """Calls function(*leading, type, *after_type, nrhs, x, ldx, y, ldy). A vector gives a vector."""
    block = columns(x, "x", rows_in, dtype)
    nrhs = block.shape[1]
    y = np.empty((rows_out, nrhs), block.dtype, "F")
    call(function, *leading, scalar_code(y.dtype), *after_type, nrhs, block, max(rows_in, 1), y, max(rows_out, 1))
    return y[:, 0] if np.ndim(x) == 1 else y


def _on_blocks(multiply: Callable[[Array], Array], x: Array) -> Array:
    """multiply(x) for x of shape (..., n, k), with all blocks side by side in one call."""
    if np.ndim(x) <= 2:
        return multiply(x)
    by_rows = np.moveaxis(x, -2, 0)
    y = multiply(by_rows.reshape(len(by_rows), math.prod(by_rows.shape[1:])))
    return np.moveaxis(y.reshape(len(y), *by_rows.shape[1:]), 0, -2)


def _on_vectors(multiply: Callable[[Array], Array], x: Array, length: int) -> Array:
    """The same for x of shape (..., n), or for one column."""
    x = np.asarray(x)
    return multiply(x) if x.shape == (length, 1) else _on_blocks(multiply, x[..., None])[..., 0]


class Operator(LinearOperator):
    """A subclass multiplies one block, by itself and by its adjoint. From SciPy 1.18 on, stacks arrive too."""

    # Makes `array @ operator` come here, instead of forming the operator.
    __array_ufunc__ = None

    def _times(self, x: Array) -> Array:
        raise NotImplementedError

    def _adjoint_times(self, x: Array) -> Array:
        raise NotImplementedError

    def _matmat(self, x: Array) -> Array:
        return _on_blocks(self._times, x)

    def _rmatmat(self, x: Array) -> Array:
        return _on_blocks(self._adjoint_times, x)

    def _matvec(self, x: Array) -> Array:
        return _on_vectors(self._times, x, self.shape[1])

    def _rmatvec(self, x: Array) -> Array:
        return _on_vectors(self._adjoint_times, x, self.shape[0])

    def __rmatmul__(self, x: Any) -> Any:
        x = np.asarray(x)
        return self.T @ x if x.ndim < 2 else _on_blocks(self.T.dot, x.swapaxes(-1, -2)).swapaxes(-1, -2)


class HermitianOperator(Operator):
    def __init__(self, handle: Handle, multiply: str) -> None:
        self._handle = handle
        self._multiply = multiply
        n = int(handle.get("n"))
        super().__init__(dtype_of(handle.get("scalar")), (n, n))

    def statistic(self, key: str) -> float:
        """A figure such as "rank" or "bytes"."""
        return self._handle.get(key)

    def _times(self, x: Array) -> Array:
        return product(self._multiply, (self._handle,), x, self.shape[0], self.shape[0], self.dtype)

    _adjoint_times = _times


class Projector(HermitianOperator):
    """The orthogonal projector on the eigenvectors below a shift; see `Matrix.projector`."""

    def __init__(self, handle: Handle) -> None:
        super().__init__(handle, "sdc_projector_apply")

    @property
    def count(self) -> int:
        """The number of eigenvalues below the shift."""
        return int(self.statistic("count"))

    def diagonal(self) -> RealArray:
        """Its diagonal: the density of the states below the shift."""
        result = np.empty(self.shape[0])
        call("sdc_projector_diagonal", self._handle, result)
        return result
