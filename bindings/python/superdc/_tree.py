"""Trees of HSS generators or HODLR blocks, flattened to the library's arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, columns, dtype_of, require_shape, scalar_code
from ._errors import ArgumentError
from ._rounding import mended_block


@dataclass(frozen=True)
class Node:
    """A leaf, with its diagonal block `d`, or a branch with two `children`. Empty blocks may be left out.

    HSS: a leaf's basis is `u`, a branch's is [U_left left.r; U_right right.r], and the block in the rows of the left
    child and the columns of the right one is U_left b U_right^H. The root needs no basis, so its children need no `r`.
    HODLR: that block is u v^H.
    """

    children: "tuple[Node, Node] | None" = None
    d: ArrayLike | None = None
    u: ArrayLike | None = None
    v: ArrayLike | None = None
    r: ArrayLike | None = None
    b: ArrayLike | None = None


def _block(node: Node, name: str) -> Array:
    given = getattr(node, name)
    if given is None:
        return np.empty((0, 0))
    return columns(mended_block(np.asarray(given)) if name == "d" else given, name, None)


class FlatTree:
    """Must outlive the call that reads `arguments()`, which point into its blocks."""

    def __init__(self, root: Node, hss: bool) -> None:
        nodes = [root]
        self._children: list[tuple[int, int]] = []
        for node in nodes:
            self._children.append((-1, -1) if node.children is None else (len(nodes), len(nodes) + 1))
            if node.children is not None:
                left, right = node.children
                nodes += [left, right]
        self._blocks = {name: [_block(node, name) for node in nodes] for name in ("durb" if hss else "duv")}
        self._size = [0] * len(nodes)
        self._rank = [0] * len(nodes)
        for i in reversed(range(len(nodes))):
            self._measure(i, hss)

    def _require(self, name: str, i: int, rows: int, cols: int) -> None:
        block = self._blocks[name][i]
        if block.size or rows * cols:
            require_shape(block, f"{name} of node {i}, counting level by level,", (rows, cols))

    def _measure(self, i: int, hss: bool) -> None:
        size, rank, (left, right) = self._size, self._rank, self._children[i]
        if left < 0:
            size[i] = len(self._blocks["d"][i])
            self._require("d", i, size[i], size[i])
            if hss and i > 0:
                rank[i] = self._blocks["u"][i].shape[1]
                self._require("u", i, size[i], rank[i])
            return
        if self._blocks["d"][i].size:
            raise ArgumentError("a node with children cannot have a diagonal block d")
        size[i] = size[left] + size[right]
        if not hss:
            rank[i] = self._blocks["u"][i].shape[1]
            self._require("u", i, size[left], rank[i])
            self._require("v", i, size[right], rank[i])
            return
        self._require("b", i, rank[left], rank[right])
        if i > 0:
            rank[i] = max(self._blocks["r"][child].shape[1] for child in (left, right))
            for child in (left, right):
                self._require("r", child, rank[child], rank[i])

    def arguments(self) -> list[Any]:
        """type, nodes, left, right, size, rank, and then an array of pointers for each kind of block."""
        code = max(scalar_code(block.dtype) for blocks in self._blocks.values() for block in blocks)
        pointers: list[Array] = []
        for blocks in self._blocks.values():
            blocks[:] = [np.asfortranarray(block, dtype_of(code)) for block in blocks]
            pointers.append(np.array([block.ctypes.data for block in blocks], np.uintp))
        shape = (np.array(part, np.int64) for part in (*zip(*self._children), self._size, self._rank))
        return [code, len(self._size), *shape, *pointers]
