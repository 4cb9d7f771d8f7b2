"""What the engine holds for a rival master, beside the state that every run has."""

from collections.abc import Sequence

import numpy as np

from simcore.declarations import MOST_KEPT
from simcore.engine.behaviours.layout import keys_type
from simcore.engine.primitives import inlined, merged
from simcore.engine.state import TALLY, Desk, Record
from simcore.masters import NO_ANSWER, Mechanism
from simcore.scenario import Master

_STARTS = 2 * MOST_KEPT  # for each of the plan's masters


def settings_type(mechanism: Mechanism) -> np.dtype[np.void]:
    """The record that a master gets as `settings`."""
    own = {key.name: key.default for key in mechanism.keys}
    names = ["max_asked", "reward", "penalty", "audit_cost", *mechanism.shares]
    return keys_type({name: Master.default(name) for name in names} | own)


def kept_count(mechanism: Mechanism) -> int:
    """How many numbers the engine holds for each worker."""
    return max(1, len(mechanism.keeps))


def make_desk(masters: Sequence[Master], size: int, team: int, answers: int) -> Desk:
    """Room for a pool, a team and answers of those sizes. The paper's master needs none."""
    kinds = {master.mechanism: master.kind for master in masters if master.kind.play}
    types = {name: settings_type(kind) for name, kind in kinds.items()}
    if not kinds:
        masters, size, team, answers = [], 0, 0, 0
    settings = np.zeros((len(masters), max(map(len, types.values()), default=0)), np.int64)  # type: ignore[arg-type]
    starts = np.zeros((len(masters), 2, MOST_KEPT))
    for row, master in enumerate(masters):
        if kind := kinds.get(master.mechanism):
            shape, values = types[kind.name], dict(master)
            packed = np.array([tuple(values[name] for name in shape.names or ())], shape)
            settings[row, : len(shape.names or ())] = packed.view(np.int64)
            for part, keeps in enumerate((kind.keeps, kind.remembers)):
                starts[row, part, : len(keeps)] = [kept.start for kept in keeps]
    return Desk(
        settings=settings.ravel(),
        starts=starts.ravel(),
        lent=np.zeros(settings.shape[1], np.int64),
        kept=np.zeros(size * max(map(kept_count, kinds.values()), default=0)),
        memory=np.zeros(MOST_KEPT),
        tally=np.zeros(1, TALLY),
        order=np.zeros(size, np.int32),
        places=np.zeros(size, np.int32),
        swaps=np.zeros(size, np.int32),
        labels=np.full(answers, NO_ANSWER, np.int64),
        answers=np.zeros(team + 1, np.int64),  # an audit may find one more
        senders=np.zeros(team + 1, np.int64),
        weights=np.zeros(team + 1),
    )


@merged
def clear_desk(desk: Desk, master: Record) -> None:
    """A master that takes over knows nobody, remembers nothing, and has banned nobody."""
    for worker in range(len(desk.order)):
        desk.order[worker] = desk.places[worker] = worker
        forget(desk, master, worker)
    for number in range(MOST_KEPT):
        desk.memory[number] = desk.starts[master.row * _STARTS + MOST_KEPT + number]
    desk.tally.live = len(desk.order)


@inlined
def forget(desk: Desk, master: Record, worker: int) -> None:
    """Put back what the master keeps of a stranger."""
    for number in range(master.kept_count):
        desk.kept[worker * master.kept_count + number] = desk.starts[master.row * _STARTS + number]


@inlined
def standing(desk: Desk, master: Record, worker: int) -> float:
    """The first number that the master keeps of a worker."""
    return float(desk.kept[worker * master.kept_count])
