"""A class's rounds, played once in each process for all the screens that ask."""

from contextlib import suppress

from app.classroom.state import ClassState
from app.hosting.compiling import await_masters
from app.hosting.kept import kept
from app.hosting.limits import BusyError
from simcore.classroom.conduct import Conduct
from simcore.classroom.game import Game, PlayedGame
from simcore.classroom.reports import Reports
from simcore.classroom.settings import ClassSettings

_BYTES_A_CELL = 120  # one worker in one round
_BYTES_A_WORKER = 2_000


def reports_of(state: ClassState) -> Reports:
    """The game so far, which must have a round. It raises `BusyError` while the engine compiles."""
    removed = state.removed

    def play() -> Reports:
        game = state.game
        await_masters([game.scenario], seconds=0)  # a class that waited would hold every thread
        return Reports(Conduct(PlayedGame(game), removed))

    name = f"class {state.code} {state.seed} {state.round} {len(state.seats)} {len(removed)}"
    return kept(name, play, _bytes_of)


def conduct_of(state: ClassState) -> Conduct:
    """What each player did in it."""
    return reports_of(state).conduct


def results_of(state: ClassState) -> PlayedGame:
    """What the engine made of it."""
    return conduct_of(state).played


def prepare_engine(settings: ClassSettings) -> None:
    """Begin compiling whatever these settings need, so that it is ready by the first round."""
    with suppress(BusyError):
        await_masters([Game(settings, 0, ("",)).scenario], seconds=0)


def _bytes_of(reports: Reports) -> int:
    rounds, workers = reports.conduct.moves.shape
    return int(workers * (_BYTES_A_CELL * rounds + _BYTES_A_WORKER))
