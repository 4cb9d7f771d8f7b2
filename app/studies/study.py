"""The kinds of long work that a page can ask for, and how large each may be."""

import re
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from app.hosting.limits import check_playable, work_of
from app.links import link_to
from app.links.experiments import (
    KEYS_NEEDED,
    Experiment,
    read_cancelled_at,
    read_experiment,
    read_paper_runs,
    tab_of,
)
from app.links.link import Link
from app.links.scenarios import is_scenario_key
from app.studies.advice_cards import advice_cards
from app.studies.arena_cards import arena_cards
from app.studies.attack_cards import attack_cards
from app.studies.batch_cards import MAX_SIDE_BY_SIDE
from app.studies.distribution_cards import distribution_cards
from app.studies.incentive_cards import incentive_cards
from app.studies.sweep_cards import sweep_cards
from simcore.advice.advice import Advice
from simcore.advice.question import Question
from simcore.advice.search import planned_runs, search
from simcore.arena.contest import Contest
from simcore.arena.results import Tournament
from simcore.attack import Attack
from simcore.attack.question import AttackQuestion
from simcore.engine.state import Array
from simcore.errors import InputError
from simcore.experiments.batch import RUNS, Batch, Runner, Slice
from simcore.experiments.naming import plainly_named
from simcore.experiments.results import Results
from simcore.experiments.running import fill
from simcore.experiments.sweep import count_settings, make_settings
from simcore.figures.means import ARENA_MEASURES, Means, arena_means, batch_means, batch_measures
from simcore.incentives import Incentives
from simcore.incentives.question import RATES, IncentiveQuestion
from simcore.paper.settings import CELLS, paper_batch
from simcore.paper.tables import settings_csv
from simcore.reports import methods
from simcore.reports.cards import Card
from simcore.reports.paper import paper_cards
from simcore.scenario import Scenario
from simcore.scenario.effort import plain_seconds, planning_effort

MAX_STUDY_WORK = 500_000_000  # see `work_of`; spread over many short requests
MAX_ATTACK_WORK = 2_000_000_000  # more, since a rival seldom asks all whom it is counted for
MAX_STUDY_ROWS = 100_000
MAX_STUDY_SETTINGS = 400
_ATTACK_RUNS = (200, 100, 50, 20)  # A search with fewer would miss too much.
_MOST_ACCOUNTS = 200_000  # runs × groups, for the results by group
_MAX_PLANNING = 4_000_000  # checking every combination comes first, in one request
_CHANGES_WORK = re.compile(
    r"^(rounds|events|log)|(select|count|workers|mechanism|max_asked|lifetime)$"
)
_MOST_ATTACKED_PARTS = 200  # since each of thousands of plans is set up afresh
_STEPS = "steps (workers × rounds × runs)"
_NO_SCENARIO = "/?v=1&end=1"

_State = TypeVar("_State", Results, Advice, Tournament, Incentives, Attack)


class TooLargeError(InputError):
    """More than a page takes. The command runs it on the user's own machine."""

    def __init__(self, reason: str, command: str) -> None:
        super().__init__(reason)
        self.command = command


@dataclass(frozen=True)
class Study(Generic[_State]):
    """How to play something in steps, and how to show it after any of them."""

    name: str  # the same name means the same slices
    base: str  # the address that its runs' queries add to
    steps: Callable[[Runner], Iterator[_State]]
    cards: Callable[[_State], list[Card]]
    csv: Callable[[_State], str]
    method: Callable[[_State], str]
    scenarios: Sequence[Scenario]  # enough of them to have every master that it plays
    runs: int  # of each of those, at most
    is_slow_to_replay: bool = False  # whether its steps take long even when every slice is cached
    measures: Mapping[str, str] = field(default_factory=dict)  # titles, for a figure of `means`
    means: Callable[[_State, str], Means] | None = None

    @property
    def plain_seconds(self) -> float:
        """About how long it takes in plain Python."""
        return self.runs * plain_seconds(self.scenarios)


@lru_cache(maxsize=4)
def study_at(address: str) -> Study[Any]:
    """The study at a page's address, checked in full before any of it is played."""
    study, slices = _whole_study(address), read_cancelled_at(address)
    return study if slices is None else replace(study, steps=partial(_up_to, slices, study.steps))


def opened_experiment(link: Link) -> Experiment:
    """The experiment that the page plays for a link, which may not say how many runs."""
    experiment = read_experiment(link)
    if "runs" in dict(link.params):
        return experiment
    return replace(experiment, runs=affordable_runs(experiment))


def affordable_runs(experiment: Experiment) -> int:
    """The experiment's runs, or a round number fewer if that many would keep the user waiting."""
    if attack := experiment.attack:
        fitting = (runs for runs in _ATTACK_RUNS if _attack_work(attack, runs) <= MAX_ATTACK_WORK)
        return min(experiment.runs, next(fitting, experiment.runs))
    each = 10 * work_of(experiment.scenario, count_settings(experiment.vary))
    if experiment.view == "arena":  # Rivals ask far fewer workers than they are counted for.
        each = 2 * sum(work_of(one.scenario, 1) for one in Contest.of(experiment.pools).matches)
    if question := experiment.incentives:
        pools = (master.playing(question.pool) for master in question.masters)
        each = 2 * sum(work_of(pool, len(RATES)) for pool in pools)
    most = str(max(2, MAX_STUDY_WORK // each))
    return min(experiment.runs, int(most[0].ljust(len(most), "0")))


@contextmanager
def naming_most_runs(with_one_run: Callable[[], str] | None = None) -> Iterator[None]:
    """Have a refused number of runs name the page's limit, and not the command line's.

    Given the address that the study would have with one run, that is the limit for this very study.
    """
    try:
        yield
    except InputError as error:
        if [problem.key for problem in error.problems] != ["runs"]:
            raise
        most = MAX_STUDY_ROWS
        with suppress(InputError):
            most = _most_runs(study_at(with_one_run()).scenarios) if with_one_run else most
        allowed = replace(RUNS, high=most).allowed
        raise InputError(error.problems[0].message.replace(RUNS.allowed, allowed), "runs") from None


def _most_runs(played: Sequence[Scenario]) -> int:
    work = sum(work_of(scenario, 1) for scenario in played)
    return min(MAX_STUDY_ROWS // len(played), MAX_STUDY_WORK // work)


def _whole_study(address: str) -> Study[Any]:
    if Link(address).page == "paper":
        return _paper_study(read_paper_runs(address))
    experiment = read_experiment(address)
    if experiment.question:
        return _advice_study(experiment, experiment.question)
    if experiment.wrong_cost is not None:
        return _arena_study(experiment, experiment.wrong_cost)
    if experiment.incentives:
        return _incentives_study(experiment, experiment.incentives)
    if experiment.attack:
        return _attack_study(experiment, experiment.attack)
    return _batch_study(experiment)


def _paper_study(runs: int) -> Study[Results]:
    command = f"trustpool paper --runs {runs}"
    _check(runs * len(CELLS), MAX_STUDY_ROWS, "runs", command)
    batch = paper_batch(runs)
    played = [one.scenario for one in batch.settings]
    _check_work(played, runs, command)
    steps = partial(_fill, batch)
    return Study(
        command, _NO_SCENARIO, steps, paper_cards, settings_csv, methods.paper_method, played, runs
    )


def _batch_study(experiment: Experiment) -> Study[Results]:
    scenario, vary, command = experiment.scenario, experiment.vary, experiment.command
    count = count_settings(vary)
    _check(len(vary), 2, "varied keys", command)
    if experiment.view == "distributions":
        _check(count, MAX_SIDE_BY_SIDE, "settings side by side", command)
    elif len(vary) < (needed := KEYS_NEEDED[experiment.view]):
        raise InputError(
            f"this view needs {needed} varied, as in vary=master.select=3,5,7.", "vary"
        )
    elif experiment.view == "sweep" and len(vary) == 2:
        _check(len(list(vary.values())[1]), MAX_SIDE_BY_SIDE, "lines", command)
    _check(
        count,
        min(MAX_STUDY_SETTINGS, max(3, _MAX_PLANNING // planning_effort(scenario))),
        "settings",
        command,
    )
    _check(count * experiment.runs, MAX_STUDY_ROWS, "runs", command)
    # Where the varied keys leave the work as it is, it is known before any setting is checked.
    is_same_work = not any(map(_CHANGES_WORK.search, vary))
    _check_work([scenario], count * experiment.runs if is_same_work else 0, command)
    batch = Batch(list(map(plainly_named, make_settings(scenario, vary))), experiment.runs)
    for key in vary:
        if not is_scenario_key(key):  # no link to one of its runs could hold it
            raise InputError("is no parameter of a run; vary one such as master.select.", key)
    played = [one.scenario for one in batch.settings]
    _check_work(played, batch.runs, command)
    groups = max(len(one.workers) for one in played)
    if experiment.view == "distributions" and batch.size * groups <= _MOST_ACCOUNTS:
        batch = batch.by_group()
    cards = partial(sweep_cards, as_heat_map=experiment.view == "heatmap")
    shown = distribution_cards if experiment.view == "distributions" else cards
    steps = partial(_fill, batch)
    base = link_to(scenario)
    name = replace(experiment, view=tab_of(experiment.view)).address  # for lines and a heat map
    return Study(
        name,
        base,
        steps,
        shown,
        Results.to_csv,
        methods.batch_method,
        played,
        batch.runs,
        measures=batch_measures(batch.settings),
        means=batch_means,
    )


def _arena_study(experiment: Experiment, wrong_cost: float) -> Study[Tournament]:
    command, contest = experiment.command, Contest.of(experiment.pools)
    played = [one.scenario for one in contest.matches]
    _check(len(played) * experiment.runs, MAX_STUDY_ROWS, "runs", command)
    _check_work(played, experiment.runs, command)
    return Study(
        replace(experiment, wrong_cost=0).address,  # so that another price plays nothing again
        _NO_SCENARIO if experiment.pool else link_to(played[0]),
        lambda runner: Tournament(contest, experiment.runs).play(runner),
        lambda so_far: arena_cards(so_far.arena(wrong_cost), experiment),
        lambda so_far: so_far.arena(wrong_cost).to_csv(),
        lambda so_far: methods.arena_method(so_far.arena(wrong_cost)),
        played,
        experiment.runs,
        measures=ARENA_MEASURES,
        means=lambda so_far, measure: arena_means(so_far.arena(wrong_cost), measure),
    )


def _incentives_study(experiment: Experiment, question: IncentiveQuestion) -> Study[Incentives]:
    command, runs = experiment.command, experiment.runs
    pools = [master.playing(question.pool) for master in question.masters]
    played = pools * len(RATES)
    _check(len(played) * runs, MAX_STUDY_ROWS, "runs", command)
    _check_work(pools, runs * len(RATES), command)
    return Study(
        experiment.address,
        link_to(question.pool),
        lambda runner: Incentives(question, runs).play(runner),
        incentive_cards,
        Incentives.to_csv,
        methods.incentives_method,
        played,
        runs,
    )


def _attack_study(experiment: Experiment, question: AttackQuestion) -> Study[Attack]:
    command, runs = experiment.command, experiment.runs
    played = question.at_full_strength(question.sizes[-1])
    _check_work(played, 0, command)
    _check(
        len(question.pool.workers) + len(question.pool.events),
        _MOST_ATTACKED_PARTS,
        "groups and events",
        command,
    )
    _check(_attack_work(question, runs), MAX_ATTACK_WORK, _STEPS, command)
    return Study(
        experiment.address,
        link_to(question.pool),
        lambda runner: Attack(question, runs, chart=True).play(runner),
        attack_cards,
        Attack.to_csv,
        methods.attack_method,
        played,
        Attack(question, runs, chart=True).planned_runs() // len(played),
        is_slow_to_replay=True,
    )


def _attack_work(question: AttackQuestion, runs: int) -> int:
    played = question.at_full_strength(question.members)
    each = Attack(question, runs, chart=True).planned_runs() // len(played)
    return sum(work_of(scenario, each) for scenario in played)


def _advice_study(experiment: Experiment, question: Question) -> Study[Advice]:
    _check_work([experiment.scenario], 0, experiment.command)
    _check(
        planning_effort(question.scenario) // 200, 2_000, "groups and events", experiment.command
    )
    # The grid's teams are five workers or fewer on average.
    typical = max(
        (one.scenario for one in question.candidates if one.scenario.master.select <= 5),
        key=lambda one: one.master.select,
    )
    _check_work([typical], planned_runs(question), experiment.command)
    steps, runs = partial(search, question), planned_runs(question)
    played = list(
        {one.scenario.master.mechanism: one.scenario for one in question.candidates}.values()
    )
    base = link_to(typical)
    return Study(
        experiment.address,
        base,
        steps,
        advice_cards,
        Advice.to_csv,
        methods.advice_method,
        played,
        runs,
    )


def _fill(batch: Batch, runner: Runner) -> Iterator[Results]:
    return fill(Results(batch), runner)


def _up_to(
    slices: int, steps: Callable[[Runner], Iterator[_State]], runner: Runner
) -> Iterator[_State]:
    """The steps of a study that was cancelled after that many slices."""
    played = 0

    def counting(batch: Batch) -> Generator[tuple[Slice, Array], None, None]:
        nonlocal played
        for finished in runner(batch):
            played += 1
            yield finished

    for state in steps(counting):
        yield state
        if played >= slices:
            return


def _check_work(scenarios: list[Scenario], runs: int, command: str) -> None:
    try:
        for scenario in scenarios:
            check_playable(scenario)
    except InputError as error:
        raise TooLargeError(str(error), command) from None
    work = sum(work_of(scenario, runs) for scenario in scenarios)
    _check(work, MAX_STUDY_WORK, _STEPS, command)


def _check(count: int, most: int, what: str, command: str) -> None:
    if count > most:
        raise TooLargeError(f"{count:,} {what} are more than this page takes ({most:,}).", command)
