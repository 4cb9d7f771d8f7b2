"""A whole run as the lines that its charts draw."""

from dataclasses import dataclass, field, replace

import numpy as np

from simcore.engine.state import CORRECT, RATIONAL, TRUTH, Array
from simcore.figures.colours import OUTCOME_COLOURS
from simcore.history import NOBODY, History
from simcore.pool import Pool
from simcore.scenario import WORKER_TYPES, Scenario
from simcore.simulation import Simulation, between_events

RESULTS = tuple(OUTCOME_COLOURS)  # audited, then the engine's outcomes in their order
MOST_LINES = 12
_NO_CHANCE = -1.0  # marks where a worker's type has none, so that its line ends there


@dataclass(frozen=True)
class Series:
    """Index k holds the value at the end of round `start` + k."""

    start: int
    p_audit: Array
    result: Array  # places in RESULTS; meaningless at index 0
    cost: Array
    team: Array  # a fingerprint of who was chosen
    workers: Array  # those with a line of their own
    worker_types: Array
    p_cheat: Array  # a row for each of `workers`
    mean_p_cheat: Array  # over all rational workers; NaN while there are none
    replies: Array
    lowest: Array  # of a rival's first number, among those asked; NaN where there is none
    highest: Array
    most_asked: int = 0
    converged_at: int | None = None
    memory: dict[str, Array] = field(default_factory=dict)  # the masters' numbers, by name
    # For each behaviour that has no chance of lying, a row of its lies and one of its replies.
    lies: dict[str, Array] = field(default_factory=dict)
    audit_errors: list[int] = field(default_factory=list)  # their rounds, whose result is wrong
    bans: list[tuple[int, int]] = field(default_factory=list)  # each one's round and worker

    @property
    def fell_to_floor_at(self) -> int | None:
        """The round of convergence, unless p_A began at its floor or the floor was raised to it."""
        if self.converged_at is None or (index := self.converged_at - self.start) < 1:
            return None
        return self.converged_at if self.p_audit[index] < self.p_audit[index - 1] else None


def trace_run(scenario: Scenario, start: int = 0, with_cheating: bool = True) -> Series:
    """Play the scenario through, keeping little more than the lines from round `start` on."""
    simulation, size = Simulation(scenario), scenario.rounds - start + 1
    simulation.advance(start)
    pool = simulation.pool()
    workers = _worth_a_line(scenario, pool) if with_cheating else np.zeros(0, np.int64)
    series = Series(
        start=start,
        p_audit=np.full(size, simulation.p_audit),
        result=np.zeros(size, np.uint8),
        cost=np.zeros(size),
        team=np.zeros(size, np.uint64),
        workers=workers,
        worker_types=simulation.pool(workers.tolist()).type,
        p_cheat=np.full((len(workers), size), np.nan),
        mean_p_cheat=np.full(size, np.nan),
        replies=np.zeros(size, np.uint32),
        lowest=np.full(size, np.nan),
        highest=np.full(size, np.nan),
        memory={
            kept.name: np.full(size, simulation.memory.get(kept.name, np.nan))
            for kind in scenario.mechanisms
            for kept in kind.remembers
        },
        lies={
            kind.name: np.zeros((2, size), np.uint32)
            for kind in scenario.worker_types
            if kind.act and not kind.has_chance
        },
    )
    series.p_cheat[:, 0] = pool.p_cheat[workers]
    if (rational := pool.type_code == RATIONAL).any():
        series.mean_p_cheat[0] = pool.p_cheat[rational].mean()
    line_of = np.full(len(pool) + 1, -1, np.int8)  # the extra place is NOBODY's
    line_of[workers] = np.arange(len(workers))
    most_asked = 0
    for length in between_events(simulation, scenario.rounds):
        pool = simulation.pool()
        series.p_cheat[:, simulation.round - start + 1] = np.nan_to_num(
            pool.p_cheat[workers], nan=_NO_CHANCE
        )
        for history in simulation.stream(length):
            _add(series, history, with_standing=bool(pool.kept))
            is_used = history.workers.max(axis=0) != NOBODY
            most_asked = max(most_asked, int(is_used.sum()))
            if with_cheating:
                _add_cheating(series, history, pool, line_of)
    for line in series.p_cheat:  # a worker that was not chosen keeps its value
        known = np.flatnonzero(~np.isnan(line))
        if known.size:  # A recorded worker has none until an event gives it another type.
            line[known[0] :] = np.repeat(line[known], np.diff(known, append=size))
    series.p_cheat[series.p_cheat == _NO_CHANCE] = np.nan
    converged_at = simulation.summary.rounds_to_converge
    return replace(series, most_asked=most_asked, converged_at=converged_at)


def _worth_a_line(scenario: Scenario, start: Pool) -> Array:
    """The most often chosen of the workers whose cheating is not simply always or never."""
    varying = np.take(
        [kind.varies and kind.has_chance for kind in WORKER_TYPES.values()], start.type_code
    )
    for event in scenario.events:
        varying[list(event.workers or ())] |= "type" in event.set
    candidates = np.flatnonzero(varying if varying.any() else ~np.isnan(start.p_cheat))
    if len(candidates) <= MOST_LINES:
        return candidates
    simulation = Simulation(scenario)
    simulation.advance()
    times_chosen = simulation.pool().records["selected"][candidates]
    ranked = candidates[np.argsort(-times_chosen, kind="stable")]
    # The most chosen would hide a named group that the master avoids, so each gets one line.
    places = [place if group.name else -1 for place, group in enumerate(scenario.workers)]
    groups = np.repeat(places, [group.count for group in scenario.workers])[ranked]
    firsts = np.sort(np.unique(groups, return_index=True)[1])
    lines = dict.fromkeys([*ranked[firsts].tolist(), *ranked[:MOST_LINES].tolist()])
    return np.sort([*lines][:MOST_LINES])


def _add(series: Series, history: History, with_standing: bool) -> None:
    first = history.first_round - series.start
    rounds = slice(first, first + len(history))
    series.p_audit[rounds], series.cost[rounds] = history.p_audit, history.cost
    is_right = history.outcome_code == CORRECT
    series.result[rounds] = np.where(history.audited & is_right, 0, history.outcome_code + 1)
    series.audit_errors.extend(history.round[history.audited & ~is_right].tolist())
    if history.banned.any():
        rows, places = np.nonzero(history.banned)
        banned = history.round[rows].tolist(), history.workers[rows, places].tolist()
        series.bans.extend(zip(*banned, strict=True))
    ids = (history.workers + 1).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    series.team[rounds] = np.einsum("ij,ij->i", ids ^ (ids >> np.uint64(29)), ids)
    series.replies[rounds] = np.einsum("ij->i", history.replied, dtype=np.uint32)
    for name, values in series.memory.items():
        values[rounds] = history.memory[name]
    if with_standing:
        series.lowest[rounds] = np.fmin.reduce(history.standing, axis=1)
        series.highest[rounds] = np.fmax.reduce(history.standing, axis=1)


def _add_cheating(series: Series, history: History, pool: Pool, line_of: Array) -> None:
    rounds = history.round - series.start
    arrivals = history.arrivals[line_of[history.arrivals["id"]] >= 0]
    series.p_cheat[line_of[arrivals["id"]], arrivals["round"] - series.start] = arrivals["p_cheat"]
    lines = line_of[history.workers]
    drawn = lines >= 0
    series.p_cheat[lines[drawn], rounds.repeat(drawn.sum(axis=1))] = history.p_cheat[drawn]
    for name, counts in series.lies.items():
        replied = history.replied & (pool.type_code[history.workers] == [*WORKER_TYPES].index(name))
        counts[:, rounds] = (replied & (history.answer != TRUTH)).sum(axis=1), replied.sum(axis=1)
    if (rational := pool.type_code == RATIONAL).any():
        series.mean_p_cheat[rounds] = _running_mean(history, rational, pool.p_cheat)


def _running_mean(history: History, rational: Array, p_cheat: Array) -> Array:
    """The rational workers' mean after each round. Brings `p_cheat` up to the last one."""
    rows, places = np.nonzero((history.workers != NOBODY) & rational[history.workers])
    arrivals = history.arrivals[rational[history.arrivals["id"]]]  # which come first in a round
    workers = np.concatenate([arrivals["id"], history.workers[rows, places]])
    after = np.concatenate([arrivals["p_cheat"], history.p_cheat[rows, places]])
    rows = np.concatenate([arrivals["round"] - history.first_round, rows])
    by_worker = np.argsort(workers * np.int64(len(history)) + rows, kind="stable")
    rows, workers, after = rows[by_worker], workers[by_worker], after[by_worker]
    is_first = np.diff(workers, prepend=NOBODY) != 0
    before = np.where(is_first, p_cheat[workers], np.roll(after, 1))
    totals = p_cheat[rational].sum() + np.bincount(rows, after - before, len(history)).cumsum()
    is_last = np.roll(is_first, -1)
    p_cheat[workers[is_last]] = after[is_last]
    return np.asarray(np.clip(totals / rational.sum(), 0, 1))
