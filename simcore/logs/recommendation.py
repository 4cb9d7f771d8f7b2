"""A log's report in words: what to use, and what qualifies that."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from simcore.arena import verdict
from simcore.arena.contest import OURS, Entrant
from simcore.arena.standings import Standing, rank
from simcore.engine.state import Array
from simcore.experiments.statistics import Estimate, estimate, figure, percent
from simcore.logs.contenders import MEASURES
from simcore.logs.terms import FAILURE, report_words
from simcore.wording import joined, number

ANALYST = Entrant("dawid-skene", "Dawid-Skene", "", "")
MOST_UNANSWERED = 0.001  # so that a few tasks with only blank answers rule nobody out
_BASELINE = "majority"
_MOST_NAMED = 2


class Row(NamedTuple):
    """One master, or Dawid-Skene, on one pool. `master` is a name such as `gold` or `paper:linear`.

    `wrong`, `unanswered` and `audits` are shares of the tasks, and `replies` and `cost` are for one
    task. `total` is the cost plus the price of the wrong and unanswered tasks. Each has a `mean`,
    and a 95% interval from `low` to `high`. Where the truth is a consensus, `wrong` is only
    disagreement with it.
    """

    master: str
    title: str
    wrong: Estimate
    unanswered: Estimate
    replies: Estimate
    audits: Estimate
    cost: Estimate
    total: Estimate


def rows_of(entrants: Sequence[Entrant], rates: Mapping[str, Array], price: float) -> list[Row]:
    """The lowest total first. Each of `rates` has a row for each entrant."""
    places = {one.name: place for place, one in enumerate(entrants)}
    return [
        Row(
            one.master,
            one.title,
            total=one.total,
            **{name: estimate(rates[name][places[one.master]]) for name in MEASURES},
        )
        for one in _ranked(entrants, rates, price, list(places.values()))
    ]


def _ranked(
    entrants: Sequence[Entrant], rates: Mapping[str, Array], price: float, places: list[int]
) -> list[Standing]:
    priced = {name: rates[name][places] for name in ("cost", "audits", "replies")}
    priced["failed"] = (rates["wrong"] + rates["unanswered"])[places]
    return rank([entrants[place] for place in places], priced, price)


class Recommendation:
    """The choice among `rows`, after each has had `tasks` different tasks."""

    def __init__(
        self,
        entrants: Sequence[Entrant],
        rates: Mapping[str, Array],
        price: float,
        tasks: int,
        consensus: bool,
    ) -> None:
        self.rows = rows_of(entrants, rates, price)
        self._price, self._consensus, self._say = price, consensus, report_words(consensus)
        self._named = {row.master: row for row in self.rows}
        judged = [place for place, one in enumerate(entrants) if not (consensus and one == ANALYST)]
        unanswered = rates["unanswered"].mean(axis=1)
        allowed = unanswered[judged].min() + MOST_UNANSWERED
        eligible = [place for place in judged if unanswered[place] <= allowed]
        self._passed_over = {entrants[place].name for place in judged if place not in eligible}
        self._standings = first, *others = _ranked(entrants, rates, price, eligible)
        self.best = self._named[first.master]
        # Enough seeds make any lead clear, even one that a single other task would undo.
        self.level = [
            self._named[one.master]
            for one in others
            if one.could_be_best or one.behind.mean < price / tasks
        ]

    @property
    def sentence(self) -> str:
        """What to use, at what price, and how it compares with a plain vote."""
        best = self.best
        title, *titles = (f"“{row.title}”" for row in [best, *self.level])
        condition = f"{self._say(FAILURE)} costs {number(self._price, 12)}"
        close = f"{len(titles):,} others" if len(titles) > _MOST_NAMED else joined(titles)
        tie = f" (about level with {close})" * bool(titles)
        if best.total.runs == 1:
            choice = f"One run is too few to choose by, but if {condition}, {title} did best"
        elif self._consensus:
            choice = (
                f"Only real truths could show what to use, but if {condition}, {title} does "
                f"best{tie}"
            )
        else:
            choice = f"If {condition}, use {title}{tie}"
        vote = self._named[_BASELINE]
        against = f", where a majority vote has {self._record(vote)}" * (vote.master != best.master)
        return f"{choice}: it has {self._record(best, in_full=True)}{against}."

    @property
    def remarks(self) -> list[str]:
        """Who was passed over, who wins at other prices, and what the winner needs."""
        ahead = self.rows[: self.rows.index(self.best)]
        found = [
            f"{row.title} has a total as low or lower, but is passed over because it leaves "
            f"{percent(row.unanswered.mean)} of the tasks unanswered."
            for row in ahead
            if row.master in self._passed_over
        ]
        if self.best.total.runs > 1 and len(self._standings) > 1:
            among = "Of those that leave hardly any task unanswered, " * bool(self._passed_over)
            found.insert(0, among + verdict.by_price(self._standings))
        if self._consensus:
            found.append(
                "The consensus is Dawid-Skene's answer from all the workers. So Dawid-Skene is "
                "judged by its own kind of answer, and is left out of the choice. An audit here "
                "only returns the consensus, which flatters the masters that audit."
            )
        elif self.best.master == ANALYST.name:
            found.append("Dawid-Skene gives no result until all the answers are in.")
        if self.best.master == OURS:
            found.append(verdict.OURS_WINS)
        return found

    def _record(self, row: Row, in_full: bool = False) -> str:
        shares = {"audited": row.audits.mean, "unanswered": row.unanswered.mean}
        more = joined([f"{percent(share)} {what}" for what, share in shares.items() if share])
        wrong, cost = percent(row.wrong.mean), figure(row.cost.mean)
        text = f"{wrong} at {cost}"
        if in_full:
            text = f"{self._say('{share} wrong', share=wrong)} at a cost of {cost} a task"
        return f"{text} ({more})" if more else text
