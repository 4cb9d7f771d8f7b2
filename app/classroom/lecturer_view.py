"""What the lecturer's screen is told every second. The whole room sees it, so it has no secret."""

from typing import Any

from app.classroom.progress import progress
from app.classroom.state import ClassState


def lecturer_view(state: ClassState) -> dict[str, Any]:
    """The class's progress, its settings and who is in it."""
    return progress(state) | {
        "settings": state.settings.model_dump(),
        "isLocked": state.is_locked,
        "players": [{"seat": k, "nickname": state.seats[k].nickname} for k in state.players],
        "answered": len(state.moves),
    }
