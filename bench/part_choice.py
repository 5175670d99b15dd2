"""Holds method auto against the better of slicing and the whole decomposition, over counts, ranks and jobs.

usage: part_choice.py, with the Python package on the path. Prints one line a case and the worst ratio.
src/solver/slice/costs.cc is fitted to these times.
"""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np
from choice import fastest_of_each, kernel, strip, toeplitz

import superdc

# Slicing is not tried on more eigenpairs once it is this many times slower.
HOPELESS = 2


def matrices() -> Iterator[tuple[str, superdc.Matrix]]:
    for n, width, dtype in ((1000, 1, float), (100_000, 1, float), (2000, 4, float), (50_000, 4, float),
                            (20_000, 4, complex), (16_000, 16, float), (4000, 64, float)):
        yield f"{dtype.__name__} strip {width}, n={n}", strip(n, width, dtype)()
    points = np.random.default_rng(1).random(30_000)
    yield "exponential on a line, n=30000", superdc.Matrix.kernel("exponential", points, scale=0.1)
    yield "exponential on a square, n=3000", kernel(3000, "exponential", 0.3, 1e-6)(eigenvectors="factored")
    yield "toeplitz, n=4000", toeplitz(4000)(eigenvectors="factored")
    yield "linear elements, n=50000", superdc.Matrix.pencil(
        *(superdc.Matrix.tridiagonal(np.full(50_000, d), np.full(49_999, e)) for d, e in ((2, -1), (4, 1))))


def seconds(a: superdc.Matrix, count: int, vectors: bool, method: str) -> float:
    start = time.perf_counter()
    if vectors:
        a.eig(indices=slice(-count, None), method=method, eigenvectors="explicit").Q.toarray()
    else:
        a.eigvals(indices=slice(-count, None), method=method)
    return time.perf_counter() - start


def main() -> None:
    worst = 0.0
    for name, a in matrices():
        for vectors in (False, True):
            for count in (2, 8, 32, 128, 512):
                timed = partial(seconds, a, count, vectors)
                auto = timed("auto")
                sliced = superdc.last_statistic("method") == 5
                auto, other = fastest_of_each(auto, partial(timed, "auto"),
                                              partial(timed, "superdc" if sliced else "slice"))
                worst = max(worst, auto / other)
                print(f"{name}, {count} {'pairs' if vectors else 'values'}: {'slice' if sliced else 'whole'} "
                      f"{auto:.3g} s, over the other {auto / other:.2f}", flush=True)
                if not sliced and other > HOPELESS * auto:
                    break
    print(f"worst: {worst:.2f}")


if __name__ == "__main__":
    main()
