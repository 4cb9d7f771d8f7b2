"""The task that a rival master is handed. `simcore.masters.Task` says what each method does.

Every argument comes from a user's code, so it is checked before it indexes an array.
"""

from typing import NamedTuple

from simcore.engine.compiler import inlined
from simcore.engine.luck import AUDIT, happens
from simcore.engine.rivals import faults
from simcore.engine.rivals.desk import Desk
from simcore.engine.rivals.faults import require
from simcore.engine.rivals.order import next_at_random, next_best, rank_by_standing
from simcore.engine.roster import has_rosters, is_open_to
from simcore.engine.state import SILENT, TRUTH, Record, State
from simcore.engine.vote import UNSENT, heaviest_answer
from simcore.engine.workers import send_task
from simcore.masters import NO_ANSWER
from simcore.scenario.answer_log import Answers


class OpenTask(NamedTuple):
    """The round under way."""

    desk: Desk
    state: State
    log: Answers
    master: Record
    run: Record

    def can_ask(self) -> bool:
        tally = self.desk.tally[0]
        return bool(tally.asked < min(self.master.max_asked, tally.live))

    def is_open_to(self, worker: int) -> bool:
        return 0 <= worker < len(self.state.pool) and is_open_to(self.state, self.run, worker)

    def anyone(self) -> int:
        tally = self.desk.tally[0]
        require(tally.asked < tally.live, self.run, faults.NOBODY_LEFT, 0.0)
        return next_at_random(self.desk, self.state.taken)

    def best(self) -> int:
        tally = self.desk.tally[0]
        require(tally.asked < tally.live, self.run, faults.NOBODY_LEFT, 0.0)
        if not tally.is_ranked:
            rank_by_standing(self.desk, self.state.ranking, self.master, has_rosters(self.state))
        return next_best(self.desk, self.state.ranking, self.state.team)

    def ask(self, worker: int, weight: float = 1.0) -> int:
        desk, state, run, tally = self.desk, self.state, self.run, self.desk.tally[0]
        require(0 <= worker < len(state.pool), run, faults.OUTSIDE, float(worker))
        require(not state.taken[worker], run, faults.TWICE, float(worker))
        require(not state.pool[worker].banned, run, faults.BANNED, float(worker))
        require(is_open_to(state, run, worker), run, faults.CLOSED, float(worker))
        require(tally.asked < self.master.max_asked, run, faults.TOO_MANY, float(tally.asked))
        place = tally.asked
        tally.asked += 1
        state.team[place], state.taken[worker] = worker, True
        answer = send_task(state, place, self.log, run, tally.luck)
        if answer == SILENT:
            return NO_ANSWER
        label = _label(desk, answer)
        tally.replies += 1
        desk.senders[label] += 1
        _add_weight(desk, run, label, float(weight))
        return label

    def asked(self) -> int:
        return int(self.desk.tally[0].asked)

    def replies(self) -> int:
        return int(self.desk.tally[0].replies)

    def worker(self, place: int) -> int:
        _check_place(self.desk, self.run, place)
        return int(self.state.team[place]) + 0  # adding makes it a signed number

    def answer(self, place: int) -> int:
        _check_place(self.desk, self.run, place)
        answer = self.state.answers[place]
        return NO_ANSWER if answer == SILENT else int(self.desk.labels[answer])

    def senders(self, answer: int) -> int:
        return int(self.desk.senders[answer]) if _is_sent(self.desk, self.run, answer) else 0

    def weight(self, answer: int) -> float:
        return float(self.desk.weights[answer]) if _is_sent(self.desk, self.run, answer) else 0.0

    def add_weight(self, answer: int, weight: float) -> None:
        if _is_sent(self.desk, self.run, answer):
            _add_weight(self.desk, self.run, answer, float(weight))

    def lead(self) -> float:
        tally = self.desk.tally[0]
        return float(tally.heaviest - tally.runner_up)

    def heaviest(self) -> int:
        tally = self.desk.tally[0]
        return heaviest_answer(self.desk.weights[: tally.answers], tally.luck)

    def happens(self, chance: float) -> bool:
        tally = self.desk.tally[0]
        tally.coins += 1
        return happens(float(chance), tally.luck, AUDIT, tally.coins - 1)

    def audit(self) -> int:
        require(self.master.audits, self.run, faults.UNDECLARED_AUDIT, 0.0)
        self.run.audited = True
        return _label(self.desk, TRUTH + 0)

    def ban(self, worker: int) -> None:
        was_asked = 0 <= worker < len(self.state.pool) and self.state.taken[worker]
        require(was_asked, self.run, faults.BAD_BAN, float(worker))
        self.state.pool[worker].banned = True


@inlined
def _label(desk: Desk, answer: int) -> int:
    if desk.labels[answer] == NO_ANSWER:
        tally = desk.tally[0]
        label = desk.labels[answer] = tally.answers
        desk.answers[label], desk.senders[label], desk.weights[label] = answer, 0, UNSENT
        tally.answers += 1
    return int(desk.labels[answer])


@inlined
def _add_weight(desk: Desk, run: Record, label: int, weight: float) -> None:
    require(weight >= 0, run, faults.BAD_WEIGHT, weight)
    tally = desk.tally[0]
    total = desk.weights[label] = max(desk.weights[label], 0.0) + weight
    if label == tally.leader:
        tally.heaviest = total
    elif total > tally.heaviest:
        tally.leader, tally.heaviest, tally.runner_up = label, total, tally.heaviest
    else:
        tally.runner_up = max(tally.runner_up, total)


@inlined
def _check_place(desk: Desk, run: Record, place: int) -> None:
    require(0 <= place < desk.tally[0].asked, run, faults.NO_SUCH_PLACE, float(place))


@inlined
def _is_sent(desk: Desk, run: Record, label: int) -> bool:
    require(NO_ANSWER <= label < desk.tally[0].answers, run, faults.NO_SUCH_ANSWER, float(label))
    return bool(label != NO_ANSWER and desk.senders[label] > 0)
