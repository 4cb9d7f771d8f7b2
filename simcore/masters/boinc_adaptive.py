"""BOINC's adaptive replication, without its application versions and its limits on errors."""

from typing import Any

from simcore.declarations import Kept
from simcore.masters.registry import master
from simcore.masters.task import NO_ANSWER, Seen, Task
from simcore.masters.votes import AT_RANDOM, against, why_it_gave_up
from simcore.wording import named, number, sentence


def explain(seen: Seen) -> list[str]:
    """Why the task was replicated or not, and what came of it."""
    cause = _why_replicated(seen)
    if not cause and not seen.replies:
        return [f"Nobody replied, and {why_it_gave_up(seen)}."]
    if not cause:
        last = seen.asked[-1]
        streak, drawn = last.before.streak, seen.draw(len(seen.asked) - 1)
        return [
            f"Worker {last.worker} has a streak of {number(streak)}, so the master replicates its "
            f"tasks only with a chance of 1/{number(streak)}.",
            f"This time {against(drawn, 1 / streak)}, so it takes the one reply as it is.",
        ]
    sentences = [f"{cause}, so the task is replicated: it needs two replies that agree."]
    if seen.accepted == NO_ANSWER:
        return [*sentences, f"No two replies agreed, and {why_it_gave_up(seen)}."]
    pair = named(reply.worker for reply in seen.by_answer()[seen.accepted])
    return [*sentences, sentence(f"{pair} agreed on {seen.name(seen.accepted)}")]


def _why_replicated(seen: Seen) -> str:
    threshold = seen.settings.streak_threshold
    for place, reply in enumerate(seen.asked):
        streak = reply.before.streak
        has = f"Worker {reply.worker} has a streak of {number(streak)}"
        if streak < threshold:
            return f"{has}, which is below {threshold:,}"
        if seen.draw(place) < 1 / streak:
            return f"{has}, but {against(seen.draw(place), 1 / streak)} (1/{number(streak)})"
    return ""


@master(
    "boinc-adaptive",
    title="BOINC's adaptive replication",
    source="The scheduler, validator and transitioner of BOINC/boinc; see Anderson (2020).",
    shares=["streak_threshold"],
    keeps=[
        Kept(
            "streak",
            "Streak",
            help="A streak counts the replicated tasks in a row on which a worker agreed with "
            "another. Silence or losing a vote ends it.",
        )
    ],
    explain=explain,
    picks=AT_RANDOM,
)
def boinc_adaptive(task: Task, workers: Any, settings: Any) -> int:
    """It wants two replies that agree, but mostly takes one alone from a worker with a streak."""
    replicated = False
    while task.can_ask():
        worker = task.anyone()
        streak = workers[worker].streak
        replicated = replicated or streak < settings.streak_threshold or task.happens(1 / streak)
        answer = task.ask(worker)
        if answer == NO_ANSWER:
            workers[worker].streak = 0
        elif not replicated:
            return answer
        elif task.senders(answer) == 2:
            for place in range(task.asked()):
                record = workers[task.worker(place)]
                record.streak = record.streak + 1 if task.answer(place) == answer else 0
            return answer
    return NO_ANSWER
