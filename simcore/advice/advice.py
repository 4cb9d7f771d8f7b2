"""What the advisor found, and how to say it."""

from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from simcore.advice.grids import SEARCHED, searched_keys
from simcore.advice.question import Question
from simcore.attack import Finding
from simcore.engine.state import Array
from simcore.experiments.statistics import Estimate, estimate, estimate_share, figure, percent
from simcore.experiments.sweep import value_label
from simcore.experiments.tables import csv_text
from simcore.masters import available_masters
from simcore.scenario import Master, Scenario
from simcore.wording import joined
from simcore.wording.vocabulary import marker_keys

RECOMMENDED, CLOSEST = "Recommended", "Closest"
PAPERS = "the paper's"


class Trial(NamedTuple):
    """A setting's cost and share of wrong or unanswered results, on seeds the search never saw."""

    name: str
    scenario: Scenario
    cost: Estimate
    error: Estimate
    audited: float  # the share of tasks

    @classmethod
    def of(cls, name: str, scenario: Scenario, rows: Array) -> "Trial":
        """From the summaries of its runs."""
        error = estimate_share(error_rates(rows, scenario))
        return cls(
            name, scenario, estimate(rows["cost"]), error, rows["audits"].mean() / scenario.rounds
        )

    @property
    def error_text(self) -> str:
        """The error with its interval."""
        if not self.error.high:
            return f"none in {self.error.runs * self.scenario.rounds:,} tasks"
        return "{} ({} to {})".format(*map(percent, self.error[:3]))

    def meets(self, target: float) -> str:
        """`yes`, `no`, or `unclear` when the interval straddles the target."""
        return (
            "yes" if self.error.high <= target else "no" if self.error.low > target else "unclear"
        )


@dataclass
class Advice:
    """What the advisor has found. Start with `sentence` and `recommendation`.

    `runs`, `cost` and `error` are arrays with an entry for each setting that is searched. `trials`
    holds its choice, and then the baselines that it was compared with. `caveat` says if the
    choice works only because of how the pool is modelled. `attack` is the `Finding` of a cartel of
    a tenth of the pool against the recommendation, and `under_attack` tells of it. That is also
    the `warning`, if the cartel makes it miss the target.
    """

    question: Question
    runs: Array
    cost: Array  # means, NaN until played
    error: Array
    progress: float = 0.0
    trials: list[Trial] = field(default_factory=list)  # once finished: its choice, then baselines
    caveat: str = ""
    attack: Finding | None = None
    under_attack: str = ""

    @property
    def warning(self) -> str:
        """What a small cartel does to the recommendation, if that then misses the target."""
        is_missed = self.attack and self.attack.failed.low > self.question.max_wrong
        return self.under_attack if is_missed else ""

    @property
    def recommendation(self) -> Trial | None:
        """The cheapest setting found that met the target on fresh seeds too."""
        return next((trial for trial in self.trials if trial.name == RECOMMENDED), None)

    @property
    def status(self) -> str:
        """How far the search has got."""
        tried = f"{np.count_nonzero(self.runs):,} of {len(self.runs):,} settings tried"
        return f"{tried}; testing the best" if self.runs.all() and not self.trials else tried

    def frontier(self) -> list[int]:
        """The candidates that none beats in both cost and error, cheapest first."""
        order = np.lexsort((self.error, self.cost))[: np.count_nonzero(self.runs)]
        least = np.minimum.accumulate(self.error[order])
        return list(order[np.diff(least, prepend=np.inf) < 0].tolist())

    @property
    def sentence(self) -> str:
        """The conclusion in plain words; empty until the search has finished."""
        if not self.trials:
            return ""
        choice, defaults, *_ = self.trials
        target, cost = percent(self.question.max_wrong), figure(choice.cost.mean)
        rival, master = self.question.lone_rival, choice.scenario.master.kind
        whose, failures = "", self.question.say("wrong or unanswered results")
        if self.question.all_masters:
            whose = f" Its master is {PAPERS if master.has_reputation else f'“{master.title}”'}."
        if not self.recommendation:
            miss = f"Nothing that we searched meets the target of {target}, short of auditing "
            miss += "every task."
            if rival:
                miss = f"No setting of {rival} that we searched meets the target of {target}."
            return (
                f"{miss} The closest costs {cost}; its {failures} are {choice.error_text}.{whose}"
            )
        audits = f"It audits {percent(choice.audited)} of the tasks."
        if not master.audits:
            audits = "It never audits."
        elif choice.audited == 1:
            audits = "It gets there only by auditing every task: no vote is ever trusted."
        return (
            f"The cheapest setting {rival and f'of {rival} '}found that meets the target of "
            f"{target} costs {cost} for {choice.scenario.rounds:,} tasks, against "
            f"{figure(defaults.cost.mean)} for the paper's defaults.{whose} On "
            f"{choice.error.runs:,} fresh seeds, its {failures} are "
            f"{choice.error_text}. {' '.join(filter(None, [audits, self.warning, self.caveat]))}"
        )

    def rows(self) -> list[dict[str, Any]]:
        """Each candidate played so far, with its means."""
        frontier = set(self.frontier())
        # Under any master the paper's columns come first, and are None where it ignores them.
        keys = [f"master.{key}" for key in SEARCHED] + ["runs", "cost", "error", "frontier"]
        blank = dict.fromkeys([*keys, *(k for one in self.question.candidates for k in one.values)])
        return [
            blank
            | self.question.candidates[index].values
            | {name: getattr(self, name)[index].item() for name in ("runs", "cost", "error")}
            | {"frontier": index in frontier}
            | dict.fromkeys(marker_keys(self.question.scenario), True)
            for index in np.flatnonzero(self.runs).tolist()
        ]

    def to_csv(self) -> str:
        """The text of `rows` as CSV."""
        return csv_text(self.rows())

    def comparison(self) -> tuple[list[str], list[list[str]]]:
        """The headings and rows of a table of the trials."""
        headings = ["Setting", "Cost", self.question.say("Wrong or unanswered"), "Meets the target"]
        target = self.question.max_wrong
        return headings, [[t.name, str(t.cost), t.error_text, t.meets(target)] for t in self.trials]

    def to_dict(self) -> dict[str, Any]:
        """As `trustpool advise --format json` prints it."""
        best, target = self.recommendation, self.question.max_wrong
        return {
            "max_wrong": target,
            "conclusion": self.sentence,
            "caveat": self.caveat,
            "warning": self.warning,
            "under_attack": self.under_attack,
            "attack": self.attack and self.attack.to_dict(),
            "recommendation": best and _every_key(best.scenario),
            "trials": [
                {
                    "name": trial.name,
                    "master": dict(trial.scenario.master),
                    "cost": trial.cost.to_dict(),
                    "error": trial.error.to_dict(),
                    "audited": trial.audited,
                    "meets_target": trial.meets(target),
                }
                for trial in self.trials
            ],
            "frontier": sorted((r for r in self.rows() if r["frontier"]), key=itemgetter("cost")),
            "masters": [master.name for master in self.question.masters],
            **dict.fromkeys(marker_keys(self.question.scenario), True),
        }


def error_rates(rows: Array, scenario: Scenario) -> Array:
    """Each run's share of wrong or unanswered results."""
    return np.asarray((rows["wrong"] + rows["unanswered"]) / scenario.rounds)


def searched_settings(scenario: Scenario) -> dict[str, str]:
    """The settings that the advisor chooses, by their labels."""
    parameters, values, master = Master.parameters(), dict(scenario.master), scenario.master.kind
    named: dict[str, str] = {}
    for key in ("mechanism",) * (not master.has_reputation) + searched_keys(master):
        label = parameters[key].label  # which a user may have given to two keys
        named[key if label in named else label] = value_label(f"master.{key}", values[key])
    return named


PLAIN_MAJORITY = (
    "“Plain majority voting” asks nobody in place of a silent worker. The master “Majority vote” "
    "does, and so fails less often where workers go offline."
)


def scope_of(question: Question) -> str:
    """Whose settings are searched, in sentences. It is empty for the paper's master alone."""
    said = []
    if question.all_masters:
        said.append(f"The advisor searches the settings of all {len(question.masters)} masters.")
    elif question.has_rivals:
        _, *labels = searched_settings(question.scenario)
        keys = joined([f"“{label}”" for label in labels])
        said.append(f"The advisor searches only the scenario's own master, {question.lone_rival}.")
        said.append(f"It varies {keys}." if keys else "That master has no setting to vary.")
    if len(question.scenario.mechanisms) > 1:
        said.append("The events that change the master are left out.")
    return " ".join([*said, *map(str, question.left_out)])


def _every_key(scenario: Scenario) -> dict[str, Any]:
    """The master as a scenario's file has it, and the keys of users' masters."""
    masters = (kind for kind in available_masters().values() if kind.is_users)
    own = {key.name: getattr(scenario.master, key.name) for kind in masters for key in kind.keys}
    listed: dict[str, Any] = scenario.to_dict()["master"]
    return listed | own
