"""What the library tells of this thread's last solve."""

import ctypes
import inspect
import warnings

from ._errors import AccuracyWarning
from ._library import call, library


def last_statistic(key: str) -> float:
    """A statistic of this thread's last solve, such as "error_bound", even if that kept no decomposition."""
    value = ctypes.c_double()
    call("sdc_last_statistic", key, ctypes.byref(value))
    return value.value


def last_plan() -> str:
    """The steps that were planned for this thread's last solve, with estimates of their times and of the memory."""
    return str(library.sdc_last_plan().decode())


def has_warning() -> bool:
    return bool(library.sdc_last_warning())


def pass_on_warning() -> None:
    """Follows each solve. The warning points at the first caller outside this package."""
    message = library.sdc_last_warning().decode(errors="replace")
    if not message:
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AccuracyWarning, stacklevel=level)
