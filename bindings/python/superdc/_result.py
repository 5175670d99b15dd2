"""What the two kinds of decomposition share: statistics, the check, and files."""

import ctypes
import os
from typing import Any, ClassVar, TypeVar

import numpy as np

from ._arrays import dtype_of
from ._callbacks import settings
from ._library import Handle, call

Self = TypeVar("Self", bound="Result")


class Result:
    # As in the names of its C functions.
    _kind: ClassVar[str]

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._n = int(handle.get("n"))
        self._count = int(handle.get("count"))
        self._dtype = dtype_of(handle.get("scalar"))

    def statistic(self, key: str) -> float:
        """A figure such as "error_bound", "unresolved", "seconds" or "bytes"."""
        return self._handle.get(key)

    def _check(self, matrix: Handle, probes: int, options: dict[str, Any]) -> tuple[float, float]:
        figures = np.empty(2)
        with settings(options) as opts:
            call(f"sdc_{self._kind}_check", self._handle, matrix, probes, opts, figures[:1], figures[1:])
        return float(figures[0]), float(figures[1])

    def save(self, path: "str | os.PathLike[str]") -> None:
        """Writes a file that every later version can load."""
        call(f"sdc_{self._kind}_save", self._handle, os.fspath(path))

    @classmethod
    def load(cls: type[Self], path: "str | os.PathLike[str]") -> Self:
        """Reads what `save` wrote."""
        return cls(Handle(cls._kind, f"sdc_{cls._kind}_load", os.fspath(path)))

    def to_bytes(self) -> bytes:
        """What `save` would write."""
        size = ctypes.c_int64()
        call(f"sdc_{self._kind}_serialize", self._handle, None, 0, ctypes.byref(size))
        buffer = np.empty(size.value, np.uint8)
        call(f"sdc_{self._kind}_serialize", self._handle, buffer, len(buffer), ctypes.byref(size))
        return buffer.tobytes()

    @classmethod
    def from_bytes(cls: type[Self], data: bytes) -> Self:
        """Reads what `to_bytes` gave."""
        buffer = np.frombuffer(data, np.uint8)
        return cls(Handle(cls._kind, f"sdc_{cls._kind}_deserialize", buffer, len(buffer)))
