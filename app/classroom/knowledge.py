"""What the master knows of a class's game. The projector is told nothing that is not named here."""

import zlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from app.classroom.state import ClassState
from simcore.classroom.game import Game
from simcore.classroom.played import LastRound, PlayedGame
from simcore.engine.state import SILENT, TRUTH, Array
from simcore.errors import InputError
from simcore.explain.played import was_replaced
from simcore.masters import Mechanism
from simcore.pool import Pool
from simcore.simulation import Simulation

# Cheats agree, so a round has at most two answers. These codes say nothing of which is true.
ANSWER_A, ANSWER_B = 0, 1


class Asked(NamedTuple):
    """A chosen worker. `is_replaced` if it then left, and a stranger took its place."""

    worker: int
    answer: int
    pay: float
    is_replaced: bool


class LatestRound(NamedTuple):
    """Answer A is the accepted one, or the first to arrive if none was."""

    result: Literal["audited", "voted", "unanswered"]
    team: list[Asked]  # under a rival, in the order of asking
    weights: tuple[float, float]  # of A and of B
    is_tie: bool = False


class Step(NamedTuple):
    """A round on the charts. `lowest` and `highest` are of a rival's first number."""

    p_audit: float
    audited: bool = False
    replies: int = 0
    lowest: float = np.nan
    highest: float = np.nan


@dataclass(frozen=True)
class Knowledge:
    """`values` has each worker's reputation, or the first number that a rival keeps."""

    steps: list[Step]  # from round 0
    values: list[float]
    banned: list[int] = field(default_factory=list)
    latest: LatestRound | None = None
    converged_at: int | None = None
    caught: int = 0
    cost: float = 0.0

    @cached_property
    def digest(self) -> int:
        """It tells two games of as many rounds apart."""
        return zlib.crc32(repr((self.steps, self.latest, self.cost)).encode())


def knowledge_at_first(state: ClassState) -> Knowledge:
    """Before any round."""
    settings = state.settings
    try:
        stranger = Simulation(Game(settings, 0, ("",)).scenario).pool([0])
        values = _values(stranger, settings.kind)
    except InputError:  # Playing a round will say what is wrong with this master.
        values = [0.0]
    return Knowledge([Step(settings.p_audit)], values * len(state.game.names))


def knowledge_after(played: PlayedGame) -> Knowledge:
    """After the latest round."""
    history, pool, settings = played.history, played.last.after, played.game.settings
    columns = (
        history.p_audit,
        history.audited,
        history.replied.sum(axis=1),
        np.fmin.reduce(history.standing, axis=1),
        np.fmax.reduce(history.standing, axis=1),
    )
    return Knowledge(
        steps=[Step(settings.p_audit), *map(Step, *(column.tolist() for column in columns))],
        values=_values(pool, settings.kind),
        banned=np.flatnonzero(pool.banned).tolist(),
        latest=_latest(played.last, settings.kind),
        converged_at=history.summary.rounds_to_converge,
        caught=int(history.cheated[history.audited].sum()),
        cost=float(history.cost[-1]),
    )


def _values(pool: Pool, kind: Mechanism) -> list[float]:
    values: Array = pool.reputation if kind.has_reputation else np.nan_to_num(pool.standing)
    return list(values.tolist())


def _latest(played: LastRound, kind: Mechanism) -> LatestRound:
    sent = (played.accepted, *(played.answer[worker] for worker in played.team))
    first = next((answer for answer in sent if answer != SILENT), TRUTH)
    codes = {first: ANSWER_A, SILENT: SILENT}
    team = [
        Asked(
            k,
            codes.get(played.answer[k], ANSWER_B),
            played.payoff[k],
            was_replaced(k, played.after),
        )
        for k in (sorted(played.team) if kind.has_team else played.team)
    ]
    right, wrong = played.weights
    weights = (right, wrong) if first == TRUTH else (wrong, right)
    if played.audited:
        return LatestRound("audited", team, weights)
    if played.accepted == SILENT:
        return LatestRound("unanswered", team, weights)
    return LatestRound("voted", team, weights, played.was_tied)
