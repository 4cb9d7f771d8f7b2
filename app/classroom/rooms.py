"""Reads and changes classes. The database decides; a process only remembers what it last read."""

import secrets
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import NamedTuple

import sqlalchemy as sa
from cachetools import LRUCache

from app.classroom import actions, expiry
from app.classroom.codes import check_form, new_code
from app.classroom.refusals import ExpiredError, NoDatabaseError, WrongCodeError
from app.classroom.state import ClassState
from app.storage import classes
from app.storage.batches import Batches
from app.storage.classes import ClassRow, Entry
from app.storage.database import Database, DatabaseDownError, database
from app.storage.turns import NoTurnError
from simcore.classroom.settings import ClassSettings
from simcore.errors import InputError
from simcore.scenario.schema import MAX_SEED

Action = Callable[[ClassState, float], Entry | None]

_FRESH_SECONDS = 0.2  # so a class of any size costs a process five reads a second
_MOST_REMEMBERED = 100


class _Job(NamedTuple):
    action: Action | None  # None only reads
    result: Future[ClassState]


class Room:
    """One class, as this process knows it."""

    def __init__(self, code: str) -> None:
        self._code = code
        self._state: ClassState | None = None
        self._read_at = 0.0
        self._batches = Batches(self._serve)

    def look(self, seen: int = 0) -> ClassState:
        """The class as it was a moment ago, but with at least the `seen` entries."""
        state = self._state
        if state is None or state.version < seen:
            return self.read()
        if self._batches.is_busy:
            return state
        if actions.keep_time(state, time.time()):
            return self.change(actions.keep_time)
        return state if time.monotonic() < self._read_at + _FRESH_SECONDS else self.read()

    def read(self) -> ClassState:
        """The class as it is now."""
        return self.change(None)

    def change(self, action: Action | None) -> ClassState:
        """The class after the action. Once this returns, no crash undoes it."""
        job = _Job(action, Future())
        with _as_a_class():
            self._batches.run(job)
            return job.result.result()

    def _serve(self, jobs: list[_Job]) -> None:
        try:
            began = time.monotonic()
            with database().transaction() as connection:
                if writes := any(job.action for job in jobs):
                    classes.hold(connection, self._code)
                state = self._caught_up(connection)
                refusals = _act(connection, state, jobs) if writes else {}
        except Exception as error:
            refusals = dict.fromkeys(range(len(jobs)), error)
            if isinstance(error, WrongCodeError | ExpiredError):
                self._state = None
        else:
            self._state, self._read_at = state, began
        for place, job in enumerate(jobs):
            if place in refusals:
                job.result.set_exception(refusals[place])
            else:
                job.result.set_result(state)

    def _caught_up(self, connection: sa.Connection) -> ClassState:
        row = classes.find(connection, self._code)
        if row is None:
            raise WrongCodeError(self._code)
        if row.seed is None or row.token_hash is None or expiry.has_expired(row.created_at):
            raise ExpiredError(self._code)
        known = self._state
        # A backup may have been restored.
        if known and known.seed == row.seed and known.version <= row.entries:
            state = known.copy()
        else:
            state = ClassState(row.code, row.token_hash, row.seed, row.created_at)
        if state.version < row.entries:
            for entry in classes.entries_from(connection, row.code, state.version):
                state.apply(entry)
        return state


_rooms: LRUCache[tuple[Database, str], Room] = LRUCache(_MOST_REMEMBERED)
_lock = threading.Lock()


def room_of(code: str) -> Room:
    """The class with that code. Raises `WrongCodeError` or `ExpiredError`."""
    check_form(code)
    expiry.delete_old_if_due()
    key = database(), code
    with _lock:
        room = _rooms.get(key)
    if room is None:
        room = Room(code)
        room.read()  # first, so that wrong codes never push a class out
        with _lock:
            room = _rooms.setdefault(key, room)
    return room


def open_class(token_hash: str, settings: ClassSettings) -> str:
    """Make a class and return its code. The same token gets the same class again."""
    with _as_a_class(), database().transaction() as connection:
        while (code := classes.code_of(connection, token_hash)) is None:
            row = ClassRow(new_code(), token_hash, new_seed(), time.time(), 0)
            if classes.add(connection, row):
                first = actions.settings_entry(row.created_at, settings)
                classes.append(connection, row.code, 0, [first])
    return code


def new_seed() -> int:
    """It foretells every audit, so it is too large to be found by trying."""
    return secrets.randbelow(MAX_SEED)


def _act(connection: sa.Connection, state: ClassState, jobs: list[_Job]) -> dict[int, Exception]:
    """Apply and store each action in turn, and return the refusals by their job's place."""
    now, first = time.time(), state.version
    entries: list[Entry] = []
    refusals: dict[int, Exception] = {}
    for place, action in enumerate([actions.keep_time, *(job.action for job in jobs)], -1):
        try:
            entry = action(state, now) if action else None
        except InputError as refusal:
            refusals[place] = refusal
            continue
        if entry:
            state.apply(entry)
            entries.append(entry)
    if entries:
        classes.append(connection, state.code, first, entries)
    return refusals


@contextmanager
def _as_a_class() -> Iterator[None]:
    try:
        yield
    except DatabaseDownError as error:
        raise NoDatabaseError(error.reason) from None
    except NoTurnError:
        raise NoDatabaseError("its database is too slow to answer") from None
