"""Plays a batch on this machine's cores. The engine releases the GIL, so threads are enough."""

import os
import threading
from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor

from simcore.engine.state import Array
from simcore.experiments.batch import Batch, Slice, play

_QUEUED_PER_THREAD = 4


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_threads(batch: Batch, threads: int) -> Generator[tuple[Slice, Array], None, None]:
    """Each slice with its rows, in order."""
    stop = threading.Event()
    queued: deque[tuple[Slice, Future[Array]]] = deque()
    with ThreadPoolExecutor(threads, thread_name_prefix="trustpool-batch") as pool:
        try:
            for part in batch.slices():
                future = pool.submit(play, batch.scenarios(part), batch.offsets(part), stop)
                queued.append((part, future))
                if len(queued) >= threads * _QUEUED_PER_THREAD:
                    oldest, future = queued.popleft()
                    yield oldest, future.result()
            for part, future in queued:
                yield part, future.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
