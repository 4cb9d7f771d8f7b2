"""A round's roster: the workers to whom its task is open. Most scenarios have none, and use all."""

from simcore.engine.luck import COVER, draw
from simcore.engine.primitives import inlined, merged
from simcore.engine.state import Array, Plan, Record, State

EVERY_TASK = 1 << 32  # a coverage of 1; whole numbers keep the sums exact


@inlined
def has_rosters(state: State) -> bool:
    """Whether some tasks are closed to some workers."""
    return len(state.roster) > 0


@merged
def draw_roster(plan: Plan, roster: Array, run: Record, luck: int) -> None:
    """Fill `roster`, in id order, with those who had the task and those whom coverage draws.

    The coverages lie end to end, and each unit of their length gives one worker (Deville, 1998).
    So every task has as many workers as a real one would, and a large pool costs O(log N) for each.
    """
    ends, log = plan.coverage, plan.log
    listed = last_listed = size = 0
    if plan.skips_missing:
        listed, last_listed = log.starts[run.task], log.starts[run.task + 1]
    worker = -1
    for unit in range(ends[-1] // EVERY_TASK + 1):
        worker = _worker_in(ends, unit, worker, luck)
        while listed < last_listed and log.workers[listed] < worker:
            roster[size] = log.workers[listed]
            listed, size = listed + 1, size + 1
        if worker < len(ends):
            roster[size] = worker
            size += 1
    for place in range(listed, last_listed):
        roster[size] = log.workers[place]
        size += 1
    run.roster_size = size


@inlined
def _worker_in(ends: Array, unit: int, previous: int, luck: int) -> int:
    """The worker that one unit gives, or N for nobody."""
    start = unit * EVERY_TASK
    first = count_up_to(ends, start)
    if first == len(ends):
        return first
    # The first may lie partly in the unit before, and has had that part of its chance already.
    before, inside = start - (ends[first - 1] if first else 0), ends[first] - start
    chance = 0.0 if first == previous else inside / (EVERY_TASK - before)
    number = draw(luck, COVER, unit)
    if number < chance:
        return first
    beyond = int((number - chance) / (1 - chance) * (EVERY_TASK - inside))
    return count_up_to(ends, ends[first] + min(beyond, EVERY_TASK - inside - 1))


@inlined
def is_open_to(state: State, worker: int) -> bool:
    """Whether the round's task may go to this worker."""
    if not has_rosters(state):
        return True
    place = count_up_to(state.roster[: state.run.roster_size], worker)
    return bool(place > 0 and state.roster[place - 1] == worker)


@inlined
def count_up_to(rising: Array, value: int) -> int:
    """How many of the numbers are at most that value, found by bisection."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) // 2
        if rising[middle] <= value:
            low = middle + 1
        else:
            high = middle
    return low
