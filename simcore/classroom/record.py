"""What is kept of a class's rounds, so that showing them never needs the master that played."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simcore.classroom.description import Description
from simcore.engine.behaviours.numbers import Numbers
from simcore.engine.state import CHOSEN, MARK, SILENT, Array, record
from simcore.history import NOBODY, History
from simcore.pool import Pool
from simcore.summary import Summary, summary_rows

ASKED = record(align=False, f8="payoff standing", i2="id answer")


class RoundResult(NamedTuple):
    """`totals` is one `ROUND` of the engine's, and `team` has an `ASKED` for each worker chosen."""

    totals: Array
    team: Array


class Snapshot(NamedTuple):
    """Every worker, and what a rival keeps of each. The last is a stranger, as latecomers are."""

    workers: Array
    kept: dict[str, Array]

    def pool(self, size: int) -> Pool:
        """For a class that has that many workers by now."""
        places = np.minimum(np.arange(size), len(self.workers) - 1)
        return Pool(self.workers[places], {name: one[places] for name, one in self.kept.items()})


class Memory(NamedTuple):
    """What explains a round, and what the next one goes on from. `run` is one `PROGRESS`."""

    run: Array
    roster: Array
    before: Snapshot
    after: Snapshot
    master: Description
    remembered: dict[str, Array]  # by the master
    numbers: Numbers  # of the bots


class Record(NamedTuple):
    """The rounds played, with the memory of the latest."""

    rounds: tuple[RoundResult, ...] = ()
    memory: Memory | None = None


def history_of(rounds: Sequence[RoundResult], memory: Memory) -> History:
    """It has each worker's answer, pay and standing, but not what else a run's history has."""
    shape = len(rounds), max(1, *(len(one.team) for one in rounds))
    chosen, marks = np.zeros(shape, CHOSEN), np.zeros(shape, MARK)
    chosen["id"], chosen["answer"], marks["standing"] = NOBODY, SILENT, np.nan
    for row, (_, team) in enumerate(rounds):
        for name in ("id", "answer", "payoff"):
            chosen[name][row, : len(team)] = team[name]
        marks["standing"][row, : len(team)] = team["standing"]
    totals = np.concatenate([one.totals for one in rounds])
    return History(1, totals, chosen, Summary.from_row(summary_rows(memory.run)[0]), marks=marks)
