"""Replays a real answer log: which task a round is, and what a worker said to it."""

from simcore.engine.luck import TASK, draw
from simcore.engine.primitives import inlined
from simcore.engine.roster import count_up_to
from simcore.engine.state import SILENT, State


@inlined
def next_task(state: State, luck: int) -> int:
    """The next in order or in a shuffle, so that all come up before any repeats. −1 with no log."""
    order = state.task_order
    if len(order) == 0:
        return -1
    place = (state.run.round - 1) % len(order)
    other = place + int(draw(luck, TASK, 0) * (len(order) - place)) * state.plan.shuffles
    order[place], order[other] = order[other], order[place]
    return int(order[place])


def look_up(state: State, worker: int) -> int:
    """The worker's answer to the round's task."""
    log, task = state.plan.log, state.run.task
    first = log.starts[task]
    place = first + count_up_to(log.workers[first : log.starts[task + 1]], worker) - 1
    return int(log.answers[place]) if place >= first and log.workers[place] == worker else SILENT
