"""Compiles the engine to disk. With no arguments, `python -m` does so for every built-in master.

Each argument is a *cast*: a master's name, or `paper+NAME` for a run in which events hand over
between the paper's master and a rival, which needs a build of its own. `(rosters)` is the code for
tasks that are open to only some workers.
"""

import sys
from collections.abc import Iterable

from simcore.engine.machine import ROSTERS, compile_engine
from simcore.masters import BUILT_IN, PAPER
from simcore.scenario import Scenario
from simcore.simulation import Simulation

HANDOVER = f"{PAPER}+{BUILT_IN[1]}"  # that build serves every rival


def compile_casts(casts: Iterable[str]) -> None:
    """Compile, or load from disk, all that runs of those casts need."""
    for cast in casts:
        first, *later = names = cast.split("+")
        compile_engine(names)
        if events := [{"round": 1, "set": {"mechanism": name}} for name in later]:
            settings = {"master.mechanism": first, "events": events}
            Simulation(Scenario.preset("s1").with_settings(settings))


if __name__ == "__main__":
    compile_casts(sys.argv[1:] or [*BUILT_IN, HANDOVER, ROSTERS])
