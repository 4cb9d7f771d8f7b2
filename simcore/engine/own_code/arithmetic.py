"""Arithmetic as compiled code does it, where Python's would give a user's code another result.

Numba multiplies out a whole power, and LLVM has shortcuts for some constants. Neither rounds as
Python does. Compiled, `math.log(0)` is −∞ and no error, and so is a rule's division by zero.
"""

import math
import operator
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

_MOST_MULTIPLIED = 0x10000
_MOST_DIGITS = 22  # whose power of ten a float holds exactly
_NUMPYS_NAMES = {"pow": "power", "acos": "arccos", "asin": "arcsin", "acosh": "arccosh"}


def _or_else(usual: Callable[..., Any], numpys: Callable[..., Any]) -> Callable[..., Any]:
    def either(*numbers: Any) -> Any:
        try:
            return usual(*numbers)
        except (ArithmeticError, ValueError):
            with np.errstate(all="ignore"):
                return numpys(*numbers).item()

    return either


_MATH = {
    name: _or_else(getattr(math, name), getattr(np, _NUMPYS_NAMES.get(name, name)))
    for name in "log log2 log10 log1p exp expm1 sqrt pow sinh cosh acos asin acosh".split()  # noqa: SIM905
}
_real_power = _MATH["pow"]


def power(base: Any, exponent: Any, constant: str = "") -> Any:
    """`constant` is `base` or `exponent` if the compiler would know that one."""
    if not all(isinstance(one, int | float) for one in (base, exponent)):
        return base**exponent
    if isinstance(exponent, int):
        return _whole_power(base, exponent)
    if constant == "exponent" and exponent in (2, -1):
        return _whole_power(float(base), int(exponent))
    if constant == "exponent" and exponent == 0.5:
        return _MATH["sqrt"](base)
    fraction, twos = math.frexp(base)
    if constant == "base" and fraction == 0.5 and abs((twos - 1) * exponent) < 1024:
        return math.exp2((twos - 1) * exponent)
    return _real_power(float(base), exponent)


def _whole_power(base: float, exponent: int) -> float:
    if abs(exponent) > _MOST_MULTIPLIED:
        return float(_real_power(float(base), exponent))
    if isinstance(base, int) and exponent < 0:
        return int(base**exponent)
    result: float = 1 if isinstance(base, int) else 1.0
    for bit in reversed(f"{abs(exponent):b}"):
        result *= base if bit == "1" else 1
        base *= base
    return 1.0 / result if exponent < 0 else result


def rounded(number: Any, digits: int | None = None) -> Any:
    """`round`, which compiled code does by scaling, where Python looks at the exact decimals."""
    if digits is None or not isinstance(number, float) or abs(digits) > _MOST_DIGITS:
        return round(number, digits)
    scale = _whole_power(10.0, abs(digits))
    scaled = number * scale if digits >= 0 else number / scale
    if not math.isfinite(scaled):
        return number
    whole = math.copysign(round(scaled), scaled)
    return whole / scale if digits >= 0 else whole * scale


_MATH["pow"] = lambda base, exponent: power(float(base), exponent)
_LENIENT = {id(getattr(math, name)): function for name, function in _MATH.items()}
_LENIENT[id(math)] = SimpleNamespace(**vars(math) | _MATH)  # type: ignore[assignment]

# By the names that `ast` has for the operators.
OPERATORS: dict[str, Callable[..., Any]] = {"Pow": power}
OF_A_RULE = OPERATORS | {
    "Div": _or_else(operator.truediv, np.true_divide),
    "FloorDiv": _or_else(operator.floordiv, np.floor_divide),
    "Mod": _or_else(operator.mod, np.mod),
}


def lenient(value: object) -> object:
    """The `math` module, or one of its functions, as compiled code has it. Others stay."""
    return _LENIENT.get(id(value), value)
