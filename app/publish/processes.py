"""Spreads work in Python over the cores, which threads could not do."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from operator import call

from app.publish.runs import Job

_JOBS_WORTH_A_PROCESS = 25  # since each must load the engine first


def each_result(work: Sequence[Job], most_processes: int) -> Iterator[bytes]:
    """In order. The processes find users' own code through TRUSTPOOL_RULES."""
    processes = min(most_processes, len(work) // _JOBS_WORTH_A_PROCESS)
    if processes < 2:
        yield from map(call, work)
        return
    # Forking a process that has threads is not safe.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _follow_the_parent)
    try:
        yield from pool.map(call, work)
    except BrokenProcessPool:
        raise OSError("a process was stopped, perhaps for lack of memory; try --jobs 1.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_the_parent() -> None:
    """Leave Ctrl-C to it, and end when it does, however it ends."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()
