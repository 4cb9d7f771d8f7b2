"""The small attack that the arena and the advisor make on whatever they recommend."""

from collections.abc import Sequence

from simcore.attack.question import AttackQuestion
from simcore.attack.race import USUAL_RUNS
from simcore.attack.results import Attack
from simcore.engine.units import BrokenCodeError
from simcore.errors import InputError
from simcore.experiments.entrants import Entrant
from simcore.scenario import Scenario
from simcore.scenario.effort import planning_effort, run_effort

_USUAL_EFFORT = 30_000  # of a run of a built-in pool. A longer run gets fewer seeds.
_FEWEST_RUNS = 4


def check_up(pool: Scenario, masters: Sequence[Entrant], runs: int) -> Attack | str:
    """An attack by a tenth of the pool, ready to play. If there can be none, it says why."""
    try:
        question = AttackQuestion.read(pool).among(masters)
    except InputError as error:
        return f"We could not try an attack: {error}"
    full = question.at_full_strength(question.members)
    affordable = (
        USUAL_RUNS * _USUAL_EFFORT // max(run_effort(one) + planning_effort(one) for one in full)
    )
    if affordable < _FEWEST_RUNS:
        return "These runs are too long to try an attack here. The command `trustpool attack` can."
    return Attack(question, min(runs, affordable, USUAL_RUNS))


def why_it_stopped(error: BrokenCodeError) -> str:
    """Code that breaks only under attack must not cost its user the rest of an answer."""
    return f"The attack could not be finished, because {error}"
