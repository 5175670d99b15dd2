"""The named kernels as functions, for the constructor that takes noise."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._callbacks import Radial
from ._errors import ArgumentError

_KERNELS: dict[str, Callable[..., Any]] = {
    "gaussian": lambda r: np.exp(-r * r / 2),
    "exponential": lambda r: np.exp(-r),
    "matern32": lambda r: (1 + 3**0.5 * r) * np.exp(-3**0.5 * r),
    "matern52": lambda r: (1 + 5**0.5 * r + 5 / 3 * r * r) * np.exp(-5**0.5 * r),
    "cauchy": lambda r: 1 / (1 + r * r),
    "sqrt": np.sqrt,
}


def named_kernel(name: str) -> Radial:
    if name not in _KERNELS:
        raise ArgumentError(f'no kernel is named "{name}"; the kernels are {", ".join(_KERNELS)}')
    return _KERNELS[name]
