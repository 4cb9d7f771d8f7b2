"""Plays several races side by side, so that each heat is one batch, and tests their winners."""

from collections.abc import Generator, Sequence
from itertools import chain, product, starmap
from typing import NamedTuple

import numpy as np

from simcore.attack.findings import Finding, Outcome, finding_of
from simcore.attack.plans import Plan
from simcore.attack.question import FAILED, AttackQuestion
from simcore.attack.race import FIRST_SEARCH_RUN, heats_for, race
from simcore.experiments.batch import Batch, Runner
from simcore.experiments.entrants import Entrant
from simcore.experiments.results import Results
from simcore.experiments.running import fill
from simcore.experiments.statistics import estimate
from simcore.experiments.sweep import Setting

FIRMER = 6  # times the fresh seeds, where an interval is more than `_WIDE` of its mean each way
_WIDE = 0.1
_HONEST: dict[str, object] = {"type": "altruistic"}
_TRIALS = 3  # of each winner: under attack, with honest members, and with none


class Target(NamedTuple):
    """A master, the most members that may attack it, and plans to try first."""

    master: Entrant
    members: int
    hints: Sequence[Plan] = ()


class Step(NamedTuple):
    """A slice of so many `runs` has been played. It `may_be_last` of its search."""

    runs: int
    may_be_last: bool


def planned_runs(runs: int) -> int:
    """About how many runs one target takes, if it is reported on that many."""
    heats = heats_for(runs)
    return sum((kept + added) * len(seeds) for kept, added, seeds in heats) + _TRIALS * runs


def search(
    question: AttackQuestion, targets: Sequence[Target], runs: int, runner: Runner, firms: bool
) -> Generator[Step, None, list[Finding]]:
    """Yields after each slice that it plays, and returns each target's finding.

    A target's finding does not depend on the others that are searched with it. A search that
    `firms` its figures plays more fresh seeds wherever an interval is wide.
    """
    winners = yield from _race(question, targets, runs, runner)
    trials = [
        [
            question.setting(one.master, keys)
            for keys in (plan, _HONEST | {"count": one.members}, {})
        ]
        for one, plan in zip(targets, winners, strict=True)
    ]
    played = yield from _play([*chain.from_iterable(trials)], range(runs), runner)
    outcomes = [played[first : first + _TRIALS] for first in range(0, len(played), _TRIALS)]
    # A profit is judged beside honest work on the same seeds, so that needs them too.
    judged = range(1 if question.aim == FAILED else 2)
    wide = [place for place, three in enumerate(outcomes) if firms and _is_wide(question, *three)]
    if cells := [*product(wide, judged)]:
        again = [trials[place][trial] for place, trial in cells]
        more = yield from _play(again, range(runs, FIRMER * runs), runner)
        for (place, trial), further in zip(cells, more, strict=True):
            outcomes[place][trial] = outcomes[place][trial].followed_by(further)
    return [
        finding_of(question, one.master, one.members, *_or_honest(question, one, plan, three))
        for one, plan, three in zip(targets, winners, outcomes, strict=True)
    ]


def _or_honest(
    question: AttackQuestion, target: Target, plan: Plan, outcomes: list[Outcome]
) -> tuple[Plan, list[Outcome]]:
    """A cartel that is after profit never lies, if its best plan loses to that on fresh seeds."""
    attacked, honest, alone = outcomes
    if question.aim == FAILED or not question.is_cartel:
        return plan, outcomes
    never = question.plans(target.members).fitted({"boldness": 0})
    is_open = never["boldness"] == 0
    if is_open and attacked.profits.mean() < honest.profits.mean():
        return never, [honest, honest, alone]
    return plan, outcomes


def _race(
    question: AttackQuestion, targets: Sequence[Target], runs: int, runner: Runner
) -> Generator[Step, None, list[Plan]]:
    heats, seed = heats_for(runs), question.pool.seed
    races = [race(question.plans(one.members), heats, one.hints, seed) for one in targets]
    fields = {place: next(one) for place, one in enumerate(races)}
    winners: dict[int, Plan] = {}
    for heat in heats:
        entries = ((targets[place].master, plan) for place in fields for plan in fields[place])
        settings = list(starmap(question.setting, entries))
        outcomes = iter((yield from _play(settings, heat.runs, runner)))
        for place in list(fields):
            harm = [next(outcomes).harm(question.aim) for _ in fields.pop(place)]
            try:
                fields[place] = races[place].send(np.array(harm, float))
            except StopIteration as finish:
                winners[place] = finish.value
        if not fields:
            break
    return [winners[place] for place in range(len(targets))]


def _is_wide(question: AttackQuestion, attacked: Outcome, honest: Outcome, _: Outcome) -> bool:
    harm = attacked.harm(FAILED) if question.aim == FAILED else attacked.profits - honest.profits
    found = estimate(harm.astype(float))
    return found.high - found.mean > _WIDE * abs(found.mean)


def _play(
    settings: list[Setting], runs: range, runner: Runner
) -> Generator[Step, None, list[Outcome]]:
    groups = len(settings[0].scenario.workers)
    results = Results(Batch(settings, len(runs), runs.start, range(groups - 1, groups)))
    played = 0
    for _ in fill(results, runner):
        yield Step(len(results) - played, results.complete and runs.start < FIRST_SEARCH_RUN)
        played = len(results)
    return list(map(Outcome, results.finished_seeds(), results.accounts()["profit"][:, :, 0]))
