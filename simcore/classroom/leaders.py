"""Who won, and what the bots were."""

from typing import NamedTuple

import numpy as np

from simcore.classroom.conduct import Conduct, amount
from simcore.wording import joined

MOST_LEADERS = 10
_PLACES = 5
_MOST_NAMED = 3


class Bots(NamedTuple):
    """The bots of one type."""

    type: str
    names: str
    mean_score: float


def who_won(conduct: Conduct) -> str:
    """One sentence."""
    winners = conduct.winners
    if not winners:
        return "Nobody won, since no player stayed to the end."
    score = amount(conduct.scores[winners[0]])
    names = [conduct.game.names[one] for one in winners]
    if len(conduct.places) == 1:
        return f"{names[0]} scored {score}."
    if len(winners) == 1:
        return f"{names[0]} won, with a score of {score}."
    if len(winners) == len(conduct.places):
        return f"Everyone tied, with a score of {score}."
    who = joined(names) if len(names) <= _MOST_NAMED else f"{len(names):,} players"
    return f"{who} share first place, with a score of {score}."


def leaders(conduct: Conduct) -> tuple[list[int], int]:
    """The first few players, and how many more tie with the last of them."""
    best = [one for one, place in conduct.places.items() if place <= _PLACES]
    return best[:MOST_LEADERS], len(best[MOST_LEADERS:])


def bots_of(conduct: Conduct) -> list[Bots]:
    """Each type that played."""
    found = []
    for kind in conduct.game.settings.bots:
        workers = [worker for worker, its_type in enumerate(conduct.types) if its_type == kind]
        names = [conduct.game.names[worker] for worker in workers]
        listed = joined(names) if len(names) <= 2 else f"{names[0]} to {names[-1]}"
        found.append(Bots(kind, listed, float(np.mean(conduct.scores[workers]))))
    return found
