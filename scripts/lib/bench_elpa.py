"""ELPA's solvers on one row of MPI processes, so that each process holds whole eigenvectors."""
from __future__ import annotations

import ctypes
from collections.abc import Callable

import numpy as np

from bench_lapack import Answer, Array, fortran, integer, lower_triangle

API_VERSION = 20200417
BLOCK = 32


class Elpa:
    def __init__(self, library: str) -> None:
        # Open MPI's plug-ins look for its symbols in the global scope.
        self.library = ctypes.CDLL(library, ctypes.RTLD_GLOBAL)
        rank, size, self.grid = integer(), integer(), integer()
        fortran(self.library.blacs_pinfo_, rank, size)
        fortran(self.library.blacs_get_, -1, 0, self.grid)
        # BLACS's default system context is Fortran's MPI_COMM_WORLD.
        self.rank, self.size, self.world = int(rank[0]), int(size[0]), int(self.grid[0])
        fortran(self.library.blacs_gridinit_, self.grid, b"R", 1, self.size)
        if self.library.elpa_init(API_VERSION) != 0:
            raise RuntimeError("ELPA refused the version of its interface")
        self.library.elpa_allocate.restype = ctypes.c_void_p

    def close(self) -> None:
        self._call("uninit")
        fortran(self.library.blacs_exit_, 0)

    def about(self) -> str:
        kernel, name = integer(), ctypes.c_char_p()
        self._call("get_integer", self._handle(BLOCK * self.size, BLOCK, 2), b"real_kernel", kernel)
        self.library.elpa_int_value_to_string(b"real_kernel", int(kernel[0]), ctypes.byref(name))
        return f"{self.size} MPI processes on the system's BLAS, with the kernel `{(name.value or b'').decode()}`"

    def slowest(self, seconds: float) -> float:
        """The greatest over the processes, for which it waits."""
        value = np.array([float(seconds)])
        fortran(self.library.dgamx2d_, self.grid, b"A", b" ", 1, 1, value, 1, integer(), integer(), -1, -1, -1)
        return float(value[0])

    def prepare(self, driver: str, band: Array, vectors: bool) -> Callable[[], Answer]:
        n = band.shape[1]
        columns = np.flatnonzero(np.arange(n) // BLOCK % self.size == self.rank)
        handle = self._handle(n, len(columns), 2 if driver == "2stage" else 1)
        w = band[0].copy()
        if driver == "solve_tridiagonal":
            routine, inputs = "solve_tridiagonal_d", (w, band[1].copy())
        else:
            lower = lower_triangle(band)
            a = np.asfortranarray(lower[:, columns] + lower[columns].T)
            a[columns, np.arange(len(columns))] /= 2
            routine, inputs = "eigenvectors_a_h_a_d" if vectors else "eigenvalues_a_h_a_d", (a, w)

        def call() -> Answer:
            outputs = [np.zeros((n, len(columns)), order="F")] if vectors else []
            self._call(routine, handle, *inputs, *outputs)
            return Answer(w, outputs[0] if vectors else None, columns)

        return call

    def _handle(self, n: int, columns: int, stages: int) -> ctypes.c_void_p:
        handle = ctypes.c_void_p(self.library.elpa_allocate(ctypes.byref(ctypes.c_int())))
        layout = {"na": n, "nev": n, "local_nrows": n, "local_ncols": columns, "nblk": BLOCK,
                  "mpi_comm_parent": self.world, "process_row": 0, "process_col": self.rank}
        for key, value in layout.items():
            self._call("set_integer", handle, key.encode(), value)
        if self.library.elpa_setup(handle) != 0:
            raise RuntimeError("elpa_setup failed")
        self._call("set_integer", handle, b"solver", stages)
        return handle

    def _call(self, name: str, *arguments: object) -> None:
        error = ctypes.c_int()
        self.library[f"elpa_{name}"](*(ctypes.c_void_p(x.ctypes.data) if isinstance(x, np.ndarray) else x
                                       for x in arguments), ctypes.byref(error))
        if error.value != 0:
            raise RuntimeError(f"elpa_{name} gave error {error.value}")
