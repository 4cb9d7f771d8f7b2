"""What cheating and working brought: on one task, and over the whole game."""

from typing import NamedTuple

import numpy as np

from simcore.classroom.conduct import Conduct
from simcore.engine.state import Array

# Two ways to part the players: by whether they ever cheated, and by whether they mostly did.
_BY_EVER = ("never cheated", "cheated at least once")
_BY_MOSTLY = ("mostly worked", "cheated half the time or more")


class Tasks(NamedTuple):
    """The tasks that players got, and answered in one way."""

    number: int
    paid: int
    caught: int
    mean_gain: float

    @property
    def unpaid(self) -> int:
        """Those whose answer lost the vote."""
        return self.number - self.paid - self.caught


class Kind(NamedTuple):
    """The players who played in one way, and their means."""

    who: str  # follows "players who"
    members: list[int]
    share_chosen: float  # of their rounds
    score: float
    score_a_round: float


class Afterwards(NamedTuple):
    """How often those already caught were chosen, and how often the others were in those rounds."""

    players: int
    chosen: int
    chances: int
    others_chosen: int
    others_chances: int


def tasks_of(conduct: Conduct, move: Array) -> Tasks:
    """`move` is the conduct's `worked` or `cheated`."""
    played = conduct.played
    done = move & played.chosen
    mean = float(played.gain[done].mean()) if done.any() else 0.0
    paid, caught = int((played.pay[done] > 0).sum()), int(conduct.caught[done].sum())
    return Tasks(int(done.sum()), paid, caught, mean)


def kinds_of(conduct: Conduct) -> tuple[Kind, Kind, Kind]:
    """The more honest players, the less honest, and those who made no move.

    In one class nearly all try cheating once, and in another few do. So the line is drawn in
    whichever way leaves more players on the smaller side. Scores play no part in that.
    """
    works, cheats = conduct.worked.sum(axis=0), conduct.cheated.sum(axis=0)
    moved = works + cheats > 0
    lines = {_BY_EVER: cheats > 0, _BY_MOSTLY: moved & (cheats >= works)}
    words = max(lines, key=lambda one: min(lines[one].sum(), (moved & ~lines[one]).sum()))
    return (
        _kind(conduct, words[0], moved & ~lines[words]),
        _kind(conduct, words[1], lines[words]),
        _kind(conduct, "made no move", conduct.present.any(axis=0) & ~moved),
    )


def after_being_caught(conduct: Conduct) -> Afterwards:
    """The rounds that followed each player's first catch."""
    known = conduct.present & (conduct.caught.cumsum(axis=0) > conduct.caught)
    others = conduct.present & ~known & known.any(axis=1, keepdims=True)
    chosen = conduct.played.chosen
    counted = (known.any(axis=0), chosen & known, known, chosen & others, others)
    return Afterwards(*(int(one.sum()) for one in counted))


def _kind(conduct: Conduct, who: str, is_member: Array) -> Kind:
    members = np.flatnonzero(is_member).tolist()
    rounds = max(int(conduct.present[:, members].sum()), 1)
    chosen, score = conduct.played.chosen[:, members].sum(), float(conduct.scores[members].sum())
    return Kind(who, members, float(chosen / rounds), score / max(len(members), 1), score / rounds)
