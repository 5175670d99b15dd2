"""The HODLR blocks of a Hermitian operator, from its products alone.

Once the blocks of the levels above are subtracted, what is left is block diagonal. So one product samples all the
off-diagonal blocks of a level at once, and a second one projects them on the ranges found.
"""

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ._arrays import Array
from ._tree import Node

LEAF_SIZE = 64
# Random vectors beyond the rank, without which a range does not count as found.
OVERSAMPLING = 10
EPS = float(np.finfo(float).eps)

Span = tuple[int, int]


def _halves(span: Span) -> tuple[slice, slice]:
    begin, end = span
    return slice(begin, (begin + end) // 2), slice((begin + end) // 2, end)


class _Peeler:
    def __init__(self, a: LinearOperator) -> None:
        self.a = a
        self.n = a.shape[0]
        self.random = np.random.default_rng(0)
        self.blocks: dict[Span, tuple[Array, Array]] = {}  # u and v, as in a Node
        x = self.random.standard_normal((self.n, 2))
        for _ in range(6):
            x = a @ (x / (abs(x).max() or 1))
        x /= abs(x).max() or 1
        # Products are divided by this, so that their squares stay in range.
        self.norm = float(abs(a @ x).max()) or 1.0

    def remainder(self, x: Array) -> Array:
        y = np.asarray(self.a @ x) / self.norm
        for span, (u, v) in self.blocks.items():
            left, right = _halves(span)
            y[left] -= u @ (v.conj().T @ x[right])
            y[right] -= v @ (u.conj().T @ x[left])
        return y

    def ranges(self, spans: list[Span], samples: int) -> list[Array]:
        x = np.zeros((self.n, samples))
        for _, right in map(_halves, spans):
            x[right] = self.random.standard_normal(x[right].shape)
        y = self.remainder(x)
        found = (np.linalg.svd(y[left], full_matrices=False) for left, _ in map(_halves, spans))
        # Just above the rounding errors of a product with vectors of norm sqrt(n).
        return [u[:, sigma > 8 * EPS * np.sqrt(self.n)] for u, sigma, _ in found]

    def peel(self, spans: list[Span]) -> bool:
        """False where dense blocks would be smaller."""
        size = min(end - begin for begin, end in spans)
        samples = 2 * OVERSAMPLING
        while size > LEAF_SIZE and samples <= size // 4:
            bases = self.ranges(spans, samples)
            rank = max(u.shape[1] for u in bases)
            if rank + OVERSAMPLING > samples:
                samples *= 2
                continue
            x = np.zeros((self.n, rank), self.a.dtype)
            for (left, _), u in zip(map(_halves, spans), bases):
                x[left, :u.shape[1]] = u
            y = self.remainder(x) if rank else x
            self.blocks.update({span: (u, y[_halves(span)[1], :u.shape[1]].copy()) for span, u in zip(spans, bases)})
            return True
        return False


def peel(a: LinearOperator) -> Node | Array:
    """The tree, or the entries if no level has low rank."""
    n = a.shape[0]
    if n <= LEAF_SIZE:
        return np.asarray(a @ np.eye(n)) if n else np.zeros((0, 0), a.dtype)
    peeler = _Peeler(a)
    spans = [(0, n)]
    while peeler.peel(spans):
        spans = [(half.start, half.stop) for span in spans for half in _halves(span)]
    if not peeler.blocks:
        return np.asarray(a @ np.eye(n))
    x = np.zeros((n, max(end - begin for begin, end in spans)))
    for begin, end in spans:
        np.fill_diagonal(x[begin:end], 1)
    leaves = peeler.remainder(x)

    def node(span: Span) -> Node:
        if span not in peeler.blocks:
            d = leaves[span[0]:span[1], :span[1] - span[0]]
            return Node(d=(d + d.conj().T) / 2 * peeler.norm)
        (u, v), (left, right) = peeler.blocks[span], _halves(span)
        return Node((node((left.start, left.stop)), node((right.start, right.stop))), u=u, v=v * peeler.norm)

    return node((0, n))
