"""How a master fared, and how the others would have with the same moves and the same luck."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from simcore.classroom.conduct import DECIMALS, amount
from simcore.classroom.game import Game
from simcore.classroom.settings import ClassSettings
from simcore.history import History
from simcore.masters import PAPER, available_masters
from simcore.masters.votes import counted
from simcore.reputation import available_rules
from simcore.simulation import Simulation
from simcore.wording import joined

REACTIONS = (
    "Each row replays the students' very same moves, with the same luck. People would have reacted "
    "to another rule and moved differently, so this is not what would really have happened."
)


class Outcome(NamedTuple):
    """A game from the master's side. `cheats` counts the wrong answers that it was sent."""

    rounds: int
    wrong: int
    unanswered: int
    audits: int
    cheats: int
    caught: int
    cost: float

    @classmethod
    def of(cls, history: History) -> "Outcome":
        """From the game's rounds."""
        summary, cheated = history.summary, history.cheated
        cheats, caught = int(cheated.sum()), int(cheated[history.audited].sum())
        counts = summary.wrong, summary.unanswered, summary.audits, cheats, caught
        return cls(len(history), *counts, summary.cost)

    @property
    def right(self) -> int:
        """The tasks that ended with the right result."""
        return self.rounds - self.wrong - self.unanswered

    @property
    def headline(self) -> str:
        """How the master fared, in one sentence."""
        if self.right == self.rounds:
            return f"The master got {'every' if self.rounds > 1 else 'its one'} result right."
        faults = {
            f"accepted {counted(self.wrong, 'wrong result')} without knowing it": self.wrong,
            f"was left with no result for {counted(self.unanswered, 'task')}": self.unanswered,
        }
        told = joined([fault for fault, count in faults.items() if count])
        return f"In {counted(self.rounds, 'round')}, the master {told}."


def every_rule(played: ClassSettings) -> list[ClassSettings]:
    """The paper's master under each reputation rule, and then each rival. One equals `played`."""
    papers = [{"mechanism": PAPER, "reputation": name} for name in available_rules()]
    rivals = [{"mechanism": name} for name in available_masters() if name != PAPER]
    rules = [played.model_copy(update=changes) for changes in papers + rivals]
    return rules + [played] * (played not in rules)  # A user's own may have gone since.


def title_of(settings: ClassSettings) -> str:
    """The rival's name, or the rule of the paper's master."""
    if not settings.kind.has_reputation:
        return settings.kind.title
    return f"{settings.rule.title} reputation"


def outcome_under(game: Game, settings: ClassSettings) -> Outcome:
    """The same moves under other settings. A user's rule or master may raise `InputError`."""
    return Outcome.of(Simulation(replace(game, settings=settings).scenario).run())


def best_of(played: Outcome, others: Sequence[tuple[str, Outcome]]) -> str:
    """Whether any of the others, by title, gets more results right or as many for less."""
    if not others:
        return ""
    title, best = min(others, key=lambda other: (-other[1].right, other[1].cost))
    costs = f"at a cost of {amount(best.cost)} against {amount(played.cost)}"
    if best.right > played.right:
        results = f"{best.right} of {counted(best.rounds, 'result')}"
        return f"{title} would have got {results} right instead of {played.right}, {costs}."
    if best.right == played.right and round(best.cost - played.cost, DECIMALS) < 0:
        return f"No other rule would have got more results right. {title} gets as many, {costs}."
    return "No other rule would have got more results right, or as many for less."
