"""Our own master, which audits when it is unsure. No proof stands behind it."""

import math
from typing import Any

from simcore.masters.registry import Kept, Key, master
from simcore.masters.task import NO_ANSWER, Seen, Task
from simcore.masters.votes import weights


def explain(seen: Seen) -> list[str]:
    """The weights."""
    return weights(seen, lambda reply: max(0.0, reply.before.weight))[0]


@master(
    "confidence",
    title="Confidence",
    source="Trustpool's own, with no proof behind it.",
    keys=[
        Key(
            "risk",
            0.02,
            label="Risk accepted",
            help="The master audits unless it puts the chance of a wrong answer below this.",
            low=1e-9,
            high=0.5,
        )
    ],
    keeps=[Kept("weight", "Weight"), Kept("passed", "Passed"), Kept("caught", "Caught")],
    audits=True,
    explain=explain,
)
def confidence(task: Task, workers: Any, settings: Any) -> int:
    """It asks its most trusted workers first, and audits when their replies leave it unsure."""
    needed = math.log((1 - settings.risk) / settings.risk)
    while task.lead() < needed and task.replies() < 5 and task.can_ask():
        worker = task.best()
        task.ask(worker, max(0.0, workers[worker].weight))
    if task.lead() >= needed and not task.happens(0.01):
        return task.heaviest()
    truth = task.audit()
    for place in range(task.asked()):
        if task.answer(place) != NO_ANSWER:
            record = workers[task.worker(place)]
            record.passed += task.answer(place) == truth
            record.caught += task.answer(place) != truth
            record.weight = math.log((record.passed + 0.5) / (record.caught + 0.5))
    return truth
