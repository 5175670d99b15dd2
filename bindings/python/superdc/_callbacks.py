"""Options and Python callbacks, for the length of one call into the library."""

import ctypes
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arrays import Array, RealArray, numbers, reals
from ._declarations import REAL_OPTIONS
from ._errors import ArgumentError, Error
from ._library import Handle, call
from ._progress import current_observer, progress

Entries = Callable[[NDArray[np.int64], NDArray[np.int64]], ArrayLike]
Matvec = Callable[[Array], ArrayLike]
Radial = Callable[[RealArray], ArrayLike]


def _view(address: int, dtype: DTypeLike, rows: int, cols: int, ld: int) -> Array:
    item = np.dtype(dtype).itemsize
    if rows == 0 or cols == 0:
        return np.empty((rows, cols), dtype)
    memory = (ctypes.c_char * (((cols - 1) * ld + rows) * item)).from_address(address)
    return np.ndarray((rows, cols), dtype, memoryview(memory), strides=(item, ld * item))


@dataclass
class Callbacks:
    """What _bridge.c calls. The user's functions see copies, which they may keep."""

    n: int = 0
    dtype: DTypeLike = np.float64
    entries: Entries | None = None
    matvec: Matvec | None = None
    radial: Radial | None = None
    error: BaseException | None = None

    @property
    def user(self) -> ctypes.c_void_p:
        return ctypes.c_void_p(id(self))

    def on_entries(self, nrows: int, rows: int, ncols: int, cols: int, block: int, ldb: int) -> None:
        assert self.entries is not None
        i, j = (_view(at, np.int64, count, 1, count).flatten() for at, count in ((rows, nrows), (cols, ncols)))
        self._store(self.entries(i, j), "the result of entries", _view(block, self.dtype, nrows, ncols, ldb))

    def on_matvec(self, nrhs: int, x: int, ldx: int, y: int, ldy: int) -> None:
        assert self.matvec is not None
        product = self.matvec(_view(x, self.dtype, self.n, nrhs, ldx).copy("F"))
        self._store(product, "the result of matvec", _view(y, self.dtype, self.n, nrhs, ldy))

    def on_radial(self, count: int, distances: int, values: int) -> None:
        assert self.radial is not None
        given, target = (_view(at, np.float64, count, 1, count)[:, 0] for at in (distances, values))
        self._store(self.radial(given.copy()), "the result of the kernel", target)

    @staticmethod
    def _store(values: ArrayLike, name: str, target: Array) -> None:
        shape = target.shape
        target[...] = numbers(values, name, *shape) if np.iscomplexobj(target) else reals(values, name, *shape)


def _set(handle: Handle, key: str, value: Any) -> None:
    if isinstance(value, str):
        call("sdc_options_set_string", handle, key, value)
    elif key in REAL_OPTIONS:
        call("sdc_options_set_real", handle, key, float(value))
    elif isinstance(value, float) and not value.is_integer():
        raise ArgumentError(f"option {key} is {value}, but only {', '.join(REAL_OPTIONS)} take fractions")
    else:
        call("sdc_options_set_int", handle, key, int(value) if isinstance(value, float) else operator.index(value))


@contextmanager
def settings(options: dict[str, Any], callbacks: Callbacks | None = None) -> Iterator[Handle]:
    """An sdc_options, for calls that report to options["progress"] and raise what stopped the callbacks."""
    callbacks = callbacks or Callbacks()
    handle = Handle("options", "sdc_options_create")
    for key, value in options.items():
        if key != "progress" and value is not None:
            _set(handle, key, value)
    observer = options.get("progress")
    try:
        with progress(current_observer.get() if observer is None else observer):
            yield handle
    except Error:
        if callbacks.error is None:
            raise
    if callbacks.error is not None:
        raise callbacks.error
