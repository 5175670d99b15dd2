"""Holds method auto against the better of slicing and the whole decomposition, over counts, ranks and jobs.

usage: part_choice.py, with the Python package on the path. Prints one line a case and the worst ratio.
"""

import itertools
import time
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from choice import SECONDS, fastest_of_each, kernel, strip, toeplitz

import superdc

# Slicing is not tried on more eigenpairs once it is this many times slower.
HOPELESS = 2


def flat_band(n: int) -> superdc.Matrix:
    """The sawtooth lattice. The upper half of its spectrum is one eigenvalue."""
    band = np.zeros((3, n))
    band[1], band[2, ::2] = -np.sqrt(2), -1
    return superdc.Matrix.banded(band, lower=True)


def ring(n: int, diagonal: float, coupling: float) -> superdc.Matrix:
    entries = [coupling, coupling, diagonal, coupling, coupling]
    return superdc.Matrix.sparse(scipy.sparse.diags(entries, [1 - n, -1, 0, 1, n - 1], (n, n)))


def unconnected_blocks(sizes: Iterable[int], entries_a_row: int) -> Any:
    random = np.random.default_rng(1)
    blocks = [scipy.sparse.random(size, size, min(1, entries_a_row / 2 / size), random_state=random) for size in sizes]
    return scipy.sparse.block_diag([-(block + block.T) for block in blocks], format="csr")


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
    yield "flat band, n=20000", flat_band(20_000)
    yield "periodic linear elements, n=20000", superdc.Matrix.pencil(ring(20_000, 2.0, -1.0), ring(20_000, 4.0, 1.0))


def seconds(a: superdc.Matrix, indices: slice, vectors: bool, method: str) -> float:
    times: list[float] = []
    while sum(times) < SECONDS:
        start = time.perf_counter()
        if vectors:
            a.eig(indices=indices, method=method, eigenvectors="explicit").Q.toarray()
        else:
            a.eigvals(indices=indices, method=method)
        times.append(time.perf_counter() - start)
    return min(times)


def judge(name: str, a: superdc.Matrix, indices: slice, vectors: bool) -> tuple[bool, float]:
    """Whether auto sliced, and its time over that of the other way."""
    timed = partial(seconds, a, indices, vectors)
    auto = timed("auto")
    sliced = superdc.last_statistic("method") == 5
    auto, other = fastest_of_each(auto, partial(timed, "auto"), partial(timed, "superdc" if sliced else "slice"))
    print(f"{name}, {len(range(a.shape[0])[indices])} {'pairs' if vectors else 'values'}: "
          f"{'slice' if sliced else 'whole'} {auto:.3g} s, over the other {auto / other:.2f}", flush=True)
    return sliced, auto / other


def main() -> None:
    ratios = []
    for (name, a), vectors in itertools.product(matrices(), (False, True)):
        for count in (2, 8, 32, 100, 512):
            sliced, ratio = judge(name, a, slice(-count, None), vectors)
            ratios.append(ratio)
            if not sliced and ratio * HOPELESS < 1:
                break
    uneven = np.random.default_rng(1).integers(32, 96, 1024)
    for name, blocks in (("sparse blocks of 64", unconnected_blocks([64] * 1024, 8)),
                         ("full blocks of 48", unconnected_blocks([48] * 1024, 96)),
                         ("sparse blocks of 32 to 96", unconnected_blocks(uneven, 8))):
        a = superdc.Matrix.sparse(blocks)
        ratios += [judge(f"1024 {name}", a, slice(10), vectors)[1] for vectors in (False, True)]
        start = time.perf_counter()
        scipy.sparse.linalg.eigsh(blocks, 10, which="SA")
        print(f"  ARPACK, 10 pairs: {time.perf_counter() - start:.3g} s")
    print(f"worst: {max(ratios):.2f}")


if __name__ == "__main__":
    main()
