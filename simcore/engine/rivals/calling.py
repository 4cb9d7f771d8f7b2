"""Makes a unit of a rival master's function."""

from functools import cache, partial

from simcore.engine.behaviours.layout import kept_type
from simcore.engine.faults import RAISED, refuse
from simcore.engine.primitives import raise_again, record_at, records_in
from simcore.engine.rivals.desk import settings_type
from simcore.engine.rivals.task import OpenTask
from simcore.engine.state import State
from simcore.engine.units import Body, Plugin, Unit
from simcore.masters import Mechanism
from simcore.user_code import Function


@cache
def master_unit(mechanism: Mechanism) -> Unit:
    """It plays one task, and leaves the answer that it accepts in the tally."""
    assert mechanism.play
    declared = mechanism.reads, mechanism.keys, mechanism.keeps, mechanism.remembers
    owner, adapt = Plugin("master", mechanism.name), partial(_decide, mechanism)
    return Unit.of_plugin(owner, mechanism.play, adapt, declared, mechanism.audit_rate)


def _decide(mechanism: Mechanism, function: Function) -> Body:
    kept, settings = kept_type(mechanism.keeps), settings_type(mechanism)
    memory, remembers = kept_type(mechanism.remembers), bool(mechanism.remembers)

    def decide(state: State, _: int) -> int:
        desk, task = state.desk, OpenTask(state)
        workers = records_in(desk.kept, len(state.pool), kept)
        keys = record_at(desk.lent, 0, settings)
        try:
            # The answer is held as a float, so that a master's 0.5 is not rounded.
            if remembers:
                remembered = record_at(desk.memory, 0, memory)
                desk.tally.accepted = function(task, workers, keys, remembered) + 0.0
            else:
                desk.tally.accepted = function(task, workers, keys) + 0.0
        except Exception:
            refuse(state.run, state.master.rival, RAISED, 0.0)
            raise_again()
        return 0

    return decide
