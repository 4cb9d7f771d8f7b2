"""What a behaviour is handed. `simcore.workers.Turn` and `Result` say what each member means."""

from dataclasses import dataclass

from simcore.engine.behaviours.allies import CHOSEN, SENT, group_start
from simcore.engine.luck import CHEAT, GROUP, further_luck, happens
from simcore.engine.state import TRUTH, State


@dataclass(slots=True, repr=False)
class _Moment:
    _state: State

    @property
    def round(self) -> int:
        return int(self._state.minds.turn.round)

    @property
    def streak(self) -> int:
        worker = self._state.pool[self._state.minds.turn.worker]
        return int(max(worker.streak + 0, worker.votes_won + 0))

    def __repr__(self) -> str:
        names = (name for name in dir(self) if not name.startswith("_"))
        values = {name: getattr(self, name) for name in names}
        return f"({', '.join(f'{k}={v}' for k, v in values.items() if not callable(v))})"


class OpenTurn(_Moment):
    """A task that a worker has been sent."""

    __slots__ = ()

    @property
    def allies(self) -> int:
        state = self._state
        return max(
            1, int(state.minds.group_rows[group_start(state, state.minds.turn.worker) + SENT])
        )

    @property
    def allies_chosen(self) -> int:
        start = group_start(self._state, self._state.minds.turn.worker)
        return max(self.allies, int(self._state.minds.group_rows[start + CHOSEN]))

    def happens(self, chance: float) -> bool:
        turn = self._state.minds.turn
        turn.coins += 1
        return happens(chance + 0.0, further_luck(turn.luck, turn.coins - 1), CHEAT, turn.worker)

    def group_happens(self, chance: float) -> bool:
        minds = self._state.minds
        return happens(chance + 0.0, minds.turn.luck, GROUP, minds.group_of[minds.turn.worker] + 0)


class OpenResult(_Moment):
    """What became of a worker's reply."""

    __slots__ = ()

    @property
    def lied(self) -> bool:
        return bool(self._state.minds.turn.answer != TRUTH)

    @property
    def accepted(self) -> bool:
        return bool(self._state.minds.turn.answer == self._state.run.accepted)

    @property
    def pay(self) -> float:
        return float(self._state.minds.turn.pay)

    @property
    def audited(self) -> bool:
        return bool(self._state.run.audited)

    @property
    def banned(self) -> bool:
        return bool(self._state.pool[self._state.minds.turn.worker].banned)

    def rejoin(self) -> None:
        self._state.minds.turn.rejoins = True
