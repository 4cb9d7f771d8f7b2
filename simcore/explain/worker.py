"""One worker: who it is, what the master has on record, and what it has done."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from simcore.engine.state import SILENT, TRUTH
from simcore.explain.played import check_range
from simcore.explain.standing import reputation_worked_out, truthfulness_worked_out
from simcore.history import History
from simcore.pool import Pool
from simcore.reputation import find_rule
from simcore.scenario import WORKER_TYPES, Group, Master, Scenario
from simcore.simulation import Simulation
from simcore.wording import MISTAKE_RATE, number

MOST_APPEARANCES = 30
MOST_POINTS = 300
_COUNTERS = {
    "selected": "Times chosen",
    "replied": "Replies",
    "audited": "Replies audited",
    "correct": "Audits passed",
    "streak": "Streak",
}


@dataclass(frozen=True)
class Appearance:
    """A round in which the worker was chosen. `reputation` is that at the round's end."""

    round: int
    action: str
    payoff: float
    reputation: float


@dataclass(frozen=True)
class WorkerReport:
    """A worker at the end of a round. The master's view has no type and no traits."""

    worker: int
    round: int
    type: str | None
    traits: list[tuple[str, str]]
    counters: list[tuple[str, str]]
    reputation: list[str]  # worked out, in sentences
    history: list[Appearance]  # the latest, oldest first
    path: list[tuple[int, float]]  # (round, reputation), from round 0 to this one


def explain_worker(
    scenario: Scenario, round: int, worker: int, masters_view: bool = False
) -> WorkerReport:
    """Describe a worker as it is at the end of a round, with nothing from any later one."""
    check_range("round", round, scenario.rounds)
    check_range("worker", worker, scenario.pool_size - 1)
    simulation = Simulation(scenario)
    latest: deque[Appearance] = deque(maxlen=MOST_APPEARANCES)
    path = []
    for stop in np.unique(np.linspace(0, round, MOST_POINTS).round().astype(int)).tolist():
        for history in simulation.stream(stop - simulation.round):
            latest.extend(_appearances(history, worker, masters_view))
        path.append((stop, float(simulation.pool([worker]).reputation[0])))

    alone = simulation.pool([worker])
    when = f"After round {round:,}" if round else "Before the first round"
    worked_out = _worked_out(alone, scenario.master_at(round), when)
    return WorkerReport(
        worker=int(worker),
        round=int(round),
        type=None if masters_view else str(alone.type[0]),
        traits=[] if masters_view else _traits(alone, when),
        counters=[(label, f"{alone.records[name][0]:,}") for name, label in _COUNTERS.items()],
        reputation=[*worked_out, _place(simulation, worker)],
        history=list(latest),
        path=path,
    )


def _traits(alone: Pool, when: str) -> list[tuple[str, str]]:
    labels = {
        key: f"{parameter.label} {parameter.symbol}".strip()
        for key, parameter in Group.parameters().items()
        if key == "availability" or alone.type[0] in parameter.used_by
    }
    if "p_cheat" in labels:  # the only trait that a round can change
        means_well = WORKER_TYPES[alone.type[0]].means_well
        labels["p_cheat"] = MISTAKE_RATE if means_well else f"{labels['p_cheat']} {when.lower()}"
    return [(label, number(alone.records[key][0].item())) for key, label in labels.items()]


def _worked_out(alone: Pool, master: Master, when: str) -> list[str]:
    record = alone.records[0]
    return [
        f"{when}, responsiveness is (replies + 1) / (times chosen + 1) = "
        f"({record['replied']:,} + 1) / ({record['selected']:,} + 1) = "
        f"{number(alone.responsiveness[0])}.",
        f"{when}, truthfulness by the {find_rule(master.reputation).title} rule is "
        f"{truthfulness_worked_out(alone, 0, master)}.",
        f"{when}, reputation is responsiveness × truthfulness = {reputation_worked_out(alone, 0)}.",
    ]


def _place(simulation: Simulation, worker: int) -> str:
    rank = simulation.pool().rank
    ahead, level = np.count_nonzero(rank > rank[worker]), np.count_nonzero(rank == rank[worker]) - 1
    shared = f", shared with {level:,} other{'s' * int(level > 1)}" if level else ""
    return f"That is place {ahead + 1:,} of {len(rank):,}{shared}."


def _appearances(history: History, worker: int, masters_view: bool) -> Iterator[Appearance]:
    for row, place in np.argwhere(history.workers == worker)[-MOST_APPEARANCES:].tolist():
        answer = history.answer[row, place]
        yield Appearance(
            round=history.first_round + row,
            action=_action(answer, history.audited[row], history.accepted[row], masters_view),
            payoff=float(history.payoff[row, place]),
            reputation=float(history.responsiveness[row, place] * history.truthfulness[row, place]),
        )


def _action(answer: int, audited: bool, accepted: int, masters_view: bool) -> str:
    if answer == SILENT:
        return "Did not reply"
    if audited:
        return "Passed an audit" if answer == TRUTH else "Failed an audit"
    deed = (
        "Replied"
        if masters_view
        else "Answered correctly"
        if answer == TRUTH
        else "Answered wrongly"
    )
    return f"{deed}, and {'won' if answer == accepted else 'lost'} the vote"
