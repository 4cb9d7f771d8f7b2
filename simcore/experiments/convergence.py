"""Words for the measures that are split at convergence, wherever their numbers alone would mislead.

A run converges when its audit probability first reaches the floor. A master that starts there
has earned nothing by it, and one that never gets there has nothing "after convergence". A rival
has no floor, so none of these measures means anything under one.
"""

from simcore.engine.vote import TINY
from simcore.experiments.naming import some_of
from simcore.experiments.relevance import AFTER, ROUNDS, UNTIL, why_meaningless
from simcore.experiments.results import Results
from simcore.experiments.statistics import mid_sentence
from simcore.scenario import Scenario
from simcore.scenario.model import lacks_floor

MEANING = (
    "A run converges when its audit probability first falls to its floor, the lowest that is "
    "allowed. It may rise again later."
)
ALWAYS_AUDITS, AT_FLOOR, NEVER = "audits every task", "starts at its floor", "never converged"
_NOTABLE = 0.05  # of a setting's runs; fewer that never converged hardly move its counts


class Convergence:
    """Which of a batch's settings converge for nothing, and which do not converge."""

    def __init__(self, results: Results) -> None:
        self._results = results
        scenarios = [setting.scenario for setting in results.settings]
        self._floors = {one.master.p_audit_min for one in scenarios if not lacks_floor(one)}
        self._head_starts = list(map(_head_start, scenarios))
        self._never = [results.never_converged(place) for place in range(len(scenarios))]

    def has_head_start(self, setting: int) -> bool:
        """Whether its master starts at the floor, and so has nothing to converge to."""
        return bool(self._head_starts[setting])

    def is_void(self, setting: int, measure: str) -> bool:
        """Whether the measure means nothing under that setting, and must not be shown."""
        is_moot = measure in UNTIL and self.has_head_start(setting)
        return is_moot or bool(self._lack(setting, measure))

    def remark(self, setting: int, measure: str) -> str:
        """A few words to put beside a mean that cannot be taken at face value, or none."""
        if (lack := self._lack(setting, measure)) or measure not in UNTIL + AFTER:
            return lack
        none_did = 0 < self._never[setting] == self._results.runs_of(setting)
        return (
            NEVER if none_did and not self.is_void(setting, measure) else self._head_starts[setting]
        )

    def comparison(self, first: int, second: int, measure: str) -> tuple[str, bool]:
        """The difference between two settings in words, and whether it is a clear one."""
        labels = [mid_sentence(self._results.settings[place].label) for place in (first, second)]
        pair = " and ".join(labels)
        for place, label in zip((first, second), labels, strict=True):
            if remark := self.remark(place, measure):
                return f"We cannot compare {pair} on this, because {label} {remark}.", False
        difference = self._results.difference(first, second, measure)
        text = difference.sentence[0].upper() + difference.sentence[1:]
        if difference.is_clear and measure in AFTER and self._never[first] + self._never[second]:
            text += " Runs that never converged count as having none."
        return text, difference.is_clear

    def cautions(self, measure: str) -> list[str]:
        """What a reader of this measure's chart must know, in sentences."""
        settings, found = self._results.settings, []
        if places := [place for place in range(len(settings)) if self._lack(place, measure)]:
            lack = self._lack(places[0], measure)
            found.append(
                f"Under {some_of(settings, places)}, the master {lack}, so it is left out here."
            )
        if measure not in UNTIL + AFTER:
            return found
        effect = "nearly the whole run counts here" if measure in AFTER else "it is left out here"
        for start in (ALWAYS_AUDITS, AT_FLOOR):
            if places := [place for place, one in enumerate(self._head_starts) if one == start]:
                found.append(
                    f"Under {some_of(settings, places)}, the master {start}. It has nothing to "
                    f"converge to, so {effect}."
                )
        if measure in UNTIL and len(self._floors) > 1:
            found.append("A higher floor is reached sooner, but means more audits from then on.")
        if measure == ROUNDS and any(_moves_audits(one.scenario) for one in settings):
            found.append(
                "An intervention sets the audit probability or its floor, which may be all that "
                "makes a run converge."
            )
        shares = (n / self._results.runs_of(k) for k, n in enumerate(self._never) if n)
        if (never := sum(self._never)) and (measure == ROUNDS or max(shares) >= _NOTABLE):
            fate = "counted here in full"
            if measure == ROUNDS:
                fate = "left out here"
            elif measure in AFTER:
                fate = self._results.say("counted as zero here, whatever went wrong")
            runs = f"{never:,} of the {len(self._results):,} runs"
            found.append(f"{runs} never converged, and {'is' if never == 1 else 'are'} {fate}.")
        return found

    def _lack(self, setting: int, measure: str) -> str:
        return why_meaningless(self._results.settings[setting].scenario, measure)


def _head_start(scenario: Scenario) -> str:
    master = scenario.master_at(1)
    if lacks_floor(scenario) or master.p_audit > master.p_audit_min + TINY:
        return ""
    return ALWAYS_AUDITS if master.p_audit_min == 1 and not _moves_audits(scenario) else AT_FLOOR


def _moves_audits(scenario: Scenario) -> bool:
    return any(event.set.keys() & {"p_audit", "p_audit_min"} for event in scenario.events)
