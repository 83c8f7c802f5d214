"""From the numbers and points that a user gives, one or many, to the rows that C++ takes."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidModel

Array = NDArray[np.float64]
Values = Any
"""A float if one thing was asked about, and an array if many were."""

# Plain numbers take a short way round NumPy, which would be a tenth of a small analysis.
_PLAIN = frozenset((float, int))
_LARGEST_WHOLE = 2**53
_MUTABLE = (np.ndarray, list)
_NO_COLUMNS = np.empty((1, 0))


def floats(given: object, name: str) -> Array:
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O" and all(hasattr(x, "__float__") for x in array.flat):
            array = array.astype(np.float64)
    except (ValueError, OverflowError) as error:
        raise InvalidModel(f"{name} is no array of numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} is {brief(given)}; give real numbers")
    if np.ma.is_masked(given):  # type: ignore[no-untyped-call,unused-ignore]
        raise InvalidModel(f"{name} has masked entries; fill them or leave them out")
    return array.astype(np.float64, copy=False)


def number(given: Any, name: str) -> float:
    if type(given) is float or (type(given) is int and abs(given) < _LARGEST_WHOLE):
        return float(given)
    array = floats(given, name)
    if array.ndim != 0:
        raise TypeError(f"{name} is {brief(given)}; give one number")
    return float(array)


def count(given: Any, name: str) -> int:
    """A whole number, which the library checks further."""
    try:
        whole = operator.index(given)
    except TypeError:
        raise TypeError(f"{name} is {brief(given)}; give a whole number") from None
    if not 0 <= whole < 2**31:
        raise InvalidModel(f"{name} is {whole}; give a count from 0 to {2**31 - 1}")
    return whole


def flat(given: object, name: str) -> tuple[list[float], bool]:
    """The numbers, and whether they were given as many."""
    array = floats(given, name)
    if array.ndim > 1:
        raise InvalidModel(f"{name} has the shape {array.shape}; give one number or a flat array")
    return array.reshape(-1).tolist(), array.ndim == 1


def point_list(given: ArrayLike, size: int, name: str) -> Array:
    array = floats(given, name)
    if array.ndim != 2 or array.shape[1] != size:
        raise InvalidModel(f"{name} have the shape {array.shape}; give rows of {size} coordinates")
    return np.ascontiguousarray(array)


class Rows:
    """Columns side by side. Each is one number or point, which all rows get, or an array of them.

    The keywords name them in messages.
    """

    def __init__(self, wanted: int | None = None) -> None:
        self._columns: list[Any] = []
        self._count = wanted
        self.is_many = False

    def numbers(self, **named: object) -> Rows:
        for name, given in named.items():
            if type(given) is float or (type(given) is int and abs(given) < _LARGEST_WHOLE):
                self._columns.append(given)
            else:
                self._add(floats(given, name)[..., None], name)
        return self

    def points(self, size: int, **named: Any) -> Rows:
        for name, given in named.items():
            is_plain = type(given) is tuple and _PLAIN.issuperset(map(type, given))
            if is_plain and len(given) == size:
                self._columns.extend(given)
                continue
            array = floats(given, name)
            if array.shape[-1:] != (size,):
                raise InvalidModel(f"{name} is {brief(given)}; give {size} coordinates")
            self._add(array, name)
        return self

    def _add(self, array: Array, name: str) -> None:
        if array.ndim > 2:
            raise InvalidModel(f"{name} has too many dimensions; give a flat list of them")
        if array.ndim == 2:
            if self._count not in (None, len(array)):
                wanted = "one" if self._count == 1 else f"{self._count}, or one"
                raise InvalidModel(f"there are {len(array)} of {name}; give {wanted}")
            self._count = len(array)
            self.is_many = True
        self._columns.extend(array.T)

    def array(self) -> Array:
        length = 1 if self._count is None else self._count
        if length == 1 and not self.is_many:
            return np.array(self._columns, np.float64, ndmin=2) if self._columns else _NO_COLUMNS
        rows = np.empty((length, len(self._columns)))
        for i, column in enumerate(self._columns):
            rows[:, i] = column
        return rows


def brief(value: object) -> str:
    """A `repr` in which a long array is only its shape."""
    longest = 6
    if isinstance(value, np.ndarray):
        return repr(value.tolist()) if value.size <= longest else f"<array {value.shape}>"
    if isinstance(value, (list, tuple)) and len(value) > longest:
        return f"<{len(value)} items>"
    return repr(value)


class Described:
    """Keeps its arguments as attributes that cannot be changed, and shows them as the call."""

    def _describe(self, **arguments: object) -> None:
        self.__dict__.update(arguments)
        for name, value in arguments.items():
            if isinstance(value, _MUTABLE):
                self.__dict__[name] = value.copy()

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a {type(self).__name__} cannot be changed; make a new one")
        self.__dict__[name] = value

    def __repr__(self) -> str:
        shown = (
            item for item in self.__dict__.items() if item[0][0] != "_" and item[1] is not None
        )
        return f"{type(self).__name__}({', '.join(f'{k}={brief(v)}' for k, v in shown)})"
