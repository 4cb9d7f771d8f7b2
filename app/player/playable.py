"""Opens an address as a view that this server is willing to play."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from app.hosting.compiling import await_runs
from app.hosting.kept import kept
from app.hosting.limits import (
    LIGHT_WORK,
    check_playable,
    check_work,
    heavy,
    work_of,
)
from app.hosting.precedence import as_playback
from app.hosting.room import room_to_play
from app.links import View, read_view, write_view
from app.links.link import Link
from simcore.scenario.model import asks_in_turn

_SNAPSHOT_STEPS = 2  # what copying one worker at an event costs, in steps of `work_of`
_BRIEF_WORK = 5 * LIGHT_WORK  # playback only waits behind experiments when it is as long as they
_MOST_CHOICES_HELD = 100_000  # by `Simulation.stream`


def open_view(address: object) -> View:
    """The view at an address from the browser, within the page's limits."""
    link = Link.of(address)
    return kept(f"view {link.text}", lambda: checked(read_view(link)), bytes_held)


def checked(view: View) -> View:
    """The view, unless it is too large for a page."""
    for lane in view.lanes:
        check_playable(lane)
    check_work(_work(view))
    return view


def run_address(view: View) -> str:
    """The address of the view's runs alone, whichever round is shown and however."""
    return write_view(View(view.lanes))


@contextmanager
def admitted(view: View, *, is_whole: bool = False, is_heavy: bool = False) -> Iterator[None]:
    """Hold this while computing some rounds of the view's runs, or the whole of them.

    Long work waits for the compiler and for a turn, and all work waits for memory. May raise
    `BusyError`.
    """
    await_runs(view.lanes)
    work = _work(view)
    is_long = is_heavy or work > _BRIEF_WORK
    turn = heavy() if is_long else as_playback(is_arrival=is_whole and work <= LIGHT_WORK)
    with turn, room_to_play(memory_of(view, is_whole)):
        yield


def memory_of(view: View, is_whole: bool) -> int:
    """About the most bytes that playing it takes. Lanes are played one after another."""
    workers = max(lane.pool_size for lane in view.lanes)
    choices = max(lane.rounds * lane.most_selected for lane in view.lanes)
    rounds = view.rounds * len(view.lanes) if is_whole else 0
    held = min(choices, _MOST_CHOICES_HELD) if is_whole else 0
    for_rivals = 250 * workers + 20 * held if asks_in_turn(*view.lanes) else 0
    return 2_000_000 + 600 * workers + 130 * rounds + 80 * held + for_rivals


def bytes_held(view: View) -> int:
    """About the most bytes that the view itself takes. Its lanes share what they have in common."""
    groups = {id(group) for lane in view.lanes for group in lane.workers}
    events = {id(event): event for lane in view.lanes for event in lane.events}.values()
    logs = {id(lane.log): lane.log for lane in view.lanes if lane.log}.values()
    texts = [part for log in logs for part in (log.labels, log.worker_ids, log.tasks)]
    return (
        sum(4_000 + 8 * (len(lane.workers) + len(lane.events)) for lane in view.lanes)
        + 1_550 * len(groups)
        + sum(1_200 + 40 * len(event.workers or ()) for event in events)
        + sum(8 * len(part) + sum(map(sys.getsizeof, part)) for part in texts)
    )


def _work(view: View) -> int:
    return sum(
        work_of(lane, 1) + _SNAPSHOT_STEPS * lane.pool_size * len({e.round for e in lane.events})
        for lane in view.lanes
    )
