"""What every screen of a class is told."""

import time
from typing import Any

from app.classroom.state import ClassState


def progress(state: ClassState) -> dict[str, Any]:
    """Replies can overtake each other, so a screen drops any with a lower `version` than it has."""
    deadline = state.deadline
    return {
        "code": state.code,
        "version": state.version,
        "phase": state.phase,
        "round": state.round,
        "isOpen": state.is_open,
        "timer": state.timer,
        "secondsLeft": deadline and round(max(deadline - time.time(), 0), 1),
    }
