"""The library's statuses as exceptions, each also of the standard type that a caller would expect."""

import numpy as np
from scipy.linalg import LinAlgWarning


class Error(Exception):
    """A failure in superdc. `status` is the name of the C status, such as "SDC_ERR_RANK"."""

    status: str = "SDC_ERR_INTERNAL"


class ArgumentError(Error, ValueError):
    """An argument is malformed, not finite or not Hermitian."""

    status = "SDC_ERR_ARGUMENT"


class NumericalError(Error, np.linalg.LinAlgError):
    """No convergence, a rank over max_rank, a singular system, or a B that is not positive definite."""


class OutOfMemoryError(Error, MemoryError):
    """The job needs more than max_memory, or than the machine has."""


class FileError(Error, OSError):
    """A saved decomposition cannot be read or written, or is damaged."""


class UnsupportedError(Error, NotImplementedError):
    """This build or method cannot do what was asked."""

    status = "SDC_ERR_UNSUPPORTED"


class AccuracyWarning(LinAlgWarning):
    """Some eigenvalues are too small beside the matrix's norm, and may have no correct digit."""


class OperatorWarning(UserWarning):
    """`*` or `**` gave a matrix product with the factored Q, where an array would have worked entry by entry."""


_TYPES: dict[str, type[Error]] = {
    "SDC_ERR_ARGUMENT": ArgumentError,
    "SDC_ERR_NOT_FINITE": ArgumentError,
    "SDC_ERR_NOT_SYMMETRIC": ArgumentError,
    "SDC_ERR_MEMORY": OutOfMemoryError,
    "SDC_ERR_NO_CONVERGENCE": NumericalError,
    "SDC_ERR_RANK": NumericalError,
    "SDC_ERR_SINGULAR": NumericalError,
    "SDC_ERR_NOT_DEFINITE": NumericalError,
    "SDC_ERR_IO": FileError,
    "SDC_ERR_FORMAT": FileError,
    "SDC_ERR_UNSUPPORTED": UnsupportedError,
}


def error_for(status: str, message: str) -> Error:
    error = _TYPES.get(status, Error)(message)
    error.status = status
    return error
