"""The two kinds of challenge, each as the fields that it offers and the score that it gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from app.widgets.errors import in_labels
from simcore.attack.search import planned_runs
from simcore.errors import InputError
from simcore.experiments.statistics import percent
from simcore.lessons import Challenge, Cheat, Lesson, score_challenge, score_cheat
from simcore.lessons.challenge import entry_for
from simcore.lessons.cheat import cartel_for, plan_parameters
from simcore.marking.scores import result_of
from simcore.scenario import Master, Scenario
from simcore.scenario.parameter import Parameter

Entry = Mapping[str, str]


@dataclass(frozen=True)
class BeTheMaster:
    """Set the master's keys to meet two targets. The address has them as `master.select=3`."""

    rules: Challenge
    button = "Score my master"
    table = "master"

    @property
    def runs(self) -> int:
        """About how many runs a score takes."""
        return self.rules.seeds

    def parameters(self) -> dict[str, Parameter]:
        """Those that an entry may set, within what the rest of the scenario allows."""
        scenario, keys = self.rules.scenario, self.rules.keys
        master, known = scenario.master, Master.parameters()
        narrowed: dict[str, dict[str, Any]] = {
            "select": {"high": scenario.pool_size} if master.kind.has_team else {},
            "p_audit": {} if "p_audit_min" in keys else {"low": master.p_audit_min},
            "p_audit_min": {} if "p_audit" in keys else {"high": master.p_audit},
        }
        return {key: replace(known[key], **narrowed.get(key, {})) for key in keys}

    def scenario(self, entry: Entry) -> Scenario:
        """The entry's first run."""
        return entry_for(self.rules, entry)

    def errors(self, refusal: InputError) -> dict[str, str]:
        """The text of each problem, by the field that caused it."""
        return {
            problem.key.removeprefix("master."): in_labels([problem], lanes=[self.rules.scenario])
            for problem in refusal.problems
        }

    def report(self, entry: Entry) -> dict[str, Any]:
        """The score, as `assets/learn/entry.js` shows it."""
        rules, score = self.rules, score_challenge(self.rules, entry)
        cost = f"Cost a task: {score.cost:.3f}, against {rules.max_cost:g}"
        error = f"Wrong or unanswered: {score.error:.3%}, against {100 * rules.max_error:g}%"
        return {
            "verdict": "You beat both targets" if score.won else "Not yet",
            "targets": [
                {"text": cost, "isMet": score.cost_met},
                {"text": error, "isMet": score.error_met},
            ],
            "method": f"Means over {rules.seeds} seeds, auditing {score.audits:.1%} of tasks.",
            "result": result_of(score)._asdict(),
        }


@dataclass(frozen=True)
class BeTheCheat:
    """Set a cartel's plan to match the search's. The address has it as `plan.earn=10`."""

    rules: Cheat
    button = "Score my cartel"
    table = "plan"

    @property
    def runs(self) -> int:
        """About how many runs a score takes, if the search is not yet made."""
        return planned_runs(self.rules.seeds)

    def parameters(self) -> dict[str, Parameter]:
        """Those that an entry may set."""
        return plan_parameters(self.rules)

    def scenario(self, entry: Entry) -> Scenario:
        """The entry's first run."""
        return cartel_for(self.rules, entry)

    def errors(self, refusal: InputError) -> dict[str, str]:
        """The text of each problem, by the field that caused it."""
        labels = {key: one.label for key, one in plan_parameters(self.rules).items()}
        return {one.key: in_labels([one], labels) for one in refusal.problems}

    def report(self, entry: Entry) -> dict[str, Any]:
        """The score, as `assets/learn/entry.js` shows it. A win reveals the search's plan."""
        rules, score = self.rules, score_cheat(self.rules, entry)
        won = "You beat the search" if score.failed > score.best else "You met the target"
        share = math.floor(100 * score.share + 1e-9)  # so that a miss never rounds up to the target
        harm = f"Your harm is {share}% of the search's, against a target of {100 * rules.share:g}%"
        method = (
            f"On average over {rules.seeds} seeds, {percent(score.failed)} of the tasks fail under "
            f"your plan, {percent(score.best)} under the best that the search found, and "
            f"{percent(score.peace)} with no cartel."
        )
        revealed = f"The search's own cartel does this: “{score.best_plan}”"
        return {
            "verdict": won if score.won else "Not yet",
            "targets": [{"text": harm, "isMet": score.won}],
            "method": f"{revealed} {method}" if score.won else method,
            "result": result_of(score)._asdict(),
        }


Role = BeTheMaster | BeTheCheat


def role_in(lesson: Lesson) -> Role | None:
    """Whom the student plays in the lesson's challenge, if it has one."""
    if lesson.challenge:
        return BeTheMaster(lesson.challenge)
    return BeTheCheat(lesson.cheat) if lesson.cheat else None
