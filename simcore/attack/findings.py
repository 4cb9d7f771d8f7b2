"""The worst plan that was found for one master, and what it did on fresh seeds."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from simcore.attack.plans import Plan
from simcore.attack.question import FAILED, AttackQuestion
from simcore.engine.state import Array
from simcore.experiments.entrants import Entrant
from simcore.experiments.statistics import Estimate, estimate, estimate_share
from simcore.scenario import Scenario

BREAKING = 0.05  # the share of the tasks that an attack must add to a master's failures


class Finding(NamedTuple):
    """The worst plan that was found for one master, with up to `members` workers.

    `master` is a name such as `gold` or `paper:linear`. `plan` has the keys of the attacker's
    group, `count` among them, and `scenario` is a typical run of it.

    Under that attack, `failed` (wrong or unanswered), `unanswered` and `audits` are shares of the
    tasks, and `cost` is for one task. `profit` is the whole group's in a run, and `gain` is how
    much more that is than all the members would earn by honest work. `peace_cost` and
    `peace_failed` are for the pool alone. Each has a `mean`, and a 95% interval from `low` to
    `high`, on seeds that the search never saw.
    """

    master: str
    title: str
    members: int
    plan: dict[str, Any]
    failed: Estimate
    unanswered: Estimate
    audits: Estimate
    cost: Estimate
    profit: Estimate
    gain: Estimate
    peace_cost: Estimate
    peace_failed: Estimate
    scenario: Scenario

    @property
    def is_broken(self) -> bool:
        """Whether the attack adds at least one failure in twenty tasks, and not just by luck."""
        return self.failed.mean - self.peace_failed.mean >= BREAKING and self.does_harm(FAILED)

    def does_harm(self, aim: str) -> bool:
        """Whether it clearly adds failures or, if the aim is profit, clearly beats honest work."""
        return self.failed.low > self.peace_failed.high if aim == FAILED else self.gain.low > 0

    def harm(self, aim: str) -> Estimate:
        """`failed`, or the `gain` if the aim is profit."""
        return self.failed if aim == FAILED else self.gain

    def to_dict(self) -> dict[str, Any]:
        """Plain data, for JSON. Of the scenario it has only the `seed`."""
        fields = {key: one for key, one in self._asdict().items() if key != "scenario"}
        plain = {key: v.to_dict() if isinstance(v, Estimate) else v for key, v in fields.items()}
        return plain | {"is_broken": self.is_broken, "seed": self.scenario.seed}


class Outcome(NamedTuple):
    """One setting's runs, and the profit of the attacker's group in each."""

    rows: Array
    profits: Array

    def harm(self, aim: str) -> Array:
        """What the attacker is after, in each run."""
        return self.rows["wrong"] + self.rows["unanswered"] if aim == FAILED else self.profits

    def followed_by(self, later: "Outcome") -> "Outcome":
        """With those further runs."""
        return Outcome(*map(np.concatenate, zip(self, later, strict=True)))


def finding_of(
    question: AttackQuestion,
    master: Entrant,
    members: int,
    plan: Plan,
    outcomes: Sequence[Outcome],
) -> Finding:
    """From the runs under attack, with honest members, and with none."""
    (attacked, honest, alone), rounds = outcomes, question.pool.rounds
    harm = attacked.harm(question.aim)
    typical = int(attacked.rows["seed"][np.abs(harm - harm.mean()).argmin()])
    return Finding(
        master.name,
        master.title,
        members,
        question.keys_of(plan),
        failed=estimate_share(attacked.harm(FAILED) / rounds),
        unanswered=estimate_share(attacked.rows["unanswered"] / rounds),
        audits=estimate_share(attacked.rows["audits"] / rounds),
        cost=estimate(attacked.rows["cost"] / rounds),
        profit=estimate(attacked.profits),
        gain=estimate(attacked.profits[: len(honest.profits)] - honest.profits),
        peace_cost=estimate(alone.rows["cost"] / rounds),
        peace_failed=estimate_share(alone.harm(FAILED) / rounds),
        scenario=question.setting(master, plan).scenario.model_copy(update={"seed": typical}),
    )
