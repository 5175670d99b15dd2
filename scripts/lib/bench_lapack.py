"""The eigenvalue and SVD drivers of a LAPACK that is loaded by name."""
from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Answer(NamedTuple):
    values: Array
    q: Array | None
    # Which eigenvectors q holds.
    columns: Array | slice = slice(None)


def fortran(routine: Any, *arguments: bytes | int | float | Array) -> None:
    """Passes everything by reference, and then the lengths of the strings."""
    def reference(x: bytes | int | float | Array) -> object:
        if isinstance(x, np.ndarray):
            return ctypes.c_void_p(x.ctypes.data)
        if isinstance(x, bytes):
            return x
        return ctypes.byref(ctypes.c_int(x)) if isinstance(x, int) else ctypes.byref(ctypes.c_double(x))

    routine(*map(reference, arguments), *(ctypes.c_size_t(len(x)) for x in arguments if isinstance(x, bytes)))


def integer() -> Array:
    return np.zeros(1, np.int32)


def lower_triangle(band: Array) -> Array:
    rows, n = band.shape
    a = np.empty((n, n), order="F")
    # Writing the zeros maps the pages before the clock starts.
    a.fill(0)
    for j in range(n):
        a[j:j + rows, j] = band[:n - j, j]
    return a


class Lapack:
    rank = 0

    def __init__(self, library: str) -> None:
        self.library = ctypes.CDLL(library)
        self.prefix = "scipy_" if hasattr(self.library, "scipy_dsyevd_") else ""

    def about(self) -> str:
        """The version, and the kernels chosen for this processor."""
        if hasattr(self.library, "MKL_Get_Version"):
            # MKLVersion begins with four integers, and then strings: status, build and processor.
            version = (ctypes.c_char_p * 16)()
            self.library.MKL_Get_Version(version)
            text = ctypes.create_string_buffer(256)
            self.library.MKL_Get_Version_String(text, len(text))
            release = text.value.decode().partition("Version ")[2].split()[0].removesuffix("-Product")
            return f"{release}, with its kernels for \"{(version[4] or b'').decode()}\""
        config, core = (self.library[f"{self.prefix}openblas_get_{name}"] for name in ("config", "corename"))
        config.restype = core.restype = ctypes.c_char_p
        return f"{config().decode().split()[1]}, with {core().decode()} kernels"

    def slowest(self, seconds: float) -> float:
        return seconds

    def prepare(self, driver: str, band: Array, vectors: bool) -> Callable[[], Answer]:
        """Lays out the input, and returns the call to time, which allocates its output and workspace as ours does."""
        rows, n = band.shape
        job, order = (b"V", n) if vectors else (b"N", 1)
        a = lower_triangle(band) if driver.startswith("dsy") else band.copy(order="F")
        d, e = band[0].copy(), band[1].copy()

        def call() -> Answer:
            w = d if driver in ("dsterf", "dstevd") else np.empty(n)
            q = a if driver.startswith("dsy") else np.empty((order, order), order="F")
            if driver == "dsterf":
                self._call(driver, n, d, e)
            elif driver == "dstevd":
                self._with_workspace(driver, job, n, d, e, q, order)
            elif driver == "dstemr":
                support = np.empty(2 * n, np.int32)
                self._with_workspace(driver, job, b"A", n, d, e, 0.0, 0.0, 0, 0, integer(), w, q, order, n, support, 0)
            elif driver.startswith("dsb"):
                self._with_workspace(driver, job, b"L", n, rows - 1, a, rows, w, q, order)
            else:
                self._with_workspace(driver, job, b"L", n, a, n, w)
            return Answer(w, q if vectors else None)

        return call

    def prepare_gesdd(self, given: Array, vectors: bool) -> Callable[[], Array]:
        """The same for the thin SVD."""
        a, (m, n), count = given.copy(order="F"), given.shape, min(given.shape)

        def call() -> Array:
            s, iwork, work = np.empty(count), np.empty(8 * count, np.int32), np.empty(1)
            u, vt = (np.empty(shape if vectors else 1, order="F") for shape in ((m, count), (count, n)))
            arguments = b"S" if vectors else b"N", m, n, a, m, s, u, m, vt, count
            self._call("dgesdd", *arguments, work, -1, iwork)
            self._call("dgesdd", *arguments, np.empty(int(work[0])), int(work[0]), iwork)
            return s

        return call

    def prepare_bdsdc(self, diagonal: Array, above: Array, vectors: bool) -> Callable[[], Array]:
        """Without vectors it runs dqds."""
        d, e, n = diagonal.copy(), above.copy(), len(diagonal)

        def call() -> Array:
            order = n if vectors else 1
            u, vt, work = np.empty((order, order)), np.empty((order, order)), np.empty(3 * order**2 + 4 * n)
            self._call("dbdsdc", b"U", b"I" if vectors else b"N", n, d, e, u, order, vt, order, np.empty(1), integer(),
                       work, np.empty(8 * n, np.int32))
            return d

        return call

    def prepare_range(self, band: Array, first: int, count: int) -> Callable[[], Array]:
        """The same for some eigenvalues from dsyevr, which forms their vectors too."""
        n, a = band.shape[1], lower_triangle(band)

        def call() -> Array:
            w, q, support = np.empty(n), np.empty((n, count), order="F"), np.empty(2 * n, np.int32)
            self._with_workspace("dsyevr", b"V", b"I", b"L", n, a, n, 0.0, 0.0, first + 1, first + count, 0.0,
                                 integer(), w, q, n, support)
            return w[:count]

        return call

    def prepare_pencil(self, driver: str, a: Array, b: Array) -> Callable[[], Array]:
        """The same for two bands: the eigenvalues from dsbgv, or from dsygvd, which forms Q too."""
        n = a.shape[1]
        a, b = (lower_triangle(x) if driver == "dsygvd" else x.copy(order="F") for x in (a, b))

        def call() -> Array:
            w = np.empty(n)
            if driver == "dsygvd":
                self._with_workspace(driver, 1, b"V", b"L", n, a, n, b, n, w)
            else:
                self._call(driver, b"N", b"L", n, len(a) - 1, len(b) - 1, a, len(a), b, len(b), w, w, 1,
                           np.empty(3 * n))
            return w

        return call

    def _call(self, driver: str, *arguments: bytes | int | float | Array) -> None:
        info = integer()
        fortran(self.library[f"{self.prefix}{driver}_"], *arguments, info)
        if info[0] != 0:
            raise RuntimeError(f"{driver} gave info = {info[0]}")

    def _with_workspace(self, driver: str, *arguments: bytes | int | float | Array) -> None:
        reals, integers = np.zeros(1), integer()
        self._call(driver, *arguments, reals, -1, integers, -1)
        work, iwork = np.empty(int(reals[0])), np.empty(integers[0], np.int32)
        self._call(driver, *arguments, work, work.size, iwork, iwork.size)
