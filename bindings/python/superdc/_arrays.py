"""Turns the caller's arrays into the column-major doubles that the library reads."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._declarations import SDC_C128, SDC_F64
from ._errors import ArgumentError

Array = NDArray[Any]
RealArray = NDArray[np.float64]


def scalar_code(dtype: DTypeLike) -> int:
    return SDC_C128 if np.dtype(dtype).kind == "c" else SDC_F64


def dtype_of(code: float) -> "np.dtype[Any]":
    return np.dtype(np.complex128 if code == SDC_C128 else np.float64)


def require_shape(array: Array, name: str, shape: tuple[int | None, ...]) -> None:
    """None in `shape` stands for any length."""
    if array.ndim != len(shape) or any(want not in (None, have) for want, have in zip(shape, array.shape)):
        wanted = ", ".join("any" if length is None else str(length) for length in shape)
        raise ArgumentError(f"{name} has shape {array.shape}; it must be ({wanted})")


def numbers(values: ArrayLike, name: str, *shape: int | None, at_least: DTypeLike = np.float64) -> Array:
    """Real or complex, as the values are; complex too if `at_least` is."""
    array = np.asarray(values)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {array.dtype}")
    require_shape(array, name, shape)
    return np.require(array, dtype_of(max(scalar_code(array.dtype), scalar_code(at_least))), ["F", "A"])


def reals(values: ArrayLike, name: str, *shape: int | None) -> RealArray:
    array = numbers(values, name, *shape)
    if np.iscomplexobj(array) and array.imag.any():
        raise ArgumentError(f"{name} must be real")
    return np.asfortranarray(array.real)


def columns(values: ArrayLike, name: str, rows: int | None, at_least: DTypeLike = np.float64) -> Array:
    """A block with this many rows; a vector is one column."""
    array = np.asarray(values)
    return numbers(array[:, None] if array.ndim == 1 else array, name, rows, None, at_least=at_least)
