"""iExec's Proof of Contribution, without its stakes and with the paper's flat pay."""

import math
from typing import Any

from simcore.declarations import Kept, Key
from simcore.masters.registry import master
from simcore.masters.task import NO_ANSWER, Seen, Task
from simcore.masters.votes import AT_RANDOM, why_it_gave_up, worked_out
from simcore.wording import number, sentence, told_apart

_MOST_ANSWERS = 4


def power(score: float) -> float:
    """What a worker's reply multiplies its answer's weight by."""
    return max(score // 3, 3) - 1


def explain(seen: Seen) -> list[str]:
    """The powers, the weights, and the share of the heaviest answer."""
    if not seen.replies:
        return [f"Nobody replied, and {why_it_gave_up(seen)}."]
    powers = {
        answer: [power(reply.before.score) for reply in senders]
        for answer, senders in seen.by_answer().items()
    }
    weights = {answer: math.prod(powers[answer]) for answer in powers}
    ranked = sorted(weights, key=lambda answer: -weights[answer])
    most, total, trust = weights[ranked[0]], 1 + sum(weights.values()), seen.settings.trust
    share, needed = told_apart(100 * most / total, 100 - 100 / trust)
    accepted = seen.accepted != NO_ANSWER
    return [
        "A worker's power is max(⌊score / 3⌋, 3) − 1, and an answer weighs the product of its "
        "senders' powers.",
        *(
            sentence(f"{seen.name(one)} weighs {worked_out(powers[one], '×', weights[one])}")
            for one in ranked[:_MOST_ANSWERS]
        ),
        f"All the weights and 1 more come to {number(total)}, and {seen.name(ranked[0])} has "
        f"{share}% of that. A trust of {trust:,} asks for more than {needed}%.",
        "That is enough." if accepted else f"That is not enough, and {why_it_gave_up(seen)}.",
    ]


@master(
    "iexec",
    title="iExec's Proof of Contribution",
    source="The contracts of iExecBlockchainComputing/PoCo.",
    keys=[
        Key(
            "trust",
            100,
            label="Trust needed",
            help="An answer is accepted once it has more than 1 − 1/trust of all the weight.",
            low=1,
            high=10**12,
        )
    ],
    keeps=[
        Kept(
            "score",
            "Score",
            help="A score grows by 1 when a worker wins a vote together with others, and loses "
            "a third when it is outvoted.",
        )
    ],
    explain=explain,
    picks=AT_RANDOM,
)
def iexec(task: Task, workers: Any, settings: Any) -> int:
    """It asks workers at random until their scores make one answer likely enough."""
    total = 1.0
    while task.can_ask():
        worker = task.anyone()
        answer = task.ask(worker, 0.0)
        if answer == NO_ANSWER:
            continue
        old = task.weight(answer)
        new = max(old, 1.0) * power(workers[worker].score)
        task.add_weight(answer, new - old)
        total += new - old
        if new * settings.trust > total * (settings.trust - 1):
            _score(task, workers, answer)
            return answer
    return NO_ANSWER


def _score(task: Task, workers: Any, accepted: int) -> None:
    for place in range(task.asked()):
        record = workers[task.worker(place)]
        if task.answer(place) == accepted:
            record.score += task.replies() > 1
        elif task.answer(place) != NO_ANSWER:
            record.score = 2 * record.score // 3
