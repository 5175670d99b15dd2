"""Holds method auto against the better of divide and conquer and LAPACK, over orders, ranks, jobs and threads.

usage: choice.py [LARGEST_ORDER], with the Python package on the path. Prints one line a case and the worst ratio.
Each time includes constructing the matrix.
"""

import itertools
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import superdc

Build = Callable[..., superdc.Matrix]
JOBS = ("values", "factored", "explicit")
# Runs are repeated for this long, and the fastest counts.
SECONDS = 0.05
REPEATS = 3


def strip(n: int, width: int, dtype: type) -> Build:
    """Anderson's model on a strip, which hardly deflates."""
    band: np.ndarray = np.zeros((width + 1, n), dtype)
    band[0] = np.random.default_rng(1).random(n) / 10
    band[1] = np.where(np.arange(1, n + 1) % width, -1, 0)
    band[width] = -np.exp(1j * np.arange(n)) if dtype is complex else -1
    return lambda **options: superdc.Matrix.banded(band, lower=True, **options)


def kernel(n: int, name: str, scale: float, tol: float) -> Build:
    points = np.random.default_rng(1).random((n, 2))
    return lambda **options: superdc.Matrix.kernel(name, points, scale=scale, tol=tol, **options)


def toeplitz(n: int) -> Build:
    column = np.random.default_rng(1).standard_normal(n)
    return lambda **options: superdc.Matrix.toeplitz(column, **options)


def matrices(largest: int) -> Iterator[tuple[str, Build]]:
    for n in (n for n in (60, 150, 400, 1000, 2000, 4000) if n <= largest):
        for width in sorted({1, max(2, n // 100), max(2, n // 40), n // 20, n // 12}):
            yield f"strip {width}, n={n}", strip(n, width, float)
        yield f"complex strip {n // 30}, n={n}", strip(n, n // 30, complex)
        if n >= 400:
            yield f"gaussian, n={n}", kernel(n, "gaussian", 0.2, 1e-8)
            yield f"exponential, n={n}", kernel(n, "exponential", 0.3, 1e-6)
            yield f"toeplitz, n={n}", toeplitz(n)


def seconds(build: Build, job: str, **options: Any) -> float:
    if job != "values":
        options["eigenvectors"] = job
    times: list[float] = []
    while sum(times) < SECONDS:
        start = time.perf_counter()
        a = build(**options)
        if job == "values":
            a.eigvals(**options)
        elif job == "factored":
            a.eig(**options)
        else:
            a.eig(**options).Q.toarray()
        times.append(time.perf_counter() - start)
    return min(times)


def fastest_of_each(first: float, chosen: Callable[[], float], other: Callable[[], float]) -> tuple[float, float]:
    """A choice that seems wrong is timed again, in turn with the other, since a machine's load comes and goes."""
    times = first, other()
    for _ in range(REPEATS):
        if times[0] > 1.15 * times[1]:
            times = min(times[0], chosen()), min(times[1], other())
    return times


def main() -> None:
    worst = 0.0
    largest = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    for (name, build), job, threads in itertools.product(matrices(largest), JOBS, (1, 2)):
        timed = partial(seconds, build, job, threads=threads)
        auto = timed()
        chose = "lapack" if superdc.last_statistic("method") == 4 else "superdc"
        auto, other = fastest_of_each(auto, timed, partial(timed, method="superdc" if chose == "lapack" else "lapack"))
        worst = max(worst, auto / other)
        print(f"{name}, {job}, {threads} threads: {chose} {auto:.3g} s, over the other {auto / other:.2f}", flush=True)
    print(f"worst: {worst:.2f}")


if __name__ == "__main__":
    main()
