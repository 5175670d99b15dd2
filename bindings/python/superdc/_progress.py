"""Who hears of the progress of calls."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Observer = Callable[[str, float], object]

current_observer: ContextVar[Observer | None] = ContextVar("superdc.progress", default=None)


class Bar:
    """Draws on standard error once a call has run for a while, and clears itself at the call's end."""

    WIDTH = 30
    SECONDS_BETWEEN_DRAWINGS = 0.1

    def __init__(self) -> None:
        self._due = time.monotonic() + self.SECONDS_BETWEEN_DRAWINGS
        self._drawn = 0

    def __call__(self, stage: str, fraction: float) -> None:
        if fraction >= 1:
            self.clear()
        elif time.monotonic() >= self._due:
            self._due = time.monotonic() + self.SECONDS_BETWEEN_DRAWINGS
            line = f"[{'#' * int(fraction * self.WIDTH):<{self.WIDTH}}] {fraction:4.0%} {stage}"
            print("\r" + line.ljust(self._drawn), end="", file=sys.stderr, flush=True)
            self._drawn = len(line)

    def clear(self) -> None:
        if self._drawn:
            print("\r" + " " * self._drawn + "\r", end="", file=sys.stderr, flush=True)
        self._drawn = 0


@contextmanager
def progress(observer: Observer | bool | None) -> Iterator[None]:
    """Within `with progress(f):`, every call of this thread or task reports to f(stage, fraction).

    The fraction rises to 1 in each call, and f may raise to stop it. A call's own `progress=` comes first, and calls
    made from within a callback do not report. True in place of f shows a bar, and False nothing.
    """
    bar = Bar() if observer is True else None
    token = current_observer.set(bar if isinstance(observer, bool) else observer)
    try:
        yield
    finally:
        current_observer.reset(token)
        if bar is not None:
            bar.clear()
