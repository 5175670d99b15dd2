"""The time of superdc.linalg beside SciPy's and NumPy's, for one small matrix, for stacks and for float32.

Usage: python bench/small_calls.py [one] [stacks] [float32]
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg

import superdc.linalg

# Each side repeats its call for so long, in each of the rounds, and its best call counts.
SECONDS, ROUNDS = 0.03, 3


def hermitian(*shape: int, dtype: Any = float) -> Any:
    rng = np.random.default_rng(1)
    a = rng.standard_normal(shape)
    if np.dtype(dtype).kind == "c":
        a = a + 1j * rng.standard_normal(shape)
    return (a + a.conj().swapaxes(-1, -2)).astype(dtype)


def singular(*shape: int) -> Any:
    """Gram matrices of one vector too few."""
    x = np.random.default_rng(1).standard_normal(shape)[..., 1:]
    return x @ x.swapaxes(-1, -2)


def times(call: Callable[[], object]) -> list[float]:
    found: list[float] = []
    until = time.perf_counter() + SECONDS
    while (start := time.perf_counter()) < until or not found:
        call()
        found.append(time.perf_counter() - start)
    return found


def race(name: str, a: Any, ours: Callable[[Any], object], peer: Callable[[Any], object]) -> None:
    mine, theirs = [], []
    for _ in range(ROUNDS):
        mine += times(partial(ours, a))
        theirs += times(partial(peer, a))
    print(f"{name:<36}{1e6 * mine[0]:12.1f}{1e6 * min(mine):12.1f}{1e6 * min(theirs):12.1f}"
          f"{min(theirs) / min(mine):8.2f}", flush=True)


def one() -> None:
    for n in (2, 3, 10, 32, 64, 100):
        race(f"eigh, order {n}", hermitian(n, n), superdc.linalg.eigh, scipy.linalg.eigh)
        race(f"eigvalsh, order {n}", hermitian(n, n), superdc.linalg.eigvalsh, scipy.linalg.eigvalsh)
    race("eigh, order 10, complex", hermitian(10, 10, dtype=complex), superdc.linalg.eigh, scipy.linalg.eigh)
    race("eigh, order 10, singular", singular(10, 10), superdc.linalg.eigh, scipy.linalg.eigh)


def stacks() -> None:
    for count, n in ((5000, 2), (5000, 3), (2000, 16), (200, 64), (200, 100), (10, 400)):
        race(f"eigh, {count} of order {n}", hermitian(count, n, n), superdc.linalg.eigh, np.linalg.eigh)
        race(f"eigvalsh, {count} of order {n}", hermitian(count, n, n), superdc.linalg.eigvalsh, np.linalg.eigvalsh)
    race("eigh, 2000 of order 16, complex", hermitian(2000, 16, 16, dtype=complex), superdc.linalg.eigh, np.linalg.eigh)
    for n in (2, 3):
        race(f"eigh, 5000 of order {n}, singular", singular(5000, n, n), superdc.linalg.eigh, np.linalg.eigh)


def float32() -> None:
    for n in (3, 10, 32, 64, 128, 256, 512, 1024, 2048, 4096):
        race(f"float32 against evd, order {n}", hermitian(n, n, dtype=np.float32), superdc.linalg.eigh,
             partial(scipy.linalg.eigh, driver="evd"))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (one, stacks, float32)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    print(f"{'microseconds':<36}{'first call':>12}{'superdc':>12}{'peer':>12}{'ratio':>8}")
    for name in sys.argv[1:] or parts:
        parts[name]()
