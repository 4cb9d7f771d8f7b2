"""Which measures mean something under a batch's masters."""

from collections.abc import Mapping, Sequence

from simcore.errors import InputError
from simcore.experiments.sweep import Setting
from simcore.measures import CHARTED, COMPARED, Measure
from simcore.scenario import Scenario
from simcore.scenario.model import lacks_floor

ROUNDS = "rounds_to_converge"
UNTIL = (ROUNDS, "audits_to_converge", "wrong_before")
AFTER = ("wrong_after", "unanswered_after")
NO_FLOOR, NO_AUDITS = "has no audit floor", "never audits"
_OF_ANY_MASTER = ("cost", "wrong", "unanswered", "replies", "audits")


def any_lacks_floor(settings: Sequence[Setting]) -> bool:
    """Whether a master that cannot converge plays in any of them."""
    return any(lacks_floor(setting.scenario) for setting in settings)


def why_meaningless(scenario: Scenario, measure: str) -> str:
    """What the master lacks for that measure, such as `never audits`, or nothing."""
    if measure in UNTIL + AFTER and lacks_floor(scenario):
        return NO_FLOOR
    if measure == "audits" and not any(mechanism.audits for mechanism in scenario.mechanisms):
        return NO_AUDITS
    return ""


def measures_for(
    settings: Sequence[Setting], papers: Mapping[str, Measure] = CHARTED
) -> Mapping[str, Measure]:
    """What to compare them on: `papers` under the paper's master alone, or else whole runs."""
    if not any_lacks_floor(settings):
        return papers
    return {
        name: COMPARED[name]
        for name in _OF_ANY_MASTER
        if not all(why_meaningless(setting.scenario, name) for setting in settings)
    }


def require_meaning(settings: Sequence[Setting], measure: str) -> None:
    """Refuse to draw a measure that means nothing under any of the settings."""
    if all(why_meaningless(setting.scenario, measure) for setting in settings):
        lack, others = why_meaningless(settings[0].scenario, measure), measures_for(settings)
        message = f"{measure!r} means nothing under a master that {lack}."
        raise InputError(f"{message} Give one of {', '.join(others)}.", "measure")
