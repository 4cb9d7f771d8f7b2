"""Loads a user's master for one test, and forgets it afterwards."""

from contextlib import contextmanager

from simcore import load_rules
from simcore.masters import available_masters
from simcore.masters.registry import MASTERS

FIRST_FEW = """from simcore import master
from simcore.masters import Key
@master({name!r}, title="=First <b>few</b>", keys=[{keys}])
def first_few(task, workers, settings):
    while task.replies() < settings.few and task.can_ask():
        task.ask(task.anyone())
    return {result}
"""


def source(name="first-few", keys='Key("few", 2, low=1)', result="task.heaviest()"):
    return FIRST_FEW.format(name=name, keys=keys, result=result)


@contextmanager
def loaded(folder, **parts):
    known = dict(available_masters())
    (folder / "master.py").write_text(source(**parts))
    try:
        yield load_rules(folder / "master.py")[0]
    finally:
        MASTERS.clear()
        MASTERS.update(known)
