"""What a phone is told every second. Until the end it has nobody else's move, and no seed."""

from typing import Any

from app.classroom.progress import progress
from app.classroom.results import results_of
from app.classroom.state import ClassState


def seat_view(state: ClassState, seat: int) -> dict[str, Any]:
    """The class's progress, and this seat's move and score."""
    played = results_of(state) if state.round else None
    return progress(state) | {
        "nickname": state.seats[seat].nickname,
        "isRemoved": state.seats[seat].is_removed,
        "move": state.moves.get(seat),
        "score": float(played.scores[played.game.worker(seat)]) if played else 0.0,
    }
