"""A worker that makes honest mistakes."""

from typing import Any

from simcore.workers.registry import behaviour
from simcore.workers.turn import HONEST, LIE, Turn


@behaviour("faulty", shares=["p_cheat"], alone=True, means_well=True, colour="#7f8c3a", glyph="■")
def faulty(turn: Turn, me: Any, group: Any, settings: Any) -> int:
    """It means well, but is wrong at a fixed rate."""
    return LIE if turn.happens(settings.p_cheat) else HONEST
