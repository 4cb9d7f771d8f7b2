"""Replays a real answer log: which task a round is, and what a worker said to it."""

import numpy as np

from simcore.engine.compiler import inlined
from simcore.engine.luck import TASK, draw
from simcore.engine.state import SILENT, Array
from simcore.scenario.answer_log import Answers


@inlined
def next_task(order: Array, shuffles: bool, round_number: int, luck: np.uint64) -> int:
    """The next in order or in a shuffle, so that all come up before any repeats. −1 with no log."""
    if len(order) == 0:
        return -1
    place = (round_number - 1) % len(order)
    other = place + int(draw(luck, TASK, 0) * (len(order) - place)) * shuffles
    order[place], order[other] = order[other], order[place]
    return int(order[place])


@inlined
def recorded_answer(log: Answers, task: int, worker: int) -> int:
    """The worker's answer to the task, found by bisection."""
    low, high = log.starts[task], log.starts[task + 1]
    while low < high:
        middle = (low + high) // 2
        if log.workers[middle] == worker:
            return int(log.answers[middle])
        if log.workers[middle] < worker:
            low = middle + 1
        else:
            high = middle
    return SILENT
