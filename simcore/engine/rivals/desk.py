"""What the engine holds for a rival master, beside the state that every run has."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simcore.engine.compiler import inlined
from simcore.engine.state import Array, Record, State, record
from simcore.masters import NO_ANSWER, Mechanism
from simcore.masters.registry import MOST_KEPT
from simcore.scenario import Master

# The round under way. `live` and `is_ranked` last from round to round.
TALLY = record(
    f8="heaviest runner_up",
    u8="luck",
    i8="asked replies answers leader coins live shuffled cursor unranked",
    b1="is_ranked",
)
# What is kept of each asked worker in a recorded round, beside `CHOSEN`.
MARK = record(align=False, f8="standing", b1="banned")


class Desk(NamedTuple):
    """A rival's memory and scratch space. An answer's *label* is its number for the master."""

    settings: NDArray[np.int64]  # the bytes of `settings_type`, for each of the plan's masters
    starts: NDArray[np.float64]  # what each of those keeps of a stranger
    lent: NDArray[np.int64]  # a copy of the settings, so that a master cannot change them for good
    kept: NDArray[np.float64]  # the master's numbers, worker after worker
    tally: Array
    order: NDArray[np.int32]  # those not banned come first
    places: NDArray[np.int32]  # of each worker in `order`
    swaps: NDArray[np.int32]  # this round's shuffle, to undo it
    labels: NDArray[np.int64]  # by the engine's answer
    answers: NDArray[np.int64]  # this and the next two go by label
    senders: NDArray[np.int64]
    weights: NDArray[np.float64]


def settings_type(mechanism: Mechanism) -> np.dtype[np.void]:
    """The record that a master gets as `settings`."""
    own = {key.name: key.default for key in mechanism.keys}
    names = ["max_asked", "reward", "penalty", "audit_cost", *mechanism.shares]
    defaults = {name: Master.default(name) for name in names} | own
    return np.dtype([(k, "i8" if isinstance(v, int) else "f8") for k, v in defaults.items()])


def kept_type(mechanism: Mechanism) -> np.dtype[np.void]:
    """One of the records that a master gets as `workers`. An array cannot have empty ones."""
    return np.dtype([(kept.name, "f8") for kept in mechanism.keeps] or [("_nothing", "f8")])


def word_count(record_type: np.dtype[np.void]) -> int:
    """How many numbers one of those records has."""
    return len(record_type.names or ())


def kept_count(mechanism: Mechanism) -> int:
    """How many numbers the engine holds for each worker."""
    return max(1, len(mechanism.keeps))


def make_desk(masters: Sequence[Master], state: State) -> Desk:
    """Room for one run at a time, under each of these masters in turn."""
    kinds = {master.mechanism: master.kind for master in masters if master.kind.is_rival}
    types = {name: settings_type(kind) for name, kind in kinds.items()}
    settings = np.zeros((len(masters), max(map(word_count, types.values()))), np.int64)
    starts = np.zeros((len(masters), MOST_KEPT))
    for row, master in enumerate(masters):
        if kind := kinds.get(master.mechanism):
            shape, values = types[kind.name], dict(master)
            packed = np.array([tuple(values[name] for name in shape.names or ())], shape)
            settings[row, : word_count(shape)] = packed.view(np.int64)
            starts[row, : len(kind.keeps)] = [kept.start for kept in kind.keeps]
    size, most_answers = len(state.pool), len(state.team) + 1  # an audit may find one more
    return Desk(
        settings=settings,
        starts=starts,
        lent=np.zeros(settings.shape[1], np.int64),
        kept=np.zeros(size * max(map(kept_count, kinds.values()))),
        tally=np.zeros(1, TALLY),
        order=np.zeros(size, np.int32),
        places=np.zeros(size, np.int32),
        swaps=np.zeros(size, np.int32),
        labels=np.full(len(state.weights), NO_ANSWER, np.int64),
        answers=np.zeros(most_answers, np.int64),
        senders=np.zeros(most_answers, np.int64),
        weights=np.zeros(most_answers),
    )


@inlined
def clear_desk(desk: Desk, master: Record) -> None:
    """A master that takes over knows nobody, and has banned nobody."""
    for worker in range(len(desk.order)):
        desk.order[worker] = desk.places[worker] = worker
        forget(desk, master, worker)
    desk.tally[0].live = len(desk.order)


@inlined
def forget(desk: Desk, master: Record, worker: int) -> None:
    """Put back what the master keeps of a stranger."""
    for number in range(master.kept_count):
        desk.kept[worker * master.kept_count + number] = desk.starts[master.row, number]


@inlined
def standing(desk: Desk, master: Record, worker: int) -> float:
    """The first number that the master keeps of a worker."""
    return float(desk.kept[worker * master.kept_count])
