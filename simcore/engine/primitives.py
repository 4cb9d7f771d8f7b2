"""What the engine's source needs beyond plain Python.

`compiled/primitives.py` has a twin of each function here, which must give the very same result.
The decorators change nothing, and only tell the compiler how to treat a function.
"""

import ctypes
import math
from collections.abc import Callable
from typing import Any, Literal, TypeVar

import numpy as np

from simcore.engine.views import Records, named_record

_T = TypeVar("_T")
_F = TypeVar("_F", bound=Callable[..., Any])
Treatment = Literal["inlined", "merged", "called"]
TREATMENTS: dict[Callable[..., Any], Treatment] = {}


def inlined(function: _F) -> _F:
    """Compile a function into each of its callers."""
    TREATMENTS[function] = "inlined"
    return function


def merged(function: _F) -> _F:
    """Paste a large function into its one caller, so that Numba compiles it only there."""
    TREATMENTS[function] = "merged"
    return function


def called(function: _F) -> _F:
    """Compile a function that is too rarely needed to be worth inlining."""
    TREATMENTS[function] = "called"
    return function


def call(code: Any, state: Any, number: int) -> int:
    """Call a unit by its entry in `state.code`. Compiled, that entry is an address."""
    return code(state, number)  # type: ignore[no-any-return]


def either(condition: object, if_true: _T, if_false: _T) -> _T:
    """Compiled, it has no jump, which suits a condition as random as a coin."""
    return if_true if condition else if_false


def unsigned(number: int) -> int:
    """Compiled, it has 64 bits and no sign, so a lookup need not check for an index below 0."""
    return number


def signed(number: float) -> int:
    """Compiled, it has 64 bits and a sign, whatever it had before."""
    return int(number)


def fma(a: float, b: float, c: float) -> float:
    """a × b + c, rounded once."""
    product = a * b
    is_exact = a % 1 == 0 and b % 1 == 0 and abs(product) < 2**53
    if is_exact or not (a and b and math.isfinite(product + c)):
        return product + c
    (p, q), (r, s), (t, u) = a.as_integer_ratio(), b.as_integer_ratio(), c.as_integer_ratio()
    return (p * r * u + t * q * s) / (q * s * u)  # Python divides whole numbers exactly


def quotient(top: float, bottom: float) -> float:
    """top / bottom, which is infinite or NaN if that is a division by zero."""
    return top / bottom if bottom else top * math.copysign(math.inf, bottom)


def as_ratio(value: Any) -> tuple[float, float, float]:
    """A number, a numerator and a denominator, or a `Ratio`, as all three of its parts."""
    top, bottom, power = (
        (*value, 0)[: max(3, len(value))] if isinstance(value, tuple) else (value, 1, 0)
    )
    return top + 0.0, bottom + 0.0, power + 0.0


def copy_record(to: Any, source: Any) -> None:
    """Give one record the values of another of its type."""
    ctypes.memmove(ctypes.byref(to), ctypes.byref(source), ctypes.sizeof(to))


def record_at(words: Any, start: int, kind: np.dtype[np.void]) -> Any:
    """The numbers from that place on, as a record of that type for a master or a behaviour."""
    return named_record(kind).from_buffer(words, 8 * start)


def records_in(words: Any, count: int, kind: np.dtype[np.void]) -> Any:
    """The first numbers, as an array of that many records."""
    return Records(np.frombuffer(words, kind, count))


def raise_again() -> None:
    """In an `except`, let the error go on with its traceback. Compiled code can carry neither."""
    raise
