"""Functions with the arguments of their namesakes in scipy.linalg.

Input is never overwritten and is always checked, and no LAPACK driver is chosen, so the arguments about those
things have no effect. Further keyword arguments are superdc's options.
"""

import operator
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal, overload

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from ._arrays import RealArray
from ._decomposition import Eigenvectors, SelectedEigenvectors
from ._errors import ArgumentError, UnsupportedError
from ._matrix import Matrix, square_order

Pairs = tuple[RealArray, Eigenvectors]
Range = Sequence[Any] | None

# So many columns cost little beside any solve.
FEW_COLUMNS = 64


def _note_few_columns(eigvals_only: bool, by_index: Range, options: dict[str, Any]) -> None:
    """Tells the constructor and the solver if Q cannot come to be formed, unless the caller has said otherwise."""
    if by_index is not None and not eigvals_only:
        first, last = map(operator.index, by_index)
        if last - first < FEW_COLUMNS:
            options.setdefault("eigenvectors", "factored")


def _as_matrix(a: Any, lower: bool | None, options: dict[str, Any]) -> Matrix:
    if isinstance(a, Matrix):
        return a
    if scipy.sparse.issparse(a):
        return Matrix.sparse(a, lower, **options)
    if isinstance(a, LinearOperator):
        return Matrix.from_matvec(square_order(a.shape), a.matmat, dtype=a.dtype, **options)
    return Matrix.dense(a, True if lower is None else lower, **options)


def _solve(a: Matrix, eigvals_only: bool, by_index: Range, by_value: Range, options: dict[str, Any]) -> Any:
    if by_index is not None and by_value is not None:
        raise ArgumentError("eigenvalues can be selected by index or by value, not both")
    if by_value is not None:
        lo, hi = by_value
        if not lo <= hi:
            raise ArgumentError(f"the range of values is ({lo}, {hi}); it must ascend")
        if eigvals_only:
            return a.eigvals((lo, hi), **options)
        part = a.eig((lo, hi), **options)
        return part.w, part.Q
    n = a.shape[0]
    first, last = (0, n - 1) if by_index is None else map(operator.index, by_index)
    if by_index is not None and not 0 <= first <= last < n:
        raise ArgumentError(f"the range of indices is ({first}, {last}); it must ascend within 0 to {n - 1}")
    if eigvals_only:
        return a.eigvals(indices=range(first, last + 1), **options)
    part = a.eig(indices=range(first, last + 1), **options)
    if last + 1 - first == n:
        return part.w, part.Q
    # Slicing all of a large spectrum would take quadratic time.
    whole_options = {key: value for key, value in options.items() if (key, value) != ("method", "slice")}
    return part.w, SelectedEigenvectors(part, partial(a.eig, **whole_options))


def selection(select: str | int, select_range: Range) -> tuple[Range, Range]:
    """The range of indices and the range of values."""
    select = select.lower() if isinstance(select, str) else select
    if select in ("a", "all", 0):
        return None, None
    if select not in ("v", "value", 1, "i", "index", 2):
        raise ArgumentError(f"select is {select!r}; it must be 'a', 'v' or 'i'")
    if select_range is None:
        raise ArgumentError(f"select={select!r} needs a select_range")
    return (select_range, None) if select in ("i", "index", 2) else (None, select_range)


@overload
def eigh(a: Any, b: Any = ..., *, eigvals_only: Literal[False] = ..., **options: Any) -> Pairs: ...
@overload
def eigh(a: Any, b: Any = ..., *, eigvals_only: Literal[True], **options: Any) -> RealArray: ...
@overload
def eigh(a: Any, b: Any = ..., lower: bool | None = ..., eigvals_only: bool = ..., **options: Any) -> Any: ...


def eigh(a: Any, b: Any = None, lower: bool | None = None, eigvals_only: bool = False, *, overwrite_a: bool = False,
         overwrite_b: bool = False, type: int = 1, check_finite: bool = True, subset_by_index: Range = None,
         subset_by_value: Range = None, driver: str | None = None, **options: Any) -> Any:
    """The eigenvalues w, ascending, and the eigenvectors Q of an array, sparse matrix, LinearOperator or Matrix.

    Unless `lower` says otherwise, an array's lower triangle is read, as in SciPy, and all of a sparse matrix.
    With a positive definite `b` of any of those kinds, it solves A x = w B x, and Q^H B Q = I.
    """
    if b is not None and type != 1:
        raise UnsupportedError(f"type is {type}; superdc solves only type 1, A x = w B x")
    _note_few_columns(eigvals_only, subset_by_index, options)
    matrix = _as_matrix(a, lower, options)
    if b is not None:
        matrix = Matrix.pencil(matrix, _as_matrix(b, lower, options), **options)
    return _solve(matrix, eigvals_only, subset_by_index, subset_by_value, options)


def eigvalsh(a: Any, b: Any = None, lower: bool | None = None, **options: Any) -> RealArray:
    """The eigenvalues alone. Takes the arguments of `eigh`."""
    return eigh(a, b, lower=lower, eigvals_only=True, **options)


@overload
def eigh_tridiagonal(d: ArrayLike, e: ArrayLike, eigvals_only: Literal[False] = ..., select: str | int = ...,
                     select_range: Range = ..., check_finite: bool = ..., tol: float = ..., lapack_driver: str = ...,
                     **options: Any) -> Pairs: ...


@overload
def eigh_tridiagonal(d: ArrayLike, e: ArrayLike, eigvals_only: Literal[True], select: str | int = ...,
                     select_range: Range = ..., check_finite: bool = ..., tol: float = ..., lapack_driver: str = ...,
                     **options: Any) -> RealArray: ...


def eigh_tridiagonal(d: ArrayLike, e: ArrayLike, eigvals_only: bool = False, select: str | int = "a",
                     select_range: Range = None, check_finite: bool = True, tol: float = 0.0,
                     lapack_driver: str = "auto", **options: Any) -> Any:
    """For the diagonal d and subdiagonal e, which may be complex. As in SciPy, `tol` is an absolute error."""
    by_index, by_value = selection(select, select_range)
    if tol > 0:
        # The library's errors are within 10 tol |A|, and |A| is at most three times the largest entry.
        largest = max(float(np.abs(part).max(initial=0)) for part in (d, e))
        options["tol"] = tol / 30 / max(largest, tol)
    _note_few_columns(eigvals_only, by_index, options)
    return _solve(Matrix.tridiagonal(d, e, **options), eigvals_only, by_index, by_value, options)


@overload
def eig_banded(a_band: ArrayLike, lower: bool = ..., eigvals_only: Literal[False] = ..., overwrite_a_band: bool = ...,
               select: str | int = ..., select_range: Range = ..., max_ev: int = ..., check_finite: bool = ...,
               **options: Any) -> Pairs: ...


@overload
def eig_banded(a_band: ArrayLike, lower: bool = ..., *, eigvals_only: Literal[True], **options: Any) -> RealArray: ...


@overload
def eig_banded(a_band: ArrayLike, lower: bool, eigvals_only: bool, overwrite_a_band: bool = ...,
               select: str | int = ..., select_range: Range = ..., max_ev: int = ..., check_finite: bool = ...,
               **options: Any) -> Any: ...


def eig_banded(a_band: ArrayLike, lower: bool = False, eigvals_only: bool = False, overwrite_a_band: bool = False,
               select: str | int = "a", select_range: Range = None, max_ev: int = 0, check_finite: bool = True,
               **options: Any) -> Any:
    """For band storage: a_band[u + i - j, j] = A[i, j], or with `lower`, a_band[i - j, j] = A[i, j]."""
    by_index, by_value = selection(select, select_range)
    _note_few_columns(eigvals_only, by_index, options)
    return _solve(Matrix.banded(a_band, lower, **options), eigvals_only, by_index, by_value, options)
