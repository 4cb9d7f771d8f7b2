"""Lets requests that arrive together share one transaction, and so one wait for the disk."""

import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from app.storage.turns import MOST_WHILE_STALLED, STALL_SECONDS, NoTurnError

_Job = TypeVar("_Job")


class Batches(Generic[_Job]):
    """The first to arrive serves its own job. Whoever is next serves all that came meanwhile."""

    def __init__(self, serve: Callable[[list[_Job]], None]) -> None:
        """`serve` leaves its result or its error in each job, and never raises."""
        self._serve = serve
        self._line: list[tuple[_Job, threading.Event]] = []  # its head is being served
        self._served = 0  # how long that head is
        self._since = 0.0
        self._lock = threading.Lock()

    @property
    def is_busy(self) -> bool:
        """Whether a new job would have to wait."""
        return bool(self._line)

    def run(self, job: _Job) -> None:
        """Return once the job has been served, or raise `NoTurnError` if it never will be."""
        called = threading.Event()
        with self._lock:
            self._line.append((job, called))
            if len(self._line) == 1:
                self._call_next()
        while not called.wait(STALL_SECONDS / 4):
            self._leave_if_one_too_many(called)
        with self._lock:
            if not self._line or self._line[0][1] is not called:
                return
            batch, self._served = list(self._line), len(self._line)
        try:
            self._serve([job for job, _ in batch])
        finally:
            with self._lock:
                del self._line[: len(batch)]
                self._served = 0
                self._call_next()
            for _, waiting in batch:
                waiting.set()

    def _call_next(self) -> None:
        self._since = time.monotonic()
        if self._line:
            self._line[0][1].set()

    def _leave_if_one_too_many(self, called: threading.Event) -> None:
        # A frozen database must not hold the threads that serve playback.
        with self._lock:
            if time.monotonic() < self._since + STALL_SECONDS:
                return
            for place in range(max(self._served, MOST_WHILE_STALLED), len(self._line)):
                if self._line[place][1] is called:
                    del self._line[place]
                    raise NoTurnError
