from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

version: str


def call_watched(function: Callable[..., int], arguments: tuple[Any, ...],
                 observer: Callable[[str, float], object] | None, /) -> int: ...


def eig_stack(uplo: str, n: int, count: int, a: NDArray[Any], w: NDArray[Any], v: NDArray[Any] | None, /) -> int: ...


def with_small_values(uplo: str, n: int, count: int, a: NDArray[Any], w: NDArray[Any], ratio: float,
                      /) -> list[int]: ...
