"""A race: every candidate gets a few runs, the promising ones more, and the winner fresh seeds."""

from collections.abc import Generator, Iterator, Sequence

import numpy as np

from simcore.advice.advice import CLOSEST, RECOMMENDED, Advice, Trial, error_rates
from simcore.advice.assumptions import assumptions
from simcore.advice.question import Question
from simcore.advice.verdict import under_attack
from simcore.attack.check_up import check_up, why_it_stopped
from simcore.engine.state import Array
from simcore.engine.units import BrokenCodeError
from simcore.experiments.baselines import always_auditing, majority_voting, paper_defaults
from simcore.experiments.batch import Batch, Runner
from simcore.experiments.entrants import find_entrants
from simcore.experiments.results import Results
from simcore.experiments.running import choose_runner, fill
from simcore.experiments.statistics import estimate, percent
from simcore.experiments.sweep import Setting
from simcore.scenario import Scenario
from simcore.scenario.model import require_scenario

SCREENING_RUNS = 4
# Each heat takes (at most this many candidates, to this many runs).
HEATS = ((48, 32), (48, 32), (12, 160), (6, 160))
FRONTIER_PLACES = 12  # in each of the shorter heats, so that the plotted frontier is not all luck
FRESH_RUNS = 300
ATTACK_RUNS = 100
ATTEMPTS = 3  # each on seeds of its own
_BEFORE_THE_ATTACK = 0.75  # of the progress
BASELINES = {
    "The paper's defaults": paper_defaults,
    "Plain majority voting": majority_voting,
    "Always auditing": always_auditing,
}


def advise(
    scenario: Scenario,
    max_wrong: float,
    max_penalty: float | None = None,
    jobs: int | None = None,
    all_masters: bool = False,
) -> Advice:
    """Search for the master's cheapest settings that meet a target, and return the `Advice`.

    `max_wrong` is the share of tasks that may end wrong or unanswered, such as 0.01. `max_penalty`
    is the largest fine that you could collect, and `jobs` is the number of threads. It searches
    the settings of the scenario's own master or, with `all_masters`, those of every master.
    """
    question = Question.read(require_scenario(scenario), max_wrong, max_penalty, all_masters)
    *_, advice = search(question, choose_runner(jobs))
    return advice


def search(question: Question, runner: Runner) -> Iterator[Advice]:
    """The advice so far, after each slice of runs. The same question takes the same steps."""
    try:
        yield from _Race(question, runner).run()
    except BrokenCodeError as error:
        yield from search(question.without(error), runner)


def planned_runs(question: Question) -> int:
    """About how many runs the search plays."""
    count = len(question.candidates)
    heats = sum(min(places, count) * runs for places, runs in HEATS)
    return count * SCREENING_RUNS + heats + (1 + len(BASELINES)) * FRESH_RUNS


class _Race:
    def __init__(self, question: Question, runner: Runner) -> None:
        self.question, self.runner, self.played = question, runner, 0
        count = len(question.candidates)
        self.full_audit = np.zeros(count, bool)  # the paper's last setting, which needs no race
        self.full_audit[-1] = question.masters[-1].has_floor
        self.advice = Advice(question, np.zeros(count, int), *np.full((2, count), np.nan))
        self.error_high = np.full(count, np.inf)  # known only after a heat

    def run(self) -> Iterator[Advice]:
        yield from self._heat(range(len(self.question.candidates)), SCREENING_RUNS)
        for places, runs in HEATS:
            if entrants := self._entrants(places, runs):
                yield from self._heat(entrants, runs)
        trials = yield from self._confirm()
        if trials[0].name == RECOMMENDED:
            self.advice.caveat = yield from self._doubt(trials[0])
            yield from self._attack(trials[0].scenario)
        self.advice.trials = trials
        self.advice.progress = 1.0
        yield self.advice

    def _heat(self, entrants: Sequence[int], runs: int) -> Iterator[Advice]:
        settings = [self.question.candidates[index] for index in entrants]
        advice, places = self.advice, np.array(entrants)
        results = Results(Batch(settings, runs))
        for _ in self._play(results):
            done, rows = results.finished_settings()
            errors = error_rates(rows, self.question.scenario)
            advice.runs[places[done]] = runs
            advice.cost[places[done]] = rows["cost"].mean(axis=1)
            advice.error[places[done]] = errors.mean(axis=1)
            yield advice
        if runs > SCREENING_RUNS:
            self.error_high[places] = [estimate(one).high for one in errors]

    def _entrants(self, places: int, runs: int) -> list[int]:
        advice, target = self.advice, self.question.max_wrong
        is_final = runs == HEATS[-1][1]
        waiting = (advice.runs < runs) & ((advice.runs > SCREENING_RUNS) | (not is_final))
        waiting[self.full_audit] = False
        to_beat = advice.cost[(advice.runs >= runs) & (self.error_high <= target)].min(
            initial=np.inf
        )
        # Those within 5% of the leader's cost stay in, as the costs are estimates too.
        hopeful = waiting & (advice.error <= target) & (advice.cost < to_beat + abs(to_beat) / 20)
        frontier = [] if is_final else [index for index in advice.frontier() if waiting[index]]
        chosen = _spaced(np.array(frontier, int), FRONTIER_PLACES, growth=1)
        chosen += _spaced(_sorted_by(advice.cost, hopeful), places - len(chosen), growth=4)
        if np.isinf(to_beat):  # nothing is known to meet the target, so look for the closest too
            chosen += _sorted_by(advice.error, waiting)[: max(1, places - len(chosen))].tolist()
        return sorted(set(chosen))

    def _confirm(self) -> Generator[Advice, None, list[Trial]]:
        advice, target = self.advice, self.question.max_wrong
        finalists = advice.runs == HEATS[-1][1]
        passed = finalists & (self.error_high <= target)
        if passed.any():  # Audits may cost so little that checking all is best.
            passed |= self.full_audit & (advice.cost < advice.cost[passed].min())
        by_cost, by_error = _sorted_by(advice.cost, passed), _sorted_by(advice.error, finalists)
        # The last attempt goes to the safest, so that near misses do not hide a sure thing.
        attempts = dict.fromkeys([*by_cost[: ATTEMPTS - 1], by_error[0]])
        first_run = HEATS[-1][1]
        for index in attempts:
            choice = {RECOMMENDED: self.question.candidates[index].scenario}
            [trial] = yield from self._try(choice, first_run)
            if trial.meets(target) == "yes":
                break
            trial, first_run = trial._replace(name=CLOSEST), first_run + FRESH_RUNS
        baselines = {name: make(self.question.scenario) for name, make in BASELINES.items()}
        first_run -= FRESH_RUNS * (trial.name == CLOSEST)  # the same seeds as the choice met
        return [trial, *(yield from self._try(baselines, first_run))]

    def _doubt(self, choice: Trial) -> Generator[Advice, None, str]:
        """Whether the choice misses the target once the pool's workers are less obliging."""
        for reason, otherwise, scenario in assumptions(choice.scenario, bool(choice.audited)):
            [trial] = yield from self._try({reason: scenario}, HEATS[-1][1])
            if trial.meets(self.question.max_wrong) == "no":
                return (
                    f"That works only because of how the pool is modelled: {reason}. {otherwise}, "
                    f"{percent(trial.error.mean)} of the tasks would fail."
                )
        return ""

    def _attack(self, choice: Scenario) -> Iterator[Advice]:
        attack = check_up(choice, find_entrants(choice.master.mechanism, choice), ATTACK_RUNS)
        if isinstance(attack, str):
            self.advice.under_attack = attack
            return
        before = self.advice.progress
        try:
            for _ in attack.play(self.runner):
                self.advice.progress = before + (0.99 - before) * attack.progress
                yield self.advice
        except BrokenCodeError as error:
            self.advice.under_attack = why_it_stopped(error)
            return
        [self.advice.attack] = attack.masters
        self.advice.under_attack = under_attack(attack, self.question.max_wrong)

    def _try(
        self, named: dict[str, Scenario], first_run: int
    ) -> Generator[Advice, None, list[Trial]]:
        results = Results(
            Batch([Setting({}, one) for one in named.values()], FRESH_RUNS, first_run)
        )
        yield from self._play(results)
        return [Trial.of(name, named[name], results.rows_of(k)) for k, name in enumerate(named)]

    def _play(self, results: Results) -> Iterator[Advice]:
        for _ in fill(results, self.runner):
            share = (self.played + len(results)) / planned_runs(self.question)
            self.advice.progress = min(share, 1) * _BEFORE_THE_ATTACK
            yield self.advice
        self.played += len(results)


def _sorted_by(values: Array, among: Array) -> Array:
    places = np.flatnonzero(among)
    return places[np.argsort(values[places], kind="stable")]


def _spaced(ordered: Array, count: int, growth: int) -> list[int]:
    """Up to `count` entries, from first to last; the greater `growth`, the more near the start.

    The cheapest hopefuls are often only lucky, so dearer ones must be tried as well.
    """
    if len(ordered) <= count:
        return list(ordered.tolist())
    skipped = (np.linspace(0, 1, count) ** growth * (len(ordered) - count)).astype(int)
    return list(ordered[np.arange(count) + skipped].tolist())
