"""A class's rounds, played once in each process for all the screens that ask."""

from contextlib import suppress

from app.classroom.state import ClassState
from app.hosting.compiling import await_masters
from app.hosting.kept import kept
from app.hosting.limits import BusyError
from simcore.classroom.game import Game, PlayedGame
from simcore.classroom.settings import ClassSettings

_BYTES_A_CELL = 90  # one worker in one round
_BYTES_A_WORKER = 700


def results_of(state: ClassState) -> PlayedGame:
    """The game so far, which must have a round. It raises `BusyError` while the engine compiles."""

    def play() -> PlayedGame:
        game = state.game
        await_masters([game.scenario], seconds=0)  # a class that waited would hold every thread
        played = PlayedGame(game)
        _ = played.last  # now, since threads will share it
        return played

    return kept(
        f"class {state.code} {state.seed} {state.round} {len(state.seats)}", play, _bytes_of
    )


def prepare_engine(settings: ClassSettings) -> None:
    """Begin compiling whatever these settings need, so that it is ready by the first round."""
    with suppress(BusyError):
        await_masters([Game(settings, 0, ("",)).scenario], seconds=0)


def _bytes_of(played: PlayedGame) -> int:
    return _BYTES_A_CELL * played.chosen.size + _BYTES_A_WORKER * len(played.scores)
