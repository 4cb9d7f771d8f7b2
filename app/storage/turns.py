"""The line for the database's connections, which must never hold all of a server's threads."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from app.hosting.limits import THREADS

STALL_SECONDS = 1.0
MOST_WHILE_STALLED = THREADS // 2  # the rest go back to serving playback


class NoTurnError(Exception):
    """The database is too busy, or has stopped answering."""


class Turns:
    """First come, first served. Any number may wait, but only for as long as the line moves."""

    def __init__(self, at_once: int) -> None:
        self._at_once = at_once
        self._line: list[threading.Event] = []  # those at its head have their turn
        self._moved_at = 0.0
        self._lock = threading.Lock()

    @contextmanager
    def take(self, seconds: float, expect_stall: bool) -> Iterator[None]:
        """Wait up to that long for a turn, or raise `NoTurnError`."""
        called, give_up_at = threading.Event(), time.monotonic() + seconds
        with self._lock:
            if not self._line:
                self._moved_at = time.monotonic()
            self._line.append(called)
            self._call()
        try:
            while not called.is_set():
                left = give_up_at - time.monotonic()
                if left <= 0 or self._is_one_too_many(called, expect_stall):
                    raise NoTurnError
                called.wait(min(left, STALL_SECONDS / 4))
            yield
        finally:
            with self._lock:
                if called.is_set():
                    self._moved_at = time.monotonic()
                self._line.remove(called)
                self._call()

    def _call(self) -> None:
        for called in self._line[: self._at_once]:
            called.set()

    def _is_one_too_many(self, waiting: threading.Event, expect_stall: bool) -> bool:
        with self._lock:
            stalled = expect_stall or time.monotonic() > self._moved_at + STALL_SECONDS
            return stalled and waiting in self._line[MOST_WHILE_STALLED:]
