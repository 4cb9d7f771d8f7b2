"""A worker that sheds a bad record."""

from typing import Any

from simcore.declarations import Kept
from simcore.workers.registry import behaviour
from simcore.workers.turn import LIE, Result, Turn


def learn(result: Result, me: Any, group: Any, settings: Any) -> None:
    """It always lies, so any audit catches it."""
    if result.audited:
        result.rejoin()


@behaviour(
    "whitewasher",
    keeps=[Kept("p_cheat", start=1)],
    learn=learn,
    alone=True,
    varies=False,
    colour="#8570dc",
    glyph="▼",
)
def whitewasher(turn: Turn, me: Any, group: Any, settings: Any) -> int:
    """It cheats, and returns under a fresh identity once caught."""
    return LIE
