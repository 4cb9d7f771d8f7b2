"""A vote that goes on until one answer is far enough ahead."""

from typing import Any

from simcore.declarations import Key
from simcore.masters.registry import master
from simcore.masters.task import Seen, Task
from simcore.masters.votes import AT_RANDOM, counted, votes, why_it_gave_up


def explain(seen: Seen) -> list[str]:
    """The count, and whether the lead was reached."""
    *_, second, first = sorted([0, 0, *map(len, seen.by_answer().values())])
    wanted = f"The master asks until one answer is {counted(seen.settings.lead, 'vote')} ahead."
    if first - second >= seen.settings.lead:
        return [wanted, *votes(seen), f"That is a lead of {first - second:,}, so it stopped."]
    settled = ", so it settles for the commonest answer" if seen.replies else ""
    return [
        wanted,
        f"The lead was only {first - second:,}, but {why_it_gave_up(seen)}{settled}.",
        *votes(seen),
    ]


@master(
    "lead",
    title="Vote to a lead",
    source="Iterative redundancy: Brun, Edwards, Bang and Medvidovic (2011).",
    keys=[
        Key(
            "lead",
            3,
            label="Lead needed",
            help="The master asks on until one answer is this many votes ahead.",
            low=1,
        )
    ],
    explain=explain,
    picks=AT_RANDOM,
)
def lead(task: Task, workers: Any, settings: Any) -> int:
    """It asks workers at random until one answer is a few votes ahead of every other."""
    while task.lead() < settings.lead and task.can_ask():
        task.ask(task.anyone())
    return task.heaviest()
