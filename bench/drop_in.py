"""LAPACK's time over the drop-in's, by routine and order: drop_in.py PATH/libsuperdc_lapack.so."""

import ctypes
import os
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

# Routine, job, half-bandwidth.
CASES = [("dstedc", "N", 1), ("dstedc", "I", 1), ("dstedc", "V", 1),
         ("dsbevd", "N", 4), ("dsbevd", "V", 4), ("dsbevd", "N", 16), ("dsbevd", "V", 16)]
ORDERS = (128, 256, 512, 1024)
# Routine, job, and the share of the spectrum.
DENSE_CASES = [("dsyevd", "N", 1.0), ("dsyevd", "V", 1.0), ("zheevd", "V", 1.0), ("dsyevr", "V", 1.0),
               ("dsyevr", "V", 0.1), ("dsygvd", "V", 1.0), ("dsyev", "V", 1.0)]
DENSE_ORDERS = (256, 512, 768, 1024, 1536)
# The QR iteration takes too long beyond.
LAST_QR_ORDER = 768


def by_reference(value: object) -> object:
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    return ctypes.byref(ctypes.c_int(value)) if isinstance(value, int) else str(value).encode()


def band_arguments(routine: str, job: str, band: np.ndarray) -> list[object]:
    """Those before the workspace. Row j of band is column j of the lower triangle."""
    n, kd = band.shape[0], band.shape[1] - 1
    if routine == "dstedc":
        return [job, n, band[:, 0].copy(), band[:, 1].copy(), np.eye(n), n]
    return [job, "L", n, kd, band.copy(), kd + 1, np.zeros(n), np.eye(n), n]


def dense_arguments(routine: str, job: str, share: float, n: int) -> list[object]:
    random = np.random.default_rng(1)
    a = random.standard_normal((n, 2 * n if routine[0] == "z" else n))
    w, unused = np.zeros(n), np.zeros(1)
    if routine == "dsygvd":
        return [1, job, "L", n, a, n, np.eye(n) + random.random((n, n)) / n, n, w]
    if routine == "dsyevr":
        found, support = np.zeros(1, np.intc), np.zeros(2 * n, np.intc)
        return [job, "I", "L", n, a, n, unused, unused, 1, int(share * n), unused, found, w, np.eye(n), n, support]
    return [job, "L", n, a, n, w]


def seconds(library: ctypes.CDLL, routine: str, n: int, first_arguments: Callable[[], list[object]]) -> float:
    """The best of three calls."""
    length, info = 5 * n * n, np.zeros(1, np.intc)
    workspace: list[object] = [np.zeros(2 * length), length]
    if routine[0] == "z":
        workspace += [np.zeros(length), length]
    if routine != "dsyev":
        workspace += [np.zeros(100 * n, np.intc), 100 * n]
    times = []
    for _ in range(3):
        arguments = [*first_arguments(), *workspace, info]
        start = time.perf_counter()
        getattr(library, routine + "_")(*map(by_reference, arguments), *[ctypes.c_size_t(1)] * 3)
        times.append(time.perf_counter() - start)
        if info[0] != 0:
            sys.exit(f"{routine} gave info = {info[0]}")
    return min(times)


def print_head(third: str, orders: Sequence[int]) -> None:
    print(f"| routine | job | {third} |", " | ".join(f"n = {n}" for n in orders), "|")
    print("|---" * (3 + len(orders)) + "|")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    os.environ["SUPERDC_LAPACK_MIN_N"] = "0"
    lapack, drop_in = ctypes.CDLL("liblapack.so.3"), ctypes.CDLL(sys.argv[1])

    def gain(routine: str, n: int, arguments: Callable[[], list[object]]) -> str:
        return f"{seconds(lapack, routine, n, arguments) / seconds(drop_in, routine, n, arguments):.1f}"

    print_head("kd", ORDERS)
    for routine, job, kd in CASES:
        cells = []
        for n in ORDERS:
            bands = np.tile([3.0] + [-1.0] * kd, (n, 1)), np.random.default_rng(1).standard_normal((n, kd + 1))
            cells.append(", ".join(gain(routine, n, partial(band_arguments, routine, job, band)) for band in bands))
        print(f"| `{routine}` | `{job}` | {kd} |", " | ".join(cells), "|", flush=True)
    print()
    print_head("share", DENSE_ORDERS)
    for routine, job, share in DENSE_CASES:
        cells = [gain(routine, n, partial(dense_arguments, routine, job, share, n))
                 if routine != "dsyev" or n <= LAST_QR_ORDER else "" for n in DENSE_ORDERS]
        print(f"| `{routine}` | `{job}` | {share:g} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
