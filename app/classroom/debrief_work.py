"""Has the debrief's work wait for memory and for its turn, as other long work does."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from app.classroom.results import conduct_of
from app.classroom.state import ClassState
from app.hosting.kept import kept
from app.hosting.limits import heavy
from app.hosting.room import room_to_play
from simcore.classroom.playing import is_repeated

_BYTES_AT_LEAST = 2_000_000
_BYTES_A_CELL = 300  # one worker in one round


def brief_work(state: ClassState) -> AbstractContextManager[None]:
    """For what must appear at once, and so waits behind nobody's experiment."""
    cells = state.round * (len(state.seats) + state.settings.bot_count)
    return room_to_play(_BYTES_AT_LEAST + _BYTES_A_CELL * cells)


@contextmanager
def long_work(state: ClassState) -> Iterator[None]:
    """For playing the game again, or writing all of it out. May raise `BusyError`."""
    with heavy(), brief_work(state):
        yield


def is_replayable(state: ClassState) -> bool:
    """Whether the engine still plays a finished class as it went. May raise `NotReadyError`."""

    def check() -> bool:
        played = conduct_of(state).played
        return is_repeated(played.game, played.record)

    return kept(f"class {state.reading} repeats", check, lambda _: 100)
