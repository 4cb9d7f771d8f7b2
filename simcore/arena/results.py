"""Plays the arena, and holds what came out of it."""

import os
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from simcore.arena import under_attack, verdict
from simcore.arena.contest import (
    ARENA_RUNS,
    DEFAULT_WRONG_COST,
    Contest,
    own_cost,
    own_error,
    read_wrong_cost,
)
from simcore.arena.pools import built_in_pools
from simcore.arena.standings import Standing, rank, slack_on, winners_by_price
from simcore.attack import Attack
from simcore.attack.check_up import why_it_stopped
from simcore.engine.state import Array
from simcore.engine.units import BrokenCodeError
from simcore.errors import InputError, quote, suggest
from simcore.experiments.batch import Runner
from simcore.experiments.entrants import OURS
from simcore.experiments.results import WHAT_FAILING_IS, Results
from simcore.experiments.running import choose_runner, fill
from simcore.experiments.tables import also_saved, csv_text, with_ends
from simcore.scenario import Scenario
from simcore.wording.vocabulary import marker_keys

if TYPE_CHECKING:
    import matplotlib.figure
    from plotly.graph_objects import Figure

MEASURES = ("wrong", "unanswered", "replies", "audits", "cost")


class Arena:
    """Every master's results on some pools, at one `wrong_cost`. `run_arena` makes one.

    `pools` lists the pools' titles, and `runs` counts the seeds that every master has played on
    all of them. `attack` is the `Attack` of a small cartel on the same masters, if one was made.
    """

    def __init__(
        self, contest: Contest, results: Results, wrong_cost: float, attack: Attack | str = ""
    ) -> None:
        self._attack = attack  # or else why there is none
        self.attack = attack if isinstance(attack, Attack) else None
        self.contest, self.results, self.wrong_cost = contest, results, wrong_cost
        self.pools, self.say = list(contest.pools), results.say
        rows = results.finished_seeds()
        self.runs = rows.shape[1]
        rows = rows.reshape(len(self.pools), len(contest.entrants), self.runs)
        self._tasks = np.array([pool.rounds for pool in contest.pools.values()])
        counts = {name: rows[name] for name in MEASURES}
        counts["failed"] = rows["wrong"] + rows["unanswered"]
        self._rates = {name: one / self._tasks[:, None, None] for name, one in counts.items()}

    def at(self, wrong_cost: float) -> "Arena":
        """The same runs, ranked for another cost of a wrong or missing result."""
        return Arena(self.contest, self.results, read_wrong_cost(wrong_cost), self._attack)

    def ranking(self, pool: str | None = None) -> list[Standing]:
        """The masters, best first: on the pool with that title, or on the average of all."""
        self._places(pool)  # refuses an unknown title, even before any run
        return list(self._rankings[pool]) if self.runs else []

    def own_cost(self, pool: str | None = None) -> float:
        """What a task costs if you do every one yourself, which is what a master has to beat."""
        return float(np.mean(list(map(own_cost, self._scenarios(pool)))))

    def own_error(self, pool: str | None = None) -> float:
        """The share of those tasks that you would get wrong: the scenario's `audit_error`."""
        return float(np.mean(list(map(own_error, self._scenarios(pool)))))

    def own_total(self, pool: str | None = None) -> float:
        """The cost of doing a task yourself, with that of your own failures."""
        return self.own_cost(pool) + self.own_error(pool) * self.wrong_cost

    def rates(self, pool: str | None = None) -> dict[str, Array]:
        """Arrays of a task's `cost`, `failed` and so on, by master and by seed."""
        # Pools that share a seed share their luck, so they are averaged seed by seed.
        return {name: one[self._places(pool)].mean(axis=0) for name, one in self._rates.items()}

    @property
    def verdict(self) -> str:
        """Which master is best and by how much, if that is clear, and how it does under attack."""
        if not self.runs:
            return verdict.NO_ANSWER_YET
        pools, own = len(self.pools), self.own_total()
        headline = verdict.headline(self.ranking(), pools, self.wrong_cost, own, self.say)
        attacked = under_attack.of_the_winner(self._attack, self.ranking()[0].master)
        return f"{headline} {attacked}".strip()

    @property
    def remarks(self) -> list[str]:
        """What qualifies the verdict: who is left out, and where or when its winner loses."""
        left_out = list(map(str, self.contest.left_out))
        if self.runs < 2:
            return list(filter(None, [*left_out, self.say.note]))
        standings, tasks = self.ranking(), self.runs * int(self._tasks.sum())
        each = {self.contest.heading(pool): self.ranking(pool) for pool in self.pools}
        found = [
            *left_out,
            verdict.by_pool(standings[0], each) if len(each) > 1 else "",
            verdict.by_price(standings),
            verdict.against_yourself(
                standings, self.own_cost(), self._slack(None), self.own_error(), self.wrong_cost
            ),
            *under_attack.of_the_others(self._attack),
            verdict.unseen_failures(standings, tasks, self.wrong_cost),
            verdict.OURS_WINS if standings[0].master == OURS else "",
            self.say.note,
        ]
        return list(filter(None, found))

    @property
    def method(self) -> str:
        """What the figures rest on, and what they mean."""
        tasks = " to ".join(dict.fromkeys(f"{n:,}" for n in (min(self._tasks), max(self._tasks))))
        runs = f"{self.runs:,} run{'s' * (self.runs != 1)}"
        return (
            f"Each master played {runs} of {tasks} task{'s' * (tasks != '1')}"
            f"{' on each pool' * (len(self.pools) > 1)}{' so far' * (not self.results.complete)}, "
            f"all on the same seeds. {self.say(WHAT_FAILING_IS)} The total for a task is what the "
            "master spends on workers and audits, plus the cost of its failures. "
            + under_attack.method_of(self._attack, len(self.pools))
        ).strip()

    @property
    def complete(self) -> bool:
        """Whether every run has been played, those of the attack too."""
        return self.results.complete and (self.attack is None or self.attack.complete)

    def to_dict(self) -> dict[str, Any]:
        """Everything as plain data, as `trustpool arena --format json` prints it."""
        return {
            "verdict": self.verdict,
            "remarks": self.remarks,
            "left_out": [one.to_dict() for one in self.contest.left_out],
            "wrong_cost": self.wrong_cost,
            "own_cost": self.own_cost(),
            "own_error": self.own_error(),
            "runs": self.runs,
            "complete": self.complete,
            "engine_version": self.results.engine_version,
            "ranking": [one.to_dict() for one in self.ranking()],
            "attack": self.attack and self.attack.to_dict(),
            "pools": [
                {"pool": title, "seed": pool.seed, "rounds": pool.rounds}
                | {"own_cost": self.own_cost(title), "own_error": self.own_error(title)}
                | self._marker(title)
                | {"ranking": [one.to_dict() for one in self.ranking(title)]}
                for title, pool in self.contest.pools.items()
            ],
        }

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """CSV with a line for each pool and master. It is also written to `path`, if given."""
        text = csv_text(list(self._lines()))
        return also_saved(text, path)

    def plot(self, pool: str | None = None) -> "Figure":
        """A Plotly figure of failures against cost, on one pool or on the average of all."""
        from plotly.graph_objects import Figure

        from simcore.figures.arena import failures_against_cost

        return Figure(failures_against_cost(self, pool))

    def plot_means(
        self,
        measure: str = "total",
        path: str | os.PathLike[str] | None = None,
        pool: str | None = None,
    ) -> "matplotlib.figure.Figure":
        """As `Results.plot_means`, of `total`, `cost`, `failed`, `audits` or `replies`."""
        from simcore.figures.means import arena_means
        from simcore.figures.printed import draw

        return draw(arena_means(self, measure, pool), path)

    def __repr__(self) -> str:
        return f"<Arena: {self.verdict}>"

    def _places(self, pool: str | None) -> slice:
        if pool is None:
            return slice(None)
        if pool not in self.pools:
            hint = suggest(str(pool), self.pools)
            raise InputError(f"{quote(pool)} is not one of this arena's pools. {hint}", "pool")
        return slice(self.pools.index(pool), self.pools.index(pool) + 1)

    @cached_property
    def _rankings(self) -> dict[str | None, list[Standing]]:
        return {
            pool: rank(self.contest.entrants, self.rates(pool), self.wrong_cost, self._slack(pool))
            for pool in (None, *self.pools)
        }

    def _scenarios(self, pool: str | None) -> list[Scenario]:
        return list(self.contest.pools.values())[self._places(pool)]

    def _slack(self, pool: str | None) -> float:
        return slack_on(self._scenarios(pool), self.wrong_cost)

    def _lines(self) -> Iterator[dict[str, object]]:
        for pool in self.pools:
            for standing in self.ranking(pool):
                line = with_ends({"pool": pool} | standing.to_dict())
                yield line | {"runs": self.runs, "wrong_cost": self.wrong_cost} | self._marker(pool)

    def _marker(self, pool: str) -> dict[str, bool]:
        pools = self.contest.pools
        return dict.fromkeys(marker_keys(*pools.values()), pools[pool].consensus)


class Tournament:
    """A contest as it is being played. It starts again without any entrant whose code breaks.

    If it `attacks`, a small cartel then tries each master.
    """

    def __init__(self, contest: Contest, runs: object, attacks: bool = True) -> None:
        self._attacks = attacks
        self._attack: Attack | str = ""
        self._begin(contest, runs)

    @property
    def progress(self) -> float:
        """About the share of the work that is done."""
        if isinstance(self._attack, str):
            return self.results.progress
        return (self.results.progress + self._attack.progress) / 2

    @property
    def status(self) -> str:
        """The same in words."""
        is_attacking = self.results.complete and self.progress < 1
        return self.results.status + (", and now the attack" if is_attacking else "")

    def play(self, runner: Runner) -> Iterator["Tournament"]:
        """Yields itself after each slice of runs."""
        while not self.results.complete:
            try:
                yield from (self for _ in fill(self.results, runner))
            except BrokenCodeError as error:
                self._begin(self.contest.without(error), self.results.batch.runs)
        if isinstance(self._attack, Attack):
            # Whoever may win is searched now, so that another price needs no more runs.
            leaders = winners_by_price(self.arena(DEFAULT_WRONG_COST).ranking())
            steps = self._attack.play(runner, [one.master for _, one in leaders])
            try:
                yield from (self for _ in steps)
            except BrokenCodeError as error:
                self._attack = why_it_stopped(error)
                yield self

    def arena(self, wrong_cost: float) -> Arena:
        """What has come of it so far."""
        return Arena(self.contest, self.results, wrong_cost, self._attack)

    def _begin(self, contest: Contest, runs: object) -> None:
        self.contest, self.results = contest, Results(contest.batch(runs))
        runs = self.results.batch.runs
        self._attack = under_attack.attack_on(contest, runs) if self._attacks else ""


def run_arena(
    pools: Scenario | Iterable[Scenario] | None = None,
    runs: int = ARENA_RUNS,
    wrong_cost: float = DEFAULT_WRONG_COST,
    jobs: int | None = None,
    scheduler: str | None = None,
    attack: bool = True,
) -> Arena:
    """Play `runs` seeds of every loaded master on each pool, and return the `Arena`.

    `pools` is a scenario or a list of them, and the built-in pools if it is left out. `wrong_cost`
    is what a wrong or missing result costs you. `jobs` and `scheduler` are as for `run_batch`.
    A master or rule whose code breaks is left out, and the arena's `remarks` say why. Unless
    `attack` is false, a cartel of a tenth of the pool then attacks each master.
    """
    price = read_wrong_cost(wrong_cost)
    contest = Contest.of(built_in_pools().values() if pools is None else pools)
    *_, played = Tournament(contest, runs, attack).play(choose_runner(jobs, scheduler))
    return played.arena(price)
