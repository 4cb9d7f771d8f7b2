"""One round replayed, with the pool as it was before and after."""

from numbers import Integral
from types import SimpleNamespace

from simcore.engine.luck import draw, luck_of
from simcore.engine.state import SILENT, TRUTH
from simcore.engine.workers import gets_the_task
from simcore.errors import InputError, quote
from simcore.history import NOBODY
from simcore.pool import Pool
from simcore.scenario import WORKER_TYPES
from simcore.scenario.answer_log import BLANK
from simcore.scenario.turnover import group_finder
from simcore.simulation import Simulation, keeps_its_team


def check_range(key: str, value: object, last: int) -> None:
    """Refuse a round or a worker that the scenario does not have."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not 0 <= int(value) <= last:
        message = f"{quote(value)} is not allowed; give a whole number from 0 to {last:,}."
        raise InputError(message, key)


def was_replaced(worker: int, after: Pool) -> bool:
    """Whether a chosen worker came back under a fresh identity, by the pool `after` its round."""
    return bool(after.records["selected"][worker] == 0)


class PlayedRound:
    """Plays a simulation's next round, and keeps the facts that an explanation is made of.

    `before` has the round's events applied.
    """

    def __init__(self, simulation: Simulation) -> None:
        scenario, round_number = simulation.scenario, simulation.round + 1
        simulation.begin_round()
        self.scenario, self.round = scenario, round_number
        self.master, self.group_of = scenario.master_at(round_number), group_finder(scenario)
        self.before, self.p_audit_before = simulation.pool(), simulation.p_audit
        self.memory_before = simulation.memory
        self.keeps_its_team = keeps_its_team(simulation, self.master)
        self.history = history = simulation.run(1)
        self.after, self.roster = simulation.pool(), simulation.roster()
        self.memory_after = simulation.memory

        self.audited, self.accepted = bool(history.audited[0]), int(history.accepted[0])
        self.team: list[int] = [
            worker for worker in history.workers[0].tolist() if worker != NOBODY
        ]
        self.answer = dict(zip(self.team, history.answer[0].tolist(), strict=False))
        self.payoff = dict(zip(self.team, history.payoff[0].tolist(), strict=False))
        self.silent = [worker for worker in self.team if self.answer[worker] == SILENT]
        self.replied = [worker for worker in self.team if self.answer[worker] != SILENT]
        self.honest = [worker for worker in self.replied if self.answer[worker] == TRUTH]
        self.cheaters = [worker for worker in self.replied if self.answer[worker] != TRUTH]
        self.audit_erred = self.audited and self.accepted != TRUTH
        self.failed = self.replied if self.audit_erred else self.cheaters  # if it was audited

    def label_of(self, worker: int) -> str:
        """The name of the worker's group, or else its type."""
        return self.group_of(worker).name or self.type_of(worker)

    def type_of(self, worker: int) -> str:
        """The worker's type in this round."""
        return list(WORKER_TYPES)[int(self.before.type_code[worker])]

    def is_replaced(self, worker: int) -> bool:
        """Whether a chosen worker came back under a fresh identity."""
        return was_replaced(worker, self.after)

    def was_online(self, worker: int) -> bool:
        """Whether the task reached it, so that any silence was its own choice."""
        record, seed = self.before.records[worker], self.scenario.seed
        traits = SimpleNamespace(availability=record["availability"], spell=int(record["spell"]))
        run = SimpleNamespace(seed=seed, round=self.round)
        return bool(gets_the_task(traits, worker, run, luck_of(seed, self.round)))

    def logged_label(self, worker: int) -> str | None:
        """What a logged worker said to this round's task, if it is in the log."""
        log = self.scenario.log
        if log is None or not WORKER_TYPES[self.type_of(worker)].is_logged:
            return None
        pairs = (pair.split(":") for pair in log.tasks[int(self.history.task[0])].split()[1:])
        label = next((label for one, label in pairs if int(one) == worker), BLANK)
        return None if label == BLANK else log.labels[int(label)]

    def drawn(self, purpose: int, worker: int = 0) -> float:
        """The number that the run drew in this round."""
        return draw(luck_of(self.scenario.seed, self.round), purpose, worker)
