"""What a phone is told. It never has anybody else's move, or the seed."""

from typing import Any

from app.classroom.progress import progress
from app.classroom.refusals import NotReadyError
from app.classroom.results import reports_of
from app.classroom.state import ClassState
from simcore.classroom.conduct import amount
from simcore.classroom.settings import ClassSettings


def seat_view(state: ClassState, seat: int) -> dict[str, Any]:
    """The class's progress, this seat's move, and what has come of its earlier ones."""
    view = progress(state) | {
        "nickname": state.seats[seat].nickname,
        "isRemoved": state.seats[seat].is_removed,
        "move": state.moves.get(seat),
        "stakes": _stakes(state.settings),
    }
    try:
        return view | _results(state, seat)
    except NotReadyError:  # The next round can be played while the engine compiles.
        return view | {"score": None, "report": None, "ending": None}


def seat_rounds(state: ClassState, seat: int) -> dict[str, Any]:
    """All of this seat's rounds, as a table."""
    worker = state.worker(seat)
    rows = reports_of(state).rounds(worker) if state.round and worker is not None else []
    return {"head": ["Round", "Move", "What happened", "Gain"], "rows": rows}


def _results(state: ClassState, seat: int) -> dict[str, Any]:
    if not state.round or (worker := state.worker(seat)) is None:
        return {"score": 0.0, "report": None, "ending": None}
    reports, is_in = reports_of(state), not state.seats[seat].is_removed
    return {
        "score": float(reports.conduct.scores[worker]),
        "report": reports.latest(worker)._asdict() if is_in else None,
        "ending": reports.ending(worker) if is_in and state.phase == "finished" else None,
    }


def _stakes(settings: ClassSettings) -> dict[str, str]:
    reward, has_fine = amount(settings.reward), settings.kind.audits and settings.penalty
    fine = f", or cost {amount(settings.penalty)} if caught" if has_fine else ""
    return {
        "reward": f"If the master chooses you and accepts your answer, it pays you {reward}.",
        "work": f"Costs {amount(settings.task_cost)}, and may earn {reward}",
        "cheat": f"May earn {reward}{fine}",
    }
