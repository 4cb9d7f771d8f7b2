"""Has the engine play a class's new rounds, going on from the record of the earlier ones."""

from collections.abc import Iterator

import numpy as np

from simcore.classroom.description import Description
from simcore.classroom.game import Game
from simcore.classroom.record import ASKED, Memory, Record, RoundResult, Snapshot
from simcore.engine.machine import Machine, new_runs
from simcore.engine.state import Array
from simcore.errors import InputError
from simcore.pool import records_of

_CARRIED_OVER = (
    "round p_audit cost replies audits wrong unanswered "
    "converged_at audits_before wrong_before unanswered_before"
)


def play_on(game: Game, memory: Memory | None = None) -> Iterator[tuple[RoundResult, Memory]]:
    """Each round after that memory's. A user's master or rule may raise `InputError`."""
    machine, run = Machine(game.scenario), new_runs([game.seed])
    machine.play(run, [])
    stranger = Snapshot(machine.state.pool[-1:].copy(), _copied(machine.kept(), slice(-1, None)))
    master = Description.of(game.settings.mechanism, game.settings.reputation)
    if memory:
        _recall(machine, run, memory)
    while run["round"][0] < game.rounds:
        machine.begin_round(run)
        before = _snapshot(machine, stranger)
        result = _play_one(machine, run)
        roster = machine.state.roster[: run["roster_size"][0]].astype(np.int64)
        after, remembered = _snapshot(machine, stranger), _copied(machine.memory())
        yield (
            result,
            Memory(run.copy(), roster, before, after, master, remembered, machine.numbers()),
        )


def record_of(game: Game) -> Record:
    """The whole game, played from its start."""
    played = list(play_on(game))
    return Record(tuple(result for result, _ in played), played[-1][1])


def is_repeated(game: Game, record: Record) -> bool:
    """Whether the game's scenario still plays those very rounds."""
    try:
        return all(
            (now.totals.tobytes(), now.team.tobytes())
            == (then.totals.tobytes(), then.team.tobytes())
            for (now, _), then in zip(play_on(game), record.rounds, strict=True)
        )
    except InputError:
        return False


def without_seed(error: InputError, seed: int) -> str:
    """The engine names the seed of a run that failed, and a class's foretells every audit."""
    return str(error).replace(f" of seed {seed}", "")


def _recall(machine: Machine, run: Array, memory: Memory) -> None:
    """Every round of a class draws up its own roster, so nothing else lasts between two."""
    run["round"] = memory.run["round"] - 1
    machine.begin_round(run)  # which gets the earlier events out of the way
    for name in _CARRIED_OVER.split():
        run[name] = memory.run[name]
    workers, kept = memory.after
    known = min(len(workers) - 1, len(machine.state.pool))
    types = machine.state.pool["type"].copy()  # A behaviour's number goes by what else is loaded.
    machine.state.pool[:known] = workers[:known]
    machine.state.pool["type"] = types
    # A master that has changed may keep other numbers.
    for now, then, count in (
        (machine.kept(), kept, known),
        (machine.memory(), memory.remembered, 1),
    ):
        for name in now.keys() & then.keys():
            now[name][:count] = then[name][:count]
    machine.restore(memory.numbers, known)


def _copied(arrays: dict[str, Array], part: slice = slice(None)) -> dict[str, Array]:
    return {name: values[part].copy() for name, values in arrays.items()}


def _snapshot(machine: Machine, stranger: Snapshot) -> Snapshot:
    kept, records = machine.kept(), records_of(machine.state.pool, machine.numbers())
    return Snapshot(
        np.concatenate([records, stranger.workers]),
        {name: np.concatenate([kept[name], stranger.kept[name]]) for name in kept},
    )


def _play_one(machine: Machine, run: Array) -> RoundResult:
    tape = machine.new_tape(1)
    machine.play(run, run["round"] + 1, tape)
    team = np.zeros(run["team_size"][0], ASKED)
    for name in ("id", "answer", "payoff"):
        team[name] = tape.chosen[name][: len(team)]
    team["standing"] = tape.marks["standing"][: len(team)] if machine.has_marks else np.nan
    return RoundResult(tape.rounds, team)
