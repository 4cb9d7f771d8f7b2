"""A user's masters, loaded as `--rule` would."""

from simcore import master
from simcore.masters import NO_ANSWER, Kept, Key


def credit(task, workers, truth, step):
    for place in range(task.asked()):
        if task.answer(place) != NO_ANSWER:
            workers[task.worker(place)].credit += step if task.answer(place) == truth else -step


@master(
    "own-favourites",
    keys=[Key("favourites", 2, low=1), Key("check_rate", 0.2, high=1)],
    keeps=[Kept("credit", "Credit", start=1)],
    audits=True,
    audit_rate="check_rate",
)
def favourites(task, workers, settings):
    """It asks its favourites and one more, and bans whoever falls into debt."""
    while task.asked() < settings.favourites and task.can_ask():
        task.ask(task.best())
    if task.can_ask():
        task.ask(task.anyone(), weight=0.5)
    if task.happens(settings.check_rate):
        credit(task, workers, task.audit(), 1)
        for place in range(task.asked()):
            if workers[task.worker(place)].credit < 0:
                task.ban(task.worker(place))
    return task.heaviest()


def explain_wary(seen):
    return [f"It audits {seen.before.rate:.0%} of its tasks."]


@master(
    "own-wary",
    remembers=[Kept("rate", "Audit rate", start=1.0), Kept("tasks")],
    audits=True,
    explain=explain_wary,
)
def wary(task, workers, settings, memory):
    """It audits less after each honest answer, and everything after a lie."""
    memory.tasks += 1
    while task.replies() < 1 and task.can_ask():
        task.ask(task.anyone())
    sent = task.heaviest()
    if task.happens(memory.rate):
        memory.rate = max(0.05, memory.rate * 0.9**1.5) if task.audit() == sent else 1.0
    return sent
