from collections.abc import Callable
from typing import Any

version: str


def call_watched(function: Callable[..., int], arguments: tuple[Any, ...],
                 observer: Callable[[str, float], object] | None, /) -> int: ...
