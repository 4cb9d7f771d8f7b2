"""The engine's arrays as plain Python reads them.

A view shares its array's memory, so compiled and plain code can take turns at one run. It gives
Python's own numbers, which are far quicker to work with than NumPy's.
"""

import ctypes
from collections.abc import Iterator
from functools import cache
from typing import Any, TypeVar

import numpy as np

from simcore.engine.bundles import Array, members_of

_B = TypeVar("_B")


def view_of(bundle: _B) -> _B:
    """A copy of a bundle that holds a view of each of its arrays and records."""
    values = {}
    shape: type = type(bundle)
    for name, (form, kind, _, _) in members_of(shape).items():
        value = getattr(bundle, name)
        if form == "bundle":
            value = view_of(value)
        elif form == "record":
            value = _structure(kind).from_buffer(value)
        elif form == "array" and kind.names:
            value = (_structure(kind) * len(value)).from_buffer(value)
        elif form == "array":
            value = memoryview(value)
        values[name] = value
    return type(bundle)(**values)


class _Named(ctypes.Structure):
    """A record that a user's code is given. It takes what Numba's does."""

    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        known = ", ".join(self._names()) or "none"
        raise AttributeError(f"it declares no key or number called {name!r} here, only {known}")

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name)

    def __setitem__(self, name: str, value: float) -> None:
        setattr(self, name, value)

    def __repr__(self) -> str:
        return f"({', '.join(f'{name}={self[name]}' for name in self._names())})"

    def _names(self) -> list[str]:
        return [name for name, *_ in self._fields_ if not name.startswith("_")]


@cache
def named_record(kind: np.dtype[np.void]) -> Any:
    """The class of a view of one record for a user's code."""
    return _structure(kind, _Named)


class Records:
    """An array of such records. As in Numba, a field's name gives that column."""

    __slots__ = ("_array", "_kind")

    def __init__(self, array: Array) -> None:
        self._array, self._kind = array, named_record(array.dtype)

    def __len__(self) -> int:
        return len(self._array)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            return self._array[index]
        if isinstance(index, slice | list | np.ndarray):
            return Records(self._array[index])
        return self._kind.from_buffer(self._array[index, None])

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(value, _Named):
            value = np.frombuffer(bytes(value), self._array.dtype)[0]
        self._array[index] = value._array if isinstance(value, Records) else value

    def __getattr__(self, name: str) -> Any:
        return getattr(self._array.view(np.recarray), name)

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return repr([*self])


@cache
def _structure(kind: np.dtype[Any], base: type = ctypes.Structure) -> Any:
    if not kind.names:
        return np.ctypeslib.as_ctypes_type(kind)
    fields = [(name, _structure(kind[name])) for name in kind.names]
    packing = {} if kind.isalignedstruct else {"_pack_": 1, "_layout_": "ms"}
    # With no slots, a misspelt name is an error, where it would be a new attribute.
    made = type("record", (base,), {"__slots__": (), **packing, "_fields_": fields})
    assert ctypes.sizeof(made) == kind.itemsize
    return made
