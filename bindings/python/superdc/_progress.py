"""Who hears of the progress of calls."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Observer = Callable[[str, float], object]

current_observer: ContextVar[Observer | None] = ContextVar("superdc.progress", default=None)


@contextmanager
def progress(observer: Observer | None) -> Iterator[None]:
    """Within `with progress(f):`, every call of this thread or task reports to f(stage, fraction).

    The fraction rises to 1 in each call, and f may raise to stop it. A call's own `progress=` comes first, and calls
    made from within a callback do not report.
    """
    token = current_observer.set(observer)
    try:
        yield
    finally:
        current_observer.reset(token)
