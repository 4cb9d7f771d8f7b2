"""The search for one master's worst plan: heats of ever fewer plans, each on ever more seeds.

Each heat keeps the best of the one before, and adds plans that are near them. The finals look for
the plainest plan that does as much harm, and go on only while luck could hide a worse one.
"""

import math
from collections.abc import Generator, Iterable, Sequence
from itertools import chain
from random import Random
from statistics import fmean
from typing import NamedTuple

import numpy as np

from simcore.attack.plans import Plan, Plans
from simcore.engine.state import Array

USUAL_RUNS = 200  # The sizes below are for so many fresh runs, and follow that number.
FIRST_SEARCH_RUN = 1_000_000  # The fresh runs come before it.
# The plans that are kept, the plans that are added, and the seeds.
_HEATS = ((0, 120, 2), (24, 30, 4), (12, 18, 8), (8, 8, 16))
_FINAL_SEEDS, _MOST_FINALS = 32, 10
_FINALISTS, _STARTERS_IN_THE_FINAL = 3, 6
_FEWEST_PLANS, _MOST_EFFORT = 8, 10
_AS_GOOD, _CLEARLY_MORE = 0.005, 0.04  # shares of the best plan's harm
_DRAWS = 5  # for each new plan, since a small range may have none left

Race = Generator[list[Plan], Array, Plan]


class Heat(NamedTuple):
    """How many plans are `kept` from the heat before and `added`, and which runs they play."""

    kept: int
    added: int
    runs: range


def heats_for(runs: int) -> list[Heat]:
    """Those of a search that is to be reported on that many runs. The finals add no plans."""
    effort = min(runs / USUAL_RUNS, _MOST_EFFORT)
    sizes = [(int(kept * effort), int(added * effort), seeds) for kept, added, seeds in _HEATS]
    sizes[0] = 0, max(sizes[0][1], _FEWEST_PLANS), sizes[0][2]
    sizes = [size for size in sizes if size[1] > 1]
    finals = 1 + math.ceil((_MOST_FINALS - 1) * min(effort, 1))
    sizes += [(_FINALISTS, 0, max(2, math.ceil(_FINAL_SEEDS * effort)))] * finals
    heats, first = [], FIRST_SEARCH_RUN
    for kept, added, seeds in sizes:
        heats.append(Heat(kept, added, range(first, first + seeds)))
        first += seeds
    return heats


def race(plans: Plans, heats: Sequence[Heat], hints: Sequence[Plan], seed: int) -> Race:
    """Yields each heat's plans, is sent their harm by plan and seed, and returns the worst plan."""
    luck, standings = Random(seed), _Standings()
    first, *later = (heat for heat in heats if heat.added)
    known = _distinct(map(plans.fitted, chain(hints, plans.starters)))[: first.added + len(hints)]
    drawn = (plans.drawn(luck) for _ in range(_DRAWS * (first.added + len(hints) - len(known))))
    field = _distinct(chain(known, drawn))[: first.added + len(hints)]
    field = standings.ranked(field, (yield field))
    for kept, added, _ in later:
        parents = field[: max(1, kept // 4)]
        near = (plans.near(parents[k % len(parents)], luck) for k in range(_DRAWS * added))
        field = _distinct(chain(field[:kept], filter(standings.is_new, near)))[: kept + added]
        field = standings.ranked(field, (yield field))
    # Where harm comes in rare bursts, the short heats may have lost a good plan by bad luck.
    starters = standings.in_order(known)[: _STARTERS_IN_THE_FINAL if later else 0]
    field = _distinct([*field[:_FINALISTS], *plans.plainer(field[0]), *starters, plans.fitted({})])
    return (yield from _finals(plans, field, len(heats) - len(later) - 1))


def _finals(plans: Plans, field: list[Plan], most: int) -> Race:
    harm = yield field
    for _ in range(most - 1):
        gaps, noise, scale = _against_the_best(harm)
        is_open = gaps - 1.5 * noise <= _AS_GOOD * scale
        if not np.any(2 * noise[is_open] - gaps[is_open] > _CLEARLY_MORE * scale):
            break
        field, harm = [field[place] for place in np.flatnonzero(is_open)], harm[is_open]
        harm = np.hstack([harm, (yield field)])
    gaps, noise, scale = _against_the_best(harm)
    level = np.flatnonzero(gaps <= np.clip(noise, _AS_GOOD * scale, _CLEARLY_MORE * scale))
    return field[min(level, key=lambda place: (len(plans.changes(field[place])), gaps[place]))]


def _against_the_best(harm: Array) -> tuple[Array, Array, float]:
    """How far each plan is behind the best, the standard error of that, and the best's harm."""
    best = harm[harm.mean(axis=1).argmax()]
    gaps = best - harm
    return gaps.mean(axis=1), gaps.std(axis=1) / math.sqrt(len(best)), abs(float(best.mean()))


class _Standings:
    """Each plan's harm on all the seeds that it has played."""

    def __init__(self) -> None:
        self._harms: dict[tuple[float, ...], list[float]] = {}

    def is_new(self, plan: Plan) -> bool:
        return tuple(plan.values()) not in self._harms

    def ranked(self, field: Sequence[Plan], harm: Array) -> list[Plan]:
        """The field in order, once that harm is counted."""
        for plan, row in zip(field, harm.tolist(), strict=True):
            self._harms.setdefault(tuple(plan.values()), []).extend(row)
        return self.in_order(field)

    def in_order(self, field: Sequence[Plan]) -> list[Plan]:
        """The most harmful first."""
        return sorted(field, key=lambda plan: -fmean(self._harms[tuple(plan.values())]))


def _distinct(plans: Iterable[Plan]) -> list[Plan]:
    return list({tuple(plan.values()): plan for plan in plans}.values())
