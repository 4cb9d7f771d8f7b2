"""What the advisor is asked, and the settings that it chooses among."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

from simcore.errors import InputError
from simcore.experiments.baselines import with_master
from simcore.experiments.batch import read_number
from simcore.experiments.sweep import Setting
from simcore.reputation import available_rules
from simcore.scenario import Scenario
from simcore.scenario.parameter import Number
from simcore.scenario.schema import MAX_AMOUNT

MAX_WRONG = Number(
    label="Tolerable error", help="The share of tasks that may end wrong or unanswered."
)
MAX_PENALTY = Number(
    label="Largest penalty", help="The most a cheater can be fined.", high=MAX_AMOUNT
)

SEARCHED = ("reputation", "select", "p_audit", "p_audit_min", "tolerance", "penalty")
_TEAMS = (1, 2, 3, 5, 9)
_STARTS_BY_FLOOR = {
    0: (0,),
    0.001: (0.1, 0.5, 1),
    0.01: (0.1, 0.5, 1),
    0.05: (0.5, 1),
    0.2: (1,),
    0.5: (1,),
}
_TOLERANCES = (0.1, 0.3, 0.5)


@dataclass(frozen=True)
class Question:
    """The scenario gives the pool, the tasks (its rounds), the reward and the cost of an audit."""

    scenario: Scenario
    max_wrong: float
    max_penalty: float

    @classmethod
    def read(cls, scenario: Scenario, max_wrong: object, max_penalty: object = None) -> "Question":
        """From typed values. The rate may be a percentage; the penalty is by default one reward."""
        if isinstance(max_wrong, str) and max_wrong.strip().endswith("%"):
            as_percent = Number(label="", help="", high=100)
            max_wrong = read_number(as_percent, max_wrong.strip()[:-1], "max_wrong") / 100
        if max_penalty is None:
            max_penalty = max(scenario.master.reward, scenario.master.penalty)
        try:
            rate = read_number(MAX_WRONG, max_wrong, "max_wrong")
        except InputError as error:
            raise InputError(f"{error.problems[0].message} 1% is 0.01.", "max_wrong") from None
        return cls(scenario, rate, read_number(MAX_PENALTY, max_penalty, "max_penalty"))

    @cached_property
    def candidates(self) -> list[Setting]:
        """The grid. Its last setting audits every task, and so is never wrong."""
        teams = sorted({min(size, self.scenario.pool_size) for size in _TEAMS})
        audits = [(start, floor) for floor, starts in _STARTS_BY_FLOOR.items() for start in starts]
        grid = [
            (rule, team, start, floor, tolerance, penalty)
            for rule, team, (start, floor), tolerance, penalty in product(
                available_rules(), teams, audits, _TOLERANCES, sorted({0, self.max_penalty})
            )
            if start or (tolerance, penalty) == (0.5, 0)  # without audits, neither matters
        ]
        grid.append(("linear", 1, 1, 1, 0.5, self.max_penalty))
        return [self._setting(dict(zip(SEARCHED, values, strict=True))) for values in grid]

    def _setting(self, values: dict[str, object]) -> Setting:
        scenario = with_master(self.scenario, selection="reputation", **values)
        return Setting({f"master.{key}": value for key, value in values.items()}, scenario)
