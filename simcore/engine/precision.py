"""Arithmetic in which equal reputations tie and tiny ones never round to zero.

A power of ε is held as a float plus its rounding error, times SHRINK ** depth. A reputation is
then rounded only once, so two that are equal as fractions are equal as floats.
"""

import math

from simcore.engine.primitives import called, fma, inlined

SHRINK_BITS = 256
_SHRINK = 2.0**-SHRINK_BITS
_LOWEST_EXPONENT = -1000


@inlined
def _keep_large(value: float, error: float, depth: int) -> tuple[float, float, int]:
    while 0 < value < _SHRINK:
        value, error, depth = value / _SHRINK, error / _SHRINK, depth + 1
    return value, error, depth


@inlined
def _times(a: tuple[float, float, int], b: tuple[float, float, int]) -> tuple[float, float, int]:
    product = a[0] * b[0]
    error = fma(a[0], b[0], -product) + (a[0] * b[1] + a[1] * b[0])
    value = product + error
    return _keep_large(value, error - (value - product), a[2] + b[2])


@called
def times_power(
    numerator: float, base: float, base_error: float, power: int
) -> tuple[float, float, int]:
    """numerator × base ** power, as (value, error, depth)."""
    result, square = (numerator, 0.0, 0), _keep_large(base, base_error, 0)
    while power:
        if power & 1:
            result = _times(result, square)
        square = _times(square, square)
        power >>= 1
    return result


@inlined
def ratio(numerator: float, numerator_error: float, factor: float, denominator: float) -> float:
    """(numerator + numerator_error) × factor / denominator, rounded once."""
    product = numerator * factor
    quotient = product / denominator
    error = fma(numerator, factor, -product) + numerator_error * factor
    if error == 0:
        return quotient
    return float(quotient + (fma(-quotient, denominator, product) + error) / denominator)


@inlined
def shrunk(value: float, depth: int) -> float:
    """value × SHRINK ** depth, which may underflow to zero."""
    return value if depth == 0 else math.ldexp(value, -SHRINK_BITS * min(depth, 8))


@inlined
def sort_key(value: float, depth: int) -> float:
    """Orders like value × SHRINK ** depth. Too small for a float, it turns negative."""
    if depth == 0:
        return value
    fraction, exponent = math.frexp(value)
    exponent -= SHRINK_BITS * depth
    return math.ldexp(fraction, exponent) if exponent > _LOWEST_EXPONENT else exponent + fraction
