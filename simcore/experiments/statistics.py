"""Means with 95% intervals, and differences paired by seed."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from simcore.engine.state import Array
from simcore.measures import MEASURES
from simcore.wording.vocabulary import CONSENSUS, TRUTH, Vocabulary

_TINY = 1e-9
_Z = 1.959964  # standard deviations that hold 95% of a normal distribution


class Estimate(NamedTuple):
    """The mean of `runs` values, with its 95% interval from `low` to `high`.

    `sd` is their standard deviation. Whatever cannot be known from so few values is NaN.
    """

    mean: float
    low: float
    high: float
    sd: float
    runs: int

    def __str__(self) -> str:
        margin = (self.high - self.low) / 2
        if not margin > _TINY:
            return exact(self.mean) if self.mean.is_integer() else figure(self.mean)
        places = min(_places(margin, 2), max(_places(margin, 1), _places(self.mean or margin, 3)))
        return f"{self.mean:,.{places}f} ± {margin:,.{places}f}".replace("-", "−")

    def to_dict(self) -> dict[str, float | None]:
        """Its fields, with None in place of NaN so that JSON can hold them."""
        return {name: None if math.isnan(one) else one for name, one in self._asdict().items()}


NO_ESTIMATE = Estimate(math.nan, math.nan, math.nan, math.nan, 0)


class Difference(NamedTuple):
    """The first setting's measure minus the second's, over the seeds that both played.

    `left_out` counts the seeds that have no value because one of the two never converged.
    """

    measure: str
    first: str
    second: str
    estimate: Estimate
    left_out: int  # seeds in which one of them never converged

    @property
    def is_clear(self) -> bool:
        """Whether the interval excludes zero."""
        return self.estimate.low > 0 or self.estimate.high < 0

    @property
    def sentence(self) -> str:
        """The finding in plain words."""
        return self._told(TRUTH)

    def _told(self, say: Vocabulary) -> str:
        mean, low, high, _, runs = self.estimate
        measure = MEASURES[self.measure]
        unit, pair = (
            say(measure.unit),
            f"{mid_sentence(self.first)} and {mid_sentence(self.second)}",
        )
        if runs < 2:
            text = f"Too few runs to compare {pair} in {unit}."
        elif not self.is_clear:
            interval = f"95% interval {figure(low)} to {figure(high)}"
            detail = "the same on every seed" if low == high else interval
            text = f"There is no clear difference in {unit} between {pair} ({detail})."
        else:
            first_wins = (mean < 0) == (measure.better == "lower")
            better, worse = (self.first, self.second) if first_wins else (self.second, self.first)
            size, (least, most) = figure(abs(mean)), map(figure, sorted([abs(low), abs(high)]))
            gain = measure.gain.format(size=size, unit=unit)
            text = (
                f"{better} {gain} than {mid_sentence(worse)} on average "
                f"(95% interval {least} to {most})."
            )
        if self.left_out:
            seeds = f"{self.left_out:,} of {self.left_out + runs:,} seeds"
            text += f" This leaves out {seeds}, where one of them never converged."
        return text


class ConsensusDifference(Difference):
    """One whose truth is only a consensus. That is no field, since programs unpack the tuple."""

    @property
    def sentence(self) -> str:
        """The finding in plain words."""
        return self._told(CONSENSUS)


def estimate(values: Array) -> Estimate:
    """Of the values that are not NaN; `runs` says how many those were."""
    known = values[~np.isnan(values)]
    runs = len(known)
    if runs < 2:
        return Estimate(float(known[0]) if runs else math.nan, math.nan, math.nan, math.nan, runs)
    mean = float(known.mean())
    sd = math.sqrt(float(np.square(known - mean).sum()) / (runs - 1))
    margin = float(stdtrit(runs - 1, 0.975)) * sd / math.sqrt(runs)
    return Estimate(mean, mean - margin, mean + margin, sd, runs)


def estimate_share(shares: Array) -> Estimate:
    """Of a share of each run's tasks, with an interval that stays within 0 and 1."""
    found = estimate(shares)
    return found._replace(low=max(found.low, 0.0), high=min(found.high, 1.0))


def share_of(happened: Array) -> Estimate:
    """How often it happened, with Wilson's interval, which is honest about never and always."""
    runs, share = len(happened), float(happened.mean())
    weight = _Z**2 / runs
    middle = (share + weight / 2) / (1 + weight)
    margin = math.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    low, high = min(share, max(0.0, middle - margin)), max(share, min(1.0, middle + margin))
    return Estimate(share, low, high, estimate(happened.astype(float)).sd, runs)


def mid_sentence(label: str) -> str:
    """A setting's label where it does not begin a sentence, as in `than the paper's master`."""
    if label.startswith("The "):
        return f"the {label[4:]}"
    return f"the {label}" if label.partition(" with ")[0].endswith("BOINC rule") else label


def figure(number: float) -> str:
    """About three significant digits, never in scientific notation."""
    if math.isnan(number):
        return "–"
    if abs(number) < _TINY:
        return "0"
    return f"{number:,.{_places(number, 3)}f}".replace("-", "−")


def _places(number: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(abs(number))))


def exact(number: float) -> str:
    """One run's count or cost, in full."""
    return f"{number:,.2f}".removesuffix(".00").replace("-", "−")


def percent(share: float) -> str:
    """A share as a percentage."""
    text = figure(100 * share)
    return (text.rstrip("0").rstrip(".") if "." in text else text) + "%"


def share_text(share: Estimate) -> str:
    """Such as `12% (8 to 17%)`."""
    if not share.low < share.high:
        return percent(share.mean)
    for digits in (2, 3):  # Two could leave the mean outside its own interval.
        low, high = (float(f"{max(end, 0):.{digits}g}") for end in (share.low, share.high))
        if low <= share.mean <= high:
            break
    return f"{percent(share.mean)} ({percent(round(low, 6))[:-1]} to {percent(high)})"
