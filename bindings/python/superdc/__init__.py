"""All eigenvalues and eigenvectors of structured Hermitian matrices in nearly linear time.

`eigh`, `eigvalsh`, `eigh_tridiagonal` and `eig_banded` follow SciPy, but keep Q factored. Those of `superdc.linalg`
return plain arrays. `Matrix` has the other constructors.

Further keyword arguments are the library's options (tol, threads, method, max_rank, ...) or
progress=f, where f(stage, fraction) is called as the work goes on and may raise to stop it; progress=True shows a bar.
`with superdc.progress(f):` does the same for every call within, products included.
"""

from . import linalg
from ._bridge import version as __version__
from ._decomposition import Decomposition, Eigenvectors
from ._errors import (AccuracyWarning, ArgumentError, Error, FileError, NumericalError, OperatorWarning,
                      OutOfMemoryError, UnsupportedError)
from ._last_solve import last_plan, last_statistic
from ._library import memory_limit, simd_target
from ._matrix import Matrix
from ._operators import Projector
from ._progress import progress
from ._scipy_style import eig_banded, eigh, eigh_tridiagonal, eigvalsh
from ._tree import Node

__all__ = [
    "AccuracyWarning",
    "ArgumentError",
    "Decomposition",
    "Eigenvectors",
    "Error",
    "FileError",
    "Matrix",
    "Node",
    "NumericalError",
    "OperatorWarning",
    "OutOfMemoryError",
    "Projector",
    "UnsupportedError",
    "__version__",
    "eig_banded",
    "eigh",
    "eigh_tridiagonal",
    "eigvalsh",
    "last_plan",
    "last_statistic",
    "linalg",
    "memory_limit",
    "progress",
    "simd_target",
]
