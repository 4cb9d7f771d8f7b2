"""What happened in some rounds: as arrays, or one round at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from simcore.engine.state import OUTCOMES, SILENT, TRUTH, Array
from simcore.summary import Summary

NOBODY = -1  # pads `workers` in rounds that choose fewer than the run's largest n


@dataclass(frozen=True)
class ChosenWorker:
    """One chosen worker at the end of a round. A recorded worker has no `p_cheat`."""

    id: int
    replied: bool
    cheated: bool
    payoff: float
    responsiveness: float
    truthfulness: float
    p_cheat: float | None


@dataclass(frozen=True)
class Round:
    """One round. `p_audit` is its value at the round's end."""

    round: int
    audited: bool
    outcome: str
    p_audit: float
    workers: tuple[ChosenWorker, ...]

    def to_dict(self) -> dict[str, Any]:
        """The round as `trustpool run --format json` prints it."""
        return vars(self) | {"workers": [dict(vars(worker)) for worker in self.workers]}


class History:
    """Consecutive rounds. Each array has a row a round, and a worker's a column a chosen worker.

    `summary` covers the whole run up to the last of these rounds.
    """

    def __init__(self, first_round: int, rounds: Array, chosen: Array, summary: Summary) -> None:
        self.first_round = first_round
        self.summary = summary
        self._rounds, self._chosen = rounds, chosen

        self.p_audit: Array = rounds["p_audit"]
        self.audited: Array = rounds["audited"]
        self.outcome_code: Array = rounds["outcome"]  # places in OUTCOMES
        self.cost: Array = rounds["cost"]  # the running total
        self.honest_weight: Array = rounds["honest_weight"]
        self.lie_weight: Array = rounds["lie_weight"]
        self.accepted: Array = rounds["accepted"]  # −1 no answer, 0 the truth, above 0 a lie
        self.task: Array = rounds["task"]  # the place in the answer log, or −1

        self.workers: Array = chosen["id"]
        self.answer: Array = chosen["answer"]  # coded as `accepted` is
        self.payoff: Array = chosen["payoff"]
        self.responsiveness: Array = chosen["responsiveness"]
        self.truthfulness: Array = chosen["truthfulness"]
        self.p_cheat: Array = chosen["p_cheat"]

    @property
    def round(self) -> Array:
        """The rounds' numbers."""
        return np.arange(self.first_round, self.first_round + len(self))

    @property
    def outcome(self) -> Array:
        """`correct`, `wrong` or `unanswered`."""
        return np.take(OUTCOMES, self.outcome_code)

    @property
    def replied(self) -> Array:
        """Whether each chosen worker replied."""
        return np.asarray(self.answer != SILENT)

    @property
    def cheated(self) -> Array:
        """Whether each chosen worker sent a wrong answer."""
        return self.answer > TRUTH

    def __len__(self) -> int:
        return len(self._rounds)

    def __repr__(self) -> str:
        return f"<History of {len(self):,} rounds from round {self.first_round:,}: {self.summary}>"

    def __iter__(self) -> Iterator[Round]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: int) -> Round:
        row = self._rounds[index]
        workers = tuple(
            ChosenWorker(
                number,
                answer != SILENT,
                answer > TRUTH,
                payoff,
                responsiveness,
                truthfulness,
                None if math.isnan(p_cheat) else p_cheat,
            )
            for payoff, responsiveness, truthfulness, p_cheat, number, answer in (
                self._chosen[index].tolist()
            )
            if number != NOBODY
        )
        number = self.first_round + index % len(self)
        outcome = OUTCOMES[row["outcome"]]
        return Round(number, bool(row["audited"]), outcome, float(row["p_audit"]), workers)
