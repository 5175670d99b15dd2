"""All eigenpairs of Hermitian matrices and singular triplets of any, in nearly linear time if they are structured.

`eigh`, `eigvalsh`, `eigh_tridiagonal`, `eig_banded` and `svd` follow SciPy, but keep the vectors factored. Those of
`superdc.linalg` return plain arrays. `Matrix` and `General` have the other constructors.

Further keyword arguments are the library's options (tol, threads, method, max_rank, ...) or
progress=f, where f(stage, fraction) is called as the work goes on and may raise to stop it; progress=True shows a bar.
`with superdc.progress(f):` does the same for every call within, products included.
"""

from . import linalg
from ._bridge import version as __version__
from ._decomposition import Decomposition, Eigenvectors
from ._errors import (AccuracyWarning, ArgumentError, Error, FileError, NumericalError, OperatorWarning,
                      OutOfMemoryError, UnsupportedError)
from ._general import General, lstsq, svd, svdvals
from ._last_solve import last_plan, last_statistic
from ._library import memory_limit, simd_target
from ._matrix import Matrix
from ._operators import Projector
from ._progress import progress
from ._scipy_style import eig_banded, eigh, eigh_tridiagonal, eigvalsh
from ._singular import SVD, SingularVectors
from ._tree import Node

__all__ = [
    "AccuracyWarning",
    "ArgumentError",
    "Decomposition",
    "Eigenvectors",
    "Error",
    "FileError",
    "General",
    "Matrix",
    "Node",
    "NumericalError",
    "OperatorWarning",
    "OutOfMemoryError",
    "Projector",
    "SVD",
    "SingularVectors",
    "UnsupportedError",
    "__version__",
    "eig_banded",
    "eigh",
    "eigh_tridiagonal",
    "eigvalsh",
    "last_plan",
    "last_statistic",
    "linalg",
    "lstsq",
    "memory_limit",
    "progress",
    "simd_target",
    "svd",
    "svdvals",
]
