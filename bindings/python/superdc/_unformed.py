"""Operators that stand where a user expects an array: each array idiom works, or names the remedy."""

import numbers
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import numpy as np
from numpy.typing import DTypeLike
from scipy.sparse.linalg import LinearOperator

from ._arrays import Array
from ._errors import OperatorWarning, OutOfMemoryError
from ._operators import Operator

REMEDY = "write `@` for a matrix product, or call `.toarray()` for an array"
# Iterating forms about this many entries at a time.
ENTRIES_AT_ONCE = 2**22


def covering_runs(indices: Array) -> list[range]:
    """Covers ascending indices. One wide call is far cheaper than many narrow ones, so small gaps are covered too."""
    if indices[-1] - indices[0] < 4 * indices.size:
        return [range(indices[0], indices[-1] + 1)]
    return [range(run[0], run[-1] + 1) for run in np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1)]


def _formed(x: Any) -> Any:
    return x.toarray() if isinstance(x, Unformed) else x


def _wrapped(result: Any) -> Any:
    return Combination(result) if isinstance(result, LinearOperator) else result


def _entrywise(function: Callable[..., Any], reflected: bool = False) -> Callable[..., Any]:
    def method(self: "Unformed", *others: Any) -> Any:
        operands = [self.toarray(), *map(_formed, others)]
        return function(*(reversed(operands) if reflected else operands))

    return method


class Unformed(Operator):
    """A subclass gives the products, and `_entries` if it has a better way to them than products."""

    def _entries(self, rows: Array, cols: Array) -> Array:
        """At these rows and columns, which ascend and do not repeat."""
        by_rows = len(rows) < len(cols)
        chosen = rows if by_rows else cols
        units = np.zeros((self.shape[0 if by_rows else 1], len(chosen)), self.dtype, "F")
        units[chosen, np.arange(len(chosen))] = 1
        return np.asarray(self._adjoint_times(units)[cols].conj().T if by_rows else self._times(units)[rows])

    def toarray(self) -> Array:
        """All entries, as an array."""
        try:
            return self._entries(np.arange(self.shape[0]), np.arange(self.shape[1]))
        except MemoryError as error:
            raise OutOfMemoryError(f"toarray() cannot hold all {self.shape[0]} by {self.shape[1]} entries; multiply "
                                   "with `@`, or take some columns") from error

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("the operator is kept factored, so an array of it is always a copy")
        return np.asarray(self.toarray(), dtype)

    def __getitem__(self, key: Any) -> Any:
        """Indexes as an array does, and forms little but the entries asked for."""
        keys = key if isinstance(key, tuple) else (key,)
        if len(keys) > 2 or any(k is None or (np.ndim(k) > 1 and np.asarray(k).dtype == bool) for k in keys):
            return self.toarray()[key]
        keys = tuple(slice(None) if k is Ellipsis else k for k in (*keys, slice(None), slice(None))[:2])
        chosen = [np.arange(length)[k] for length, k in zip(self.shape, keys)]
        wanted = [np.unique(indices) for indices in chosen]
        # Slices stay slices, so that the result has NumPy's shape and is no second copy.
        return self._entries(*wanted)[tuple(
            slice(None, None, np.sign(k.step or 1)) if isinstance(k, slice) else distinct.searchsorted(indices)
            for k, indices, distinct in zip(keys, chosen, wanted))]

    def __setitem__(self, key: Any, value: Any) -> NoReturn:
        raise TypeError("the operator is kept factored and cannot be changed; call `.toarray()` for an array")

    def __len__(self) -> int:
        return int(self.shape[0])

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Array]:
        step = max(1, ENTRIES_AT_ONCE // max(1, self.shape[1]))
        for first in range(0, len(self), step):
            yield from self[first:first + step]

    def __getattr__(self, name: str) -> Any:
        remedy = f"; use `.toarray().{name}`" if hasattr(np.ndarray, name) and not name.startswith("_") else ""
        raise AttributeError(f"{type(self).__name__} has no attribute {name!r}{remedy}")

    def _transpose(self) -> "Unformed":
        return Reflection(self, transposed=True, conjugated=False)

    def _adjoint(self) -> "Unformed":
        return Reflection(self, transposed=True, conjugated=True)

    def conj(self) -> "Unformed":
        """The complex conjugate, which is not formed either."""
        return Reflection(self, transposed=False, conjugated=True)

    conjugate = conj

    def dot(self, x: Any) -> Any:
        """The same as `@`."""
        return _wrapped(super().dot(x))

    def __matmul__(self, x: Any) -> Any:
        if np.isscalar(x):
            raise ValueError("`@` takes no scalar; write `*`")
        return self.dot(x)

    # As for any LinearOperator, `*` and `**` are matrix products. Programs may rely on that, so they only warn.
    def _as_product(self, spelled: str, product: Callable[[], Any]) -> Any:
        try:
            result = product()
        except ValueError as error:
            raise ValueError(f"{spelled} is a matrix product here, and fails ({error}); {REMEDY}") from error
        if result is NotImplemented:
            raise TypeError(f"{spelled} is not defined for an operator; {REMEDY}")
        warnings.warn(f"{spelled} is a matrix product here, not entrywise; {REMEDY}", OperatorWarning, stacklevel=3)
        return _wrapped(result)

    def __mul__(self, x: Any) -> Any:
        return self.dot(x) if np.isscalar(x) else self._as_product("`Q * x`", lambda: self.dot(x))

    def __rmul__(self, x: Any) -> Any:
        if np.isscalar(x):
            return self.dot(x)
        return self._as_product("`x * Q`", lambda: LinearOperator.__rmul__(self, x))

    def __pow__(self, power: Any) -> Any:
        return self._as_product("`Q ** p`", lambda: LinearOperator.__pow__(self, power))

    def __truediv__(self, x: Any) -> Any:
        return self.dot(1 / x) if isinstance(x, numbers.Complex) else self.toarray() / _formed(x)

    def __neg__(self) -> Any:
        return self.dot(-1)

    def __add__(self, x: Any) -> Any:
        return _wrapped(super().__add__(x)) if isinstance(x, LinearOperator) else self.toarray() + x

    def __sub__(self, x: Any) -> Any:
        return self + -x if isinstance(x, LinearOperator) else self.toarray() - x

    def __eq__(self, x: object) -> Any:
        return self.toarray() == x if isinstance(x, (np.ndarray, numbers.Number)) else self is x

    def __ne__(self, x: object) -> Any:
        return self.toarray() != x if isinstance(x, (np.ndarray, numbers.Number)) else self is not x

    __hash__ = Operator.__hash__
    __abs__ = _entrywise(np.abs)
    __radd__ = _entrywise(np.add, reflected=True)
    __rsub__ = _entrywise(np.subtract, reflected=True)
    __rtruediv__ = _entrywise(np.divide, reflected=True)
    __lt__, __le__ = _entrywise(np.less), _entrywise(np.less_equal)
    __gt__, __ge__ = _entrywise(np.greater), _entrywise(np.greater_equal)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:  # type: ignore
        # An array's own `@` and `*` arrive here too.
        if method == "__call__" and not keywords and ufunc is np.matmul:
            return self @ inputs[1] if inputs[0] is self else self.__rmatmul__(inputs[0])
        if method == "__call__" and not keywords and ufunc is np.multiply and inputs[0] is not self:
            return self.__rmul__(inputs[0][()] if np.ndim(inputs[0]) == 0 and hasattr(inputs[0], "ndim") else inputs[0])
        if any(isinstance(target, Unformed) for target in keywords.get("out", ())):
            self[...] = None
        return getattr(ufunc, method)(*map(_formed, inputs), **keywords)

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: dict[str, Any]) -> Any:
        if function is np.dot and not keywords and [np.ndim(x) in (1, 2) for x in arguments] == [True, True]:
            return np.asarray(arguments[0] @ arguments[1])
        if function in (np.shape, np.ndim, np.iscomplexobj, np.isrealobj, np.result_type):
            return function.__wrapped__(*arguments, **keywords)
        return function(*map(_all_formed, arguments), **{key: _all_formed(x) for key, x in keywords.items()})


def _all_formed(x: Any) -> Any:
    return type(x)(map(_all_formed, x)) if type(x) in (list, tuple) else _formed(x)


class Reflection(Unformed):
    """The transpose, the conjugate or the adjoint of another."""

    def __init__(self, of: Unformed, transposed: bool, conjugated: bool) -> None:
        self._of, self._transposed, self._conjugated = of, transposed, conjugated
        super().__init__(of.dtype, of.shape[::-1] if transposed else of.shape)

    def _product(self, x: Array, by_adjoint: bool) -> Array:
        multiply = self._of._adjoint_times if by_adjoint else self._of._times
        # What is left to do after the adjoint is a conjugation, or nothing.
        if self._transposed != self._conjugated and self.dtype.kind == "c":
            return np.asarray(multiply(np.conj(x)).conj())
        return np.asarray(multiply(x))

    def _times(self, x: Array) -> Array:
        return self._product(x, self._transposed)

    def _adjoint_times(self, x: Array) -> Array:
        return self._product(x, not self._transposed)

    def _entries(self, rows: Array, cols: Array) -> Array:
        block = self._of._entries(cols, rows).T if self._transposed else self._of._entries(rows, cols)
        return np.asarray(np.conjugate(block, out=block)) if self._conjugated else block


class Combination(Unformed):
    """A sum, product or multiple of operators."""

    def __init__(self, of: LinearOperator) -> None:
        self._of = of
        super().__init__(of.dtype, of.shape)

    def _times(self, x: Array) -> Array:
        return np.asarray(self._of.matmat(x))

    def _adjoint_times(self, x: Array) -> Array:
        return np.asarray(self._of.rmatmat(x))
