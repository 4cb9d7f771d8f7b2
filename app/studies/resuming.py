"""Long work in short requests, with no session and no queue.

A study's runs are cut into slices of about a tenth of a second, always in the same order. Each
request starts the study afresh, takes the slices that are cached, plays a few more, and stops.
A process may keep a study paused where a request left it, but that only saves time.
"""

import hashlib
import pickle
import threading
import time
from collections import OrderedDict
from collections.abc import Generator, Iterator
from functools import partial
from typing import Any

import numpy as np

from app.hosting.cache import cached
from app.hosting.precedence import is_playback_busy
from simcore.engine.machine import engine_version, prepare
from simcore.engine.state import Array
from simcore.engine.units import BrokenCodeError
from simcore.experiments.batch import Batch, Slice, row_type
from simcore.user_code import digest_of

SECONDS_A_REQUEST = 0.4
_MOST_REMEMBERED_BYTES = 16_000_000
_MOST_PAUSED = 4


class _Recent:
    """The latest slices, so that studies still get ahead while the shared cache is down."""

    def __init__(self) -> None:
        self._slices: OrderedDict[str, bytes] = OrderedDict()
        self._size = 0
        self._lock = threading.Lock()

    def get(self, key: str) -> bytes | None:
        with self._lock:
            if key in self._slices:
                self._slices.move_to_end(key)
            return self._slices.get(key)

    def put(self, key: str, rows: bytes) -> None:
        with self._lock:
            self._size += len(rows) - len(self._slices.pop(key, b""))
            self._slices[key] = rows
            while self._size > _MOST_REMEMBERED_BYTES:
                self._size -= len(self._slices.popitem(last=False)[1])


_recent = _Recent()


class ResumingRunner:
    """Runs one request's share of a study. `slices` counts those that it has yielded."""

    def __init__(self, study: str) -> None:
        self.slices = 0
        self._name = hashlib.sha256(f"{engine_version()} {study}".encode()).hexdigest()
        self._playing_seconds = 0.0

    @property
    def is_out_of_time(self) -> bool:
        """Whether it has played for long enough. One slice is, while viewers need the server."""
        return self._playing_seconds > (0 if is_playback_busy() else SECONDS_A_REQUEST)

    def restart_the_clock(self) -> None:
        """For another request."""
        self._playing_seconds = 0.0

    def run(self, batch: Batch) -> Generator[tuple[Slice, Array], None, None]:
        """Each slice with its rows, played only if no cache has them."""
        # Processes may differ on who is left out, and on how large a slice is.
        values = [setting.values for setting in batch.settings]
        players = digest_of(values, batch.first_run, len(batch.groups))
        for part in batch.slices():
            content = self._rows(batch, part, f"{self._name} {self.slices} {players} {part}")
            self.slices += 1
            rows = np.frombuffer(content, row_type(batch.groups))
            yield part, rows.reshape(len(part.settings), -1)

    def _rows(self, batch: Batch, part: Slice, key: str) -> bytes:
        if failure := _recent.get(f"{key} failed"):  # or every request would play it again
            raise pickle.loads(failure)
        if (content := _recent.get(key)) is None:
            try:
                content = cached("slice", key, partial(self._play, batch, part))
            except BrokenCodeError as error:
                _recent.put(f"{key} failed", pickle.dumps(error))
                raise
            _recent.put(key, content)
        return content

    def _play(self, batch: Batch, part: Slice) -> bytes:
        if not self._playing_seconds:
            prepare((setting.scenario for setting in batch.settings), batch.plain_seconds)
        started = time.perf_counter()
        rows = batch.play(part)
        self._playing_seconds += time.perf_counter() - started
        return rows.tobytes()


UnderWay = tuple[ResumingRunner, Iterator[Any]]
_paused: OrderedDict[tuple[str, str], UnderWay] = OrderedDict()
_pausing = threading.Lock()


def pause(address: str, study: UnderWay) -> None:
    """Keep a study's steps for the next request, in place of the oldest if there is no room."""
    with _pausing:
        _paused[engine_version(), address] = study
        if len(_paused) > _MOST_PAUSED:
            _paused.popitem(last=False)


def unpaused(address: str) -> UnderWay | None:
    """The steps that were kept, if any. They are then the caller's alone."""
    with _pausing:
        study = _paused.pop((engine_version(), address), None)
    if study:
        study[0].restart_the_clock()
    return study
