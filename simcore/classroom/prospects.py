"""Why a student was not chosen, and what it takes to be chosen next. Both are said to "you"."""

from typing import NamedTuple

import numpy as np

from simcore.classroom.conduct import Conduct, times
from simcore.engine.state import Array
from simcore.explain.standing import reputation
from simcore.masters.votes import counted
from simcore.wording import joined, number, told_apart


class Queue(NamedTuple):
    """A worker's place among the candidates for the paper's team."""

    above: int
    level: int  # itself included
    places: int

    @property
    def left(self) -> int:
        """The places that those above leave."""
        return self.places - self.above


class Prospects:
    """For the latest round of a game, and the one to come."""

    def __init__(self, conduct: Conduct) -> None:
        self._settings, self._last = conduct.game.settings, conduct.played.last
        staying = [one for one in range(len(conduct.game.names)) if one not in conduct.removed]
        self._ranks_before: Array = self._last.before.rank[self._last.roster]
        self._ranks_after: Array = self._last.after.rank[staying]

    def why_left_out(self, worker: int) -> list[str]:
        """For a worker that was in the class, and did not get the task."""
        last, size = self._last, len(self._ranks_before)
        if not self._settings.kind.has_team:
            if last.before.banned[worker]:
                return ["The master has banned you."]
            asked = f"{len(last.team):,} of the {size:,} players" if last.team else "nobody"
            return [f"The master asked {asked}, and stopped before it came to you."]
        queue = _queue(self._ranks_before, last.before.rank[worker], len(last.team))
        took = f"The master took the top {queue.places:,} of {size:,} by reputation."
        mine = reputation(last.before, worker)
        if queue.left > 0:
            tie = f"You were one of {queue.level:,} tied at {number(mine)}"
            return [took, f"{tie} for {counted(queue.left, 'place')}, and you lost a fair draw."]
        lowest = min(last.team, key=lambda one: last.before.rank[one])
        mine_shown, theirs = told_apart(mine, reputation(last.before, lowest))
        below = f"Yours was {mine_shown}, and the lowest that it took was {theirs}."
        return [took, below, self._record(worker)]

    def next_round(self, worker: int) -> str:
        """As things stand, since others may yet join or be removed."""
        kind, pool = self._settings.kind, self._last.after
        if pool.banned[worker]:
            return "You will never be asked again, and nothing that you do can change that."
        if not kind.has_team:
            return kind.picks or kind.description
        places = self._settings.chosen_of(len(self._ranks_after))
        queue = _queue(self._ranks_after, pool.rank[worker], places)
        if queue.left >= queue.level:
            return "As things stand, you will be chosen in the next round."
        if queue.left > 0:
            return (
                f"For the next round you are one of {queue.level:,} tied for "
                f"{counted(queue.left, 'place')}, so a fair draw will decide."
            )
        must_fall = queue.above - places + 1
        who = f"{must_fall:,} of the {queue.above:,} players" if queue.above > 1 else "the player"
        return (
            f"To return, you need {who} above you to fall to your level, by being caught or by "
            "staying silent. Your own reputation can change only when you are chosen."
        )

    def _record(self, worker: int) -> str:
        record = self._last.before.track_record(worker)
        faults = {"were caught": record.audited - record.correct, "made no move": record.missed}
        if told := [f"{fault} {times(count)}" for fault, count in faults.items() if count]:
            return f"When you were chosen before, you {joined(told)}."
        return "You have done nothing wrong, but the others have passed more audits."


def _queue(ranks: Array, rank: float, places: int) -> Queue:
    return Queue(int(np.sum(ranks > rank)), int(np.sum(ranks == rank)), places)
