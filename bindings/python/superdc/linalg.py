"""Stand-ins for the Hermitian eigensolvers and the SVD of scipy.linalg: the same arguments, errors and plain arrays.

Change the import, and a program is ported. The arguments that name a LAPACK driver are checked as SciPy checks them.
Where that driver would find more digits, the small eigenvalues of a band are found again by slicing, and any other
matrix is left to SciPy. Input is never overwritten, and is always checked. The functions of `superdc` itself keep Q
factored, take sparse matrices and accept the library's options.
"""

import contextlib
import functools
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse
from numpy.linalg import LinAlgError
from numpy.typing import ArrayLike
from scipy.linalg import eigh as scipys_eigh
from scipy.linalg import svd as scipys_svd

from . import _digits
from ._arrays import Array
from ._errors import ArgumentError
from ._general import General
from ._matrix import Matrix, square_order
from ._scipy_style import Range, selection
from ._stack import solve_stack

__all__ = ["LinAlgError", "eig_banded", "eigh", "eigh_tridiagonal", "eigvals_banded", "eigvalsh",
           "eigvalsh_tridiagonal", "svd", "svdvals"]

STANDARD_DRIVERS = ("ev", "evd", "evr", "evx")
GENERALISED_DRIVERS = ("gv", "gvd", "gvx")
TRIDIAGONAL_DRIVERS = ("auto", "stemr", "sterf", "stebz", "stev", "stevd")
SUBSET_DRIVERS = (None, "evr", "evx", "gvx", "auto", "stemr", "stebz")
# These find all eigenvectors by the QR iteration, which often gets the tiny entries of the first or last row right.
QR_DRIVERS = ("ev", "evx", "gv", "gvx")
# These find the eigenvectors of a graded tridiagonal matrix as accurately as its relative gaps allow.
RELATIVE_DRIVERS = ("stemr", "stebz")
# The entries of Q are always formed.
EXPLICIT: dict[str, Any] = {"eigenvectors": "explicit"}
# Up to these orders one matrix, and a stack, go to the library in one call. Beyond, that saves less than it costs to
# solve a graded matrix twice. The first is also the limit for finding a part of a spectrum with the whole.
SMALL_ORDER, STACKED_ORDER = 64, 512
# With fewer rows or columns an SVD is left to SciPy, which is then as fast.
LEAST_SVD_ORDER = 256


def _array(x: ArrayLike) -> Array:
    if type(x) is np.ndarray and x.dtype.kind in "biufc":
        return x
    if scipy.sparse.issparse(x):
        raise ArgumentError("superdc.linalg takes no sparse matrices, as scipy.linalg takes none; superdc.eigh does")
    if isinstance(x, np.ma.MaskedArray):
        raise ArgumentError("masked arrays are not supported")
    array = np.asarray(x)
    if array.dtype.kind not in "biufc":
        raise ArgumentError(f"arrays of {array.dtype} are not supported")
    return array


def _result_type(*arrays: Array) -> "np.dtype[Any]":
    """That of the LAPACK routine which SciPy would call."""
    if len(arrays) == 1 and arrays[0].dtype.char in "fdFD" and arrays[0].dtype.isnative:
        return arrays[0].dtype
    return np.dtype(scipy.linalg.get_lapack_funcs("gesv", arrays).dtype)


def _require_finite(array: Array) -> None:
    """SciPy looks at the triangle that is not read, too."""
    if np.count_nonzero(np.isfinite(array)) < array.size:
        raise ArgumentError("array must not contain infs or NaNs")


def _over_batch(solve: Callable[..., Any], arrays: Sequence[Array], dimensions: int) -> Any:
    """Axes before the last `dimensions` number separate problems, and are broadcast."""
    batch = np.broadcast_shapes(*(x.shape[:-dimensions] for x in arrays))
    if not batch:
        return solve(*arrays)
    spread = [np.broadcast_to(x, batch + x.shape[-dimensions:]) for x in arrays]
    results = [solve(*(x[at] for x in spread)) for at in np.ndindex(*batch)]
    if not results:
        raise ArgumentError("the batch is empty")

    def stacked(parts: Sequence[Array]) -> Array:
        return np.stack(parts).reshape(batch + parts[0].shape)

    return tuple(map(stacked, zip(*results))) if isinstance(results[0], tuple) else stacked(results)


def _check_driver(driver: str | None, known: Sequence[str | None], by_index: Range, by_value: Range) -> None:
    if driver not in known:
        raise ArgumentError(f"the driver is {driver!r}; for this problem it must be one of {known}")
    if driver not in SUBSET_DRIVERS and (by_index is not None or by_value is not None):
        raise ArgumentError(f"the driver {driver!r} cannot select eigenvalues")


def _indices(by_index: Range, n: int) -> range | None:
    if by_index is None or n == 0:
        return None
    first, last = map(int, by_index)
    if not 0 <= first <= last < n:
        raise ArgumentError(f"the range of indices is ({first}, {last}); it must ascend within 0 to {n - 1}")
    return range(first, last + 1)


class _LeftToScipy(Exception):
    """SciPy's driver may find digits that superdc does not."""


def _solve(a: Matrix, eigvals_only: bool, by_index: Range, by_value: Range, dtype: "np.dtype[Any]",
           grading: Callable[[], float], finish: Callable[[Array], Array] = np.asarray, driver: str = "auto") -> Any:
    """`grading` is called only if the result depends on it."""
    indices = _indices(by_index, a.shape[0])
    interval = None if by_value is None else (by_value[0], by_value[1])
    is_whole = a.shape[0] == 0 or (interval is None and indices in (None, range(a.shape[0])))
    may_slice = not is_whole or (driver in RELATIVE_DRIVERS and not eigvals_only)
    method = "slice" if may_slice and grading() > _digits.GRADED else "auto"
    found = None if eigvals_only else a.eig(interval, indices=indices, method=method, **EXPLICIT)
    w = a.eigvals(interval, indices=indices, method=method) if found is None else found.w
    if is_whole and method == "auto" and _digits.has_small_values(w):
        w = _digits.with_small_values_sliced(a, w, grading())
    w = w.astype(np.finfo(dtype).dtype, copy=False)
    return w if found is None else (w, finish(found.Q.toarray()).astype(dtype, copy=False))


def _array_grading(given: Sequence[Array], lower: bool, kind: int) -> float:
    """The grading that slicing can make up for. Raises _LeftToScipy for any other."""
    grading = max(float(_digits.array_grading(x, lower)) for x in given)
    if kind == 1 and all(_digits.is_narrow(x, lower) for x in given):
        return grading
    if grading > _digits.GRADED:
        raise _LeftToScipy
    return 0


def _solve_by_scipy(given: Sequence[Array], dtype: "np.dtype[Any]", **arguments: Any) -> Any:
    found = scipys_eigh(*(x.astype(np.result_type(dtype, np.float64)) for x in given), check_finite=False, **arguments)
    real = np.finfo(dtype).dtype
    return (found[0].astype(real), found[1].astype(dtype)) if isinstance(found, tuple) else found.astype(real)


def _solve_product(a: Array, b: Array, lower: bool, kind: int, solve: Callable[..., Any]) -> Any:
    """A B x = w x (kind 2) and B A x = w x (kind 3), by way of L^H A L for B = L L^H."""
    wide = np.result_type(a, b, np.float64)
    factor = scipy.linalg.cholesky((b if lower else b.conj().T).astype(wide), lower=True)
    half = np.tril(a if lower else a.conj().T, -1).astype(wide)
    reduced = factor.conj().T @ (half + half.conj().T + np.diag(a.diagonal().real)) @ factor

    def finish(y: Array) -> Array:
        return np.asarray(factor @ y if kind == 3 else scipy.linalg.solve_triangular(factor, y, "C", lower=True))

    return solve(Matrix.dense(reduced, True, **EXPLICIT), finish=finish)


def _suits_one_call(a: Array, is_whole: bool) -> bool:
    limit = STACKED_ORDER if a.ndim > 2 and is_whole else SMALL_ORDER
    return a.ndim >= 2 and a.size > 0 and a.shape[-2] == a.shape[-1] <= limit


def _solve_in_one_call(a: Array, lower: bool, eigvals_only: bool, by_index: Range, one: Callable[[Array], Any]) -> Any:
    """`one` solves again each matrix that may have more digits to give."""
    indices, dtype = _indices(by_index, a.shape[-1]), _result_type(a)
    w, q, doubtful = solve_stack(a, lower, not eigvals_only)
    if indices is not None:
        part = slice(indices.start, indices.stop)
        w, q = w[..., part].copy(), None if q is None else q[..., part].copy("K")
    if dtype.char in "fF":
        w, q = w.astype(np.float32), None if q is None else q.astype(dtype)
    for number in doubtful:
        at = np.unravel_index(number, a.shape[:-2])
        if q is None:
            w[at] = one(a[at])
        else:
            w[at], q[at] = one(a[at])
    return w if q is None else (w, q)


def eigh(a: ArrayLike, b: ArrayLike | None = None, lower: bool = True, eigvals_only: bool = False,
         overwrite_a: bool = False, overwrite_b: bool = False, *, type: int = 1, check_finite: bool = True,
         subset_by_index: Range = None, subset_by_value: Range = None, driver: str | None = None,
         turbo: bool = False, eigvals: Range = None) -> Any:
    """As scipy.linalg.eigh. The last two arguments are those that SciPy had before version 1.14."""
    for old, new, is_given in (("turbo", "driver", turbo), ("eigvals", "subset_by_index", eigvals is not None)):
        if is_given:
            warnings.warn(f"Keyword argument '{old}' is deprecated; use '{new}'", DeprecationWarning, stacklevel=2)
    subset_by_index = eigvals if subset_by_index is None else subset_by_index
    _check_driver(driver, (None, *(STANDARD_DRIVERS if b is None else GENERALISED_DRIVERS)), subset_by_index,
                  subset_by_value)
    if b is not None and type not in (1, 2, 3):
        raise ArgumentError(f"type is {type}; it must be 1, 2 or 3")
    if subset_by_index is not None and subset_by_value is not None:
        raise ArgumentError("eigenvalues can be selected by index or by value, not both")
    if subset_by_value is not None and not subset_by_value[0] < subset_by_value[1]:
        raise ArgumentError(f"the range of values is {subset_by_value}; it must ascend")

    def one(*given: Array) -> Any:
        n = square_order(given[0].shape)
        if given[-1].shape != (n, n):
            raise ArgumentError(f"b has shape {given[-1].shape}; it must be {(n, n)}")
        _indices(subset_by_index, n)
        dtype, kind = _result_type(*given), type if len(given) == 2 else 1
        solve = functools.partial(_solve, eigvals_only=eigvals_only, by_index=subset_by_index, by_value=subset_by_value,
                                  dtype=dtype, grading=lambda: _array_grading(given, lower, kind))
        with contextlib.suppress(_LeftToScipy):
            # Where the diagonal shows it, this saves a solve in vain, and that solve's warning.
            if _digits.spread(abs(given[0].diagonal())) > _digits.GRADED:
                _array_grading(given, lower, kind)
            if kind != 1 and n > 0:
                found = _solve_product(given[0], given[1], lower, kind, solve)
            else:
                matrices = [Matrix.dense(x, bool(lower), **EXPLICIT) for x in given]
                found = solve(matrices[0] if len(given) == 1 else Matrix.pencil(*matrices, **EXPLICIT))
            by_qr = not eigvals_only and driver in QR_DRIVERS and found[1].shape == (n, n)
            if not by_qr or not _digits.has_tails(found[1]):
                return found
            if len(given) == 1 and _digits.half_bandwidth(given[0], lower) <= 1:
                return found
        return _solve_by_scipy(given, dtype, lower=lower, eigvals_only=eigvals_only, type=kind, driver=driver,
                               subset_by_index=subset_by_index, subset_by_value=subset_by_value)

    arrays = [_array(a)] if b is None else [_array(a), _array(b)]
    for array in arrays if check_finite else ():
        _require_finite(array)
    is_plain = b is None and subset_by_value is None and (eigvals_only or driver not in QR_DRIVERS)
    if is_plain and _suits_one_call(arrays[0], subset_by_index is None):
        return _solve_in_one_call(arrays[0], bool(lower), eigvals_only, subset_by_index, one)
    return _over_batch(one, arrays, 2)


def eigvalsh(a: ArrayLike, b: ArrayLike | None = None, lower: bool = True, overwrite_a: bool = False,
             overwrite_b: bool = False, *, type: int = 1, check_finite: bool = True, subset_by_index: Range = None,
             subset_by_value: Range = None, driver: str | None = None, turbo: bool = False,
             eigvals: Range = None) -> Any:
    """As scipy.linalg.eigvalsh."""
    return eigh(a, b, lower=lower, eigvals_only=True, type=type, check_finite=check_finite,
                subset_by_index=subset_by_index, subset_by_value=subset_by_value, driver=driver, turbo=turbo,
                eigvals=eigvals)


def eigh_tridiagonal(d: ArrayLike, e: ArrayLike, eigvals_only: bool = False, select: str | int = "a",
                     select_range: Range = None, check_finite: bool = True, tol: float = 0.0,
                     lapack_driver: str = "auto") -> Any:
    """As scipy.linalg.eigh_tridiagonal. The result is at least as accurate as any `tol` asks."""
    arrays = [_array(d), _array(e)]
    if any(np.iscomplexobj(x) for x in arrays):
        raise TypeError("d and e must be real; superdc.eigh_tridiagonal takes a complex e")
    if not isinstance(lapack_driver, str):
        raise TypeError("lapack_driver must be a string")
    by_index, by_value = selection(select, select_range)
    known = [name for name in TRIDIAGONAL_DRIVERS if eigvals_only or name != "sterf"]
    _check_driver(lapack_driver, known, by_index, by_value)

    def one(*both: Array) -> Any:
        # A tolerance under rounding errors asks bisection for every digit, as the steepest grading would.
        def grading() -> float:
            is_strict = 0 < tol < np.finfo(float).eps * max(abs(x).max(initial=0) for x in both)
            return np.inf if is_strict else _digits.band_grading(both)

        return _solve(Matrix.tridiagonal(*both), eigvals_only, by_index, by_value, _result_type(*both), grading,
                      driver=lapack_driver)

    return _over_batch(one, arrays, 1)


def eigvalsh_tridiagonal(d: ArrayLike, e: ArrayLike, select: str | int = "a", select_range: Range = None,
                         check_finite: bool = True, tol: float = 0.0, lapack_driver: str = "auto") -> Any:
    """As scipy.linalg.eigvalsh_tridiagonal."""
    return eigh_tridiagonal(d, e, True, select, select_range, check_finite, tol, lapack_driver)


def eig_banded(a_band: ArrayLike, lower: bool = False, eigvals_only: bool = False, overwrite_a_band: bool = False,
               select: str | int = "a", select_range: Range = None, max_ev: int = 0, check_finite: bool = True) -> Any:
    """As scipy.linalg.eig_banded."""
    by_index, by_value = selection(select, select_range)

    def one(band: Array) -> Any:
        matrix = Matrix.banded(np.empty((1, 0)) if band.ndim == 2 and band.size == 0 else band, lower)

        def grading() -> float:
            n = matrix.shape[0]
            return _digits.band_grading([band[k, :n - k] if lower else band[-1 - k, k:]
                                         for k in range(min(len(band), n))])

        return _solve(matrix, eigvals_only, by_index, by_value, _result_type(band), grading)

    return _over_batch(one, [_array(a_band)], 2)


def eigvals_banded(a_band: ArrayLike, lower: bool = False, overwrite_a_band: bool = False, select: str | int = "a",
                   select_range: Range = None, check_finite: bool = True) -> Any:
    """As scipy.linalg.eigvals_banded."""
    return eig_banded(a_band, lower, True, select=select, select_range=select_range)


def _completed(thin: Array) -> Array:
    """Orthonormal columns, and after them a basis of all that is orthogonal to them."""
    if thin.shape[0] == thin.shape[1]:
        return thin
    full: Array = scipy.linalg.qr(thin, check_finite=False)[0]
    full[:, :thin.shape[1]] = thin
    return full


def svd(a: ArrayLike, full_matrices: bool = True, compute_uv: bool = True, overwrite_a: bool = False,
        check_finite: bool = True, lapack_driver: str = "gesdd") -> Any:
    """As scipy.linalg.svd."""
    if not isinstance(lapack_driver, str):
        raise TypeError("lapack_driver must be a string")
    _check_driver(lapack_driver, ("gesdd", "gesvd"), None, None)

    def one(given: Array) -> Any:
        if given.ndim != 2:
            raise ArgumentError(f"a has shape {given.shape}; it must be a matrix")
        if given.size == 0:  # which older releases of SciPy refuse
            kind = _result_type(given)
            s = np.empty(0, np.finfo(kind).dtype)
            if not compute_uv:
                return s
            u, v = (np.eye(rows, rows if full_matrices else 0, dtype=kind) for rows in given.shape)
            return u, s, v.T
        # SciPy knows whether its LAPACK's integers can index so large a square.
        is_huge = full_matrices and compute_uv and max(given.shape) ** 2 >= 2 ** 31
        if is_huge or min(given.shape) < LEAST_SVD_ORDER or _digits.has_graded_lines(given):
            _require_finite(given)
            return scipys_svd(given, full_matrices, compute_uv, check_finite=False, lapack_driver=lapack_driver)
        dtype = _result_type(given)
        # The transpose of a row-major array needs no copy.
        is_turned = not given.flags.f_contiguous
        matrix = General.dense(given.T if is_turned else given, **EXPLICIT)
        if not compute_uv:
            return matrix.svdvals().astype(np.finfo(dtype).dtype, copy=False)
        found = matrix.svd(**EXPLICIT)
        u, v = (_completed(side.toarray()) if full_matrices else side.toarray() for side in (found.U, found.V))
        np.conjugate(v, out=v)
        u, vh = (v, u.T) if is_turned else (u, v.T)
        return u.astype(dtype, copy=False), found.s.astype(np.finfo(dtype).dtype), vh.astype(dtype, copy=False)

    return _over_batch(one, [_array(a)], 2)


def svdvals(a: ArrayLike, overwrite_a: bool = False, check_finite: bool = True) -> Any:
    """As scipy.linalg.svdvals."""
    return svd(a, compute_uv=False)
