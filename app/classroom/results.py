"""A class's rounds, played once in each process for all the screens that ask."""

from contextlib import suppress

from app.classroom.refusals import NotReadyError
from app.classroom.state import ClassState
from app.hosting.compiling import await_masters
from app.hosting.kept import kept
from app.hosting.limits import BusyError
from simcore.classroom.conduct import Conduct
from simcore.classroom.game import Game, PlayedGame
from simcore.classroom.reports import Reports
from simcore.classroom.settings import ClassSettings
from simcore.errors import InputError

_BYTES_A_CELL = 120  # one worker in one round
_BYTES_A_WORKER = 2_000


def reports_of(state: ClassState) -> Reports:
    """The game so far, which must have a round. It may raise `NotReadyError`."""
    removed = state.removed

    def play() -> Reports:
        require_engine(state.settings)
        return Reports(Conduct(PlayedGame(state.game), removed))

    counts = state.round, len(state.seats), len(state.lineup), len(removed)
    return kept(f"class {state.code} {state.seed} {counts}", play, _bytes_of)


def conduct_of(state: ClassState) -> Conduct:
    """What each player did in it."""
    return reports_of(state).conduct


def results_of(state: ClassState) -> PlayedGame:
    """What the engine made of it."""
    return conduct_of(state).played


def prepare_engine(*rules: ClassSettings) -> bool:
    """Begin compiling whatever those settings need, and say whether it is done."""
    scenarios = []
    for settings in rules:
        with suppress(InputError):  # playing it will say what is wrong
            scenarios.append(Game(settings, 0, ("",)).scenario)
    try:
        await_masters(scenarios, seconds=0)  # a class that waited would hold every thread
    except BusyError:
        return False
    return True


def require_engine(settings: ClassSettings) -> None:
    """Raise `NotReadyError` while it compiles."""
    if not prepare_engine(settings):
        raise NotReadyError


def _bytes_of(reports: Reports) -> int:
    rounds, workers = reports.conduct.moves.shape
    return int(workers * (_BYTES_A_CELL * rounds + _BYTES_A_WORKER))
