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
