"""A plain majority vote."""

from typing import Any

from simcore.masters.registry import master
from simcore.masters.task import Seen, Task
from simcore.masters.votes import AT_RANDOM, asked_for_replies, votes


def explain(seen: Seen) -> list[str]:
    """The count."""
    return [asked_for_replies(seen), *votes(seen)]


@master(
    "majority",
    title="Majority vote",
    source="The usual practice of volunteer and crowd platforms; see Sarmenta (2002).",
    shares=["select"],
    explain=explain,
    picks=AT_RANDOM,
)
def majority(task: Task, workers: Any, settings: Any) -> int:
    """It asks workers at random until it has enough replies, and accepts the commonest answer."""
    while task.replies() < settings.select and task.can_ask():
        task.ask(task.anyone())
    return task.heaviest()
