"""Round ends for an axis whose values have no fixed range."""

import math
from typing import NamedTuple

import numpy as np

from simcore.engine.state import Array

_LARGEST, _SMALLEST = 1e300, 1e-300


class Scale(NamedTuple):
    """The ends of an axis, from a round on."""

    round: int
    low: float
    high: float


def round_up(value: float) -> float:
    """The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that holds it. 0 stays 0."""
    if value <= 0:
        return 0.0
    value = min(max(value, _SMALLEST), _LARGEST)
    power = math.floor(math.log10(value))
    return next(end for times in (1, 2, 5, 10, 20) if (end := float(f"{times}e{power}")) >= value)


def growing_scales(first: int, lows: Array, highs: Array) -> list[Scale]:
    """Scales that hold 0 and every value so far, given each round's extremes from `first` on.

    They never shrink, so that bars do not jump to and fro.
    """
    below, above = np.fmax.accumulate(-lows), np.fmax.accumulate(highs)
    # A share gets the whole of 0 to 1 from the start. Only far smaller numbers get less.
    least = min(1.0, round_up(5 * float(max(below[-1], above[-1])))) or 1.0
    scales, at = [], 0
    while at < len(above):
        low, high = round_up(below[at]), max(least, round_up(above[at]))
        scales.append(Scale(first + at, -low or 0.0, high))
        outgrown = min(np.searchsorted(below, low, "right"), np.searchsorted(above, high, "right"))
        at = int(outgrown) if outgrown > at else len(above)
    return scales
