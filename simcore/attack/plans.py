"""The plans that a search may try: the range of each key, and how to draw and to vary a plan."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

Plan = dict[str, float]  # a group's `count`, and then its behaviour's keys
_KEEPS_ITS_DEFAULT = 0.45  # in a plan that is drawn, since few keys matter to any one master
_DECADES = 2  # below the width of a range, down to which a fraction is drawn
_LONGEST_STEP = 0.8  # in the logarithm of a value


class Range(NamedTuple):
    """The values that one key may have. They are of the same type as its `default`."""

    low: float
    high: float
    default: float

    def fitted(self, value: float) -> float:
        """The nearest value that it allows, with no more digits than a reader needs."""
        width = self.high - self.low
        if isinstance(self.default, bool):
            return bool(min(max(value, self.low), self.high))
        if self.low < value < self.high and value != self.default:
            value = round(value, 1 - math.floor(math.log10(max(value - self.low, width / 1e5))))
        value = min(max(value, self.low), self.high)
        return round(value) if isinstance(self.default, int) else float(value)

    def drawn(self, luck: Random) -> float:
        """Half the draws are spread evenly, and half over the orders of magnitude."""
        width, share = self.high - self.low, luck.random()
        if isinstance(self.default, bool):
            return self.fitted(share < 1 / 2)
        if luck.random() < 1 / 2:
            return self.fitted(self.low + width * share)
        if isinstance(self.default, int):
            return self.fitted(self.low + (width + 1) ** share - 1)
        return self.fitted(self.low + width * 10 ** (-_DECADES * share))

    def near(self, value: float, luck: Random) -> float:
        """A value a step up or down from that one. A whole number moves by at least 1."""
        if isinstance(self.default, bool):
            return self.fitted(not value)
        is_up = value <= self.low or (value < self.high and luck.random() < 1 / 2)
        least = 1 if isinstance(self.default, int) else (self.high - self.low) / 10**_DECADES
        factor = math.exp(_LONGEST_STEP * luck.random() * (1 if is_up else -1))
        step = max(least, abs((value - self.low) * (factor - 1)))
        return self.fitted(value + step if is_up else value - step)


@dataclass(frozen=True)
class Plans:
    """Every plan within some `ranges`. A search begins with the `starters`, which give a few keys.

    Only `Random.random` is used, since Python promises the same sequence from that alone.
    """

    ranges: Mapping[str, Range]
    starters: tuple[Plan, ...]

    def fitted(self, keys: Mapping[str, float]) -> Plan:
        """The plan that is nearest to those keys, with defaults for the rest."""
        return {name: one.fitted(keys.get(name, one.default)) for name, one in self.ranges.items()}

    def drawn(self, luck: Random) -> Plan:
        """A plan at random."""
        changed = (name for name in self.ranges if luck.random() >= _KEEPS_ITS_DEFAULT)
        return self.fitted({name: self.ranges[name].drawn(luck) for name in changed})

    def near(self, plan: Plan, luck: Random) -> Plan:
        """The plan with one key changed, or now and then with more."""
        free = [name for name, one in self.ranges.items() if one.low < one.high]
        # The keys that it has changed already are the likeliest to matter.
        names = free + list(self.changes(plan))
        if not names:
            return plan
        name, kind = names[int(luck.random() * len(names))], luck.random()
        one = self.ranges[name]
        value = one.near(plan[name], luck) if kind < 0.7 else one.drawn(luck)
        changed = plan | {name: one.fitted(one.default) if kind > 0.9 else value}
        return self.near(changed, luck) if luck.random() < 0.3 else changed

    def changes(self, plan: Plan) -> Plan:
        """The keys in which it is not the plainest plan."""
        plainest = self.fitted({})
        return {name: value for name, value in plan.items() if value != plainest[name]}

    def plainer(self, plan: Plan) -> Iterator[Plan]:
        """The plan with each of its changes undone in turn."""
        plainest = self.fitted({})
        return (plan | {name: plainest[name]} for name in self.changes(plan))
