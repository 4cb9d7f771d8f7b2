"""Which master is in charge in which rounds, and what of it can be drawn."""

from typing import NamedTuple

from simcore.masters import Mechanism
from simcore.scenario import Scenario


class Stint(NamedTuple):
    """The rounds under one master, from `first` to `last`. The first stint begins at round 0."""

    first: int
    last: int
    kind: Mechanism


def stints(scenario: Scenario) -> list[Stint]:
    """One for most runs, and one more for each event that hands over to another master."""
    # A master that is replaced in round 1 never plays.
    kinds = {0 if start == 1 else start: master.kind for start, master in scenario.masters()}
    firsts: list[int] = []
    for start, kind in kinds.items():
        if not firsts or kind.name != kinds[firsts[-1]].name:
            firsts.append(start)
    ends = [*firsts[1:], scenario.rounds + 1]
    return [Stint(first, end - 1, kinds[first]) for first, end in zip(firsts, ends, strict=True)]
