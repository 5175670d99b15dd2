"""The C interface, and handles that free themselves."""

import ctypes
import os
import sys
import weakref
from collections.abc import Callable
from ctypes import c_double, c_int64, c_void_p
from typing import Any, NoReturn

import numpy as np

from . import _bridge
from ._declarations import SDC_OK, SIGNATURES
from ._errors import ArgumentError, error_for
from ._progress import current_observer, progress

bridge = library = ctypes.CDLL(_bridge.__file__)
# Other systems also look for a symbol in the libraries that the bridge links to.
if sys.platform == "win32":
    library = ctypes.CDLL(os.path.join(os.path.dirname(_bridge.__file__), "libsuperdc.dll"))
for _name, (_result, *_arguments) in SIGNATURES.items():
    getattr(library, _name).restype = _result
    getattr(library, _name).argtypes = _arguments


def simd_target() -> str:
    """The instruction set in use, such as "AVX2"."""
    return str(library.sdc_simd_target().decode())


def _to_c(argument: Any) -> Any:
    if isinstance(argument, np.ndarray):
        return argument.ctypes.data
    if isinstance(argument, (str, bytes, os.PathLike)):
        encoded = os.fsencode(argument)
        if b"\0" in encoded:
            raise ArgumentError(f"{argument!r} holds a null character")
        return encoded
    # ctypes would drop the high bits.
    if isinstance(argument, int) and not -2**63 <= argument < 2**63:
        raise ArgumentError(f"{argument} does not fit a 64-bit integer")
    return argument


def call(name: str, *arguments: Any) -> None:
    """Calls a function that returns a status. Arrays, which must be column-major, stand for their data."""
    call_as_given(getattr(library, name), *map(_to_c, arguments))


def call_as_given(function: Callable[..., int], *arguments: Any) -> None:
    """Watches for progress and Ctrl-C, and raises what a status other than SDC_OK stands for."""
    observer = current_observer.get()
    if observer is None:
        status = _bridge.call_watched(function, arguments, None)
    else:
        with progress(None):
            status = _bridge.call_watched(function, arguments, observer)
    if status != SDC_OK:
        raise error_for(library.sdc_status_name(status).decode(), library.sdc_last_error().decode(errors="replace"))


def memory_limit() -> int:
    """The bytes that a call may use unless `max_memory` is set."""
    limit = c_int64()
    call("sdc_memory_limit", ctypes.byref(limit))
    return limit.value


class Handle:
    """An sdc_KIND, made by calling `constructor` with these arguments and then `out`."""

    def __init__(self, kind: str, constructor: str, *arguments: Any) -> None:
        self.kind = kind
        self._as_parameter_ = c_void_p()
        # Not at exit: a daemon thread may still be using the handle.
        weakref.finalize(self, getattr(library, f"sdc_{kind}_destroy"), self._as_parameter_).atexit = False
        call(constructor, *arguments, ctypes.byref(self._as_parameter_))

    def get(self, key: str) -> float:
        value = c_double()
        call(f"sdc_{self.kind}_get", self, key, ctypes.byref(value))
        return value.value

    def __reduce__(self) -> NoReturn:
        raise TypeError("of superdc's objects, only a Hermitian matrix, a decomposition and its vectors can be pickled")
