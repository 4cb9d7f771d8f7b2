"""A *bundle* is a dataclass of arrays, single records, whole numbers and further bundles.

Compiled code gets one as a single pointer to a table of words. Handing each function some forty
arrays instead would double the time that compiling takes.
"""

from dataclasses import is_dataclass
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, TypeAlias, get_args, get_type_hints

import numpy as np
from numpy.typing import NDArray

Record: TypeAlias = Any  # one element of a structured array; the engine reads its attributes
Array: TypeAlias = NDArray[Any]
Floats = Annotated[Array, np.float64]
Wholes = Annotated[Array, np.int64]
Ids = Annotated[Array, np.uint32]
Places = Annotated[Array, np.int32]


class Member(NamedTuple):
    """One field. A record is held as an array of one, and an array as its address and length."""

    form: Literal["array", "record", "number", "bundle"]
    kind: Any  # a NumPy type, or the bundle's class
    start: int  # in the table of words
    stop: int


def record(align: bool = True, **names_by_type: str) -> np.dtype[np.void]:
    """A record type, from the names of its fields of each NumPy type."""
    fields = [(name, kind) for kind, names in names_by_type.items() for name in names.split()]
    return np.dtype(fields, align=align)


@cache
def members_of(bundle: type) -> dict[str, Member]:
    """By name. An array or a record is annotated with its NumPy type."""
    members, start = {}, 0
    for name, hint in get_type_hints(bundle, include_extras=True).items():
        if isinstance(hint, type) and is_dataclass(hint):
            size = [*members_of(hint).values()][-1].stop
            members[name] = Member("bundle", hint, start, start + size)
        elif hint in (int, bool):
            members[name] = Member("number", hint, start, start + 1)
        else:
            base, kind = get_args(hint)
            members[name] = Member(
                "record" if base is Record else "array", np.dtype(kind), start, start + 2
            )
        start = members[name].stop
    return members


def words_of(bundle: Any) -> list[int]:
    """Its table, which is good for as long as the bundle's arrays live."""
    words = []
    shape: type = type(bundle)
    for name, (form, kind, _, _) in members_of(shape).items():
        value = getattr(bundle, name)
        if form == "bundle":
            words += words_of(value)
        elif form == "number":
            words.append(int(value))
        elif not len(value):  # as half of them are, and finding an address is slow
            words += 0, 0
        else:
            assert value.dtype == kind and value.ndim == 1 and value.flags.c_contiguous, name
            words += value.ctypes.data, len(value)
    return words
