"""Plays several races side by side, so that each heat is one batch, and tests their winners."""

from collections.abc import Generator, Sequence
from itertools import starmap
from typing import NamedTuple

import numpy as np

from simcore.attack.findings import Finding, Outcome, finding_of
from simcore.attack.plans import Plan
from simcore.attack.question import AttackQuestion
from simcore.attack.race import heats_for, race
from simcore.engine.state import Array
from simcore.experiments.batch import Batch, Runner
from simcore.experiments.entrants import Entrant
from simcore.experiments.results import Results
from simcore.experiments.running import fill
from simcore.experiments.statistics import estimate
from simcore.experiments.sweep import Setting

FIRMER = 6  # times the fresh seeds, where an interval is more than `_WIDE` of its mean each way
_WIDE = 0.1
_TRIALS = 3  # of each winner: under attack, with honest members, and with none


class Target(NamedTuple):
    """A master, the most members that may attack it, and plans to try first."""

    master: Entrant
    members: int
    hints: Sequence[Plan] = ()


def planned_runs(runs: int) -> int:
    """About how many runs one target takes, if it is reported on that many."""
    heats = heats_for(runs)
    return sum((kept + added) * len(seeds) for kept, added, seeds in heats) + _TRIALS * runs


def search(
    question: AttackQuestion, targets: Sequence[Target], runs: int, runner: Runner, firms: bool
) -> Generator[int, None, list[Finding]]:
    """Yields the number of runs in each slice that it plays, and returns each target's finding.

    A target's finding does not depend on the others that are searched with it. A search that
    `firms` its figures plays more fresh seeds wherever an interval is wide.
    """
    winners = yield from _race(question, targets, runs, runner)
    pairs = list(zip(targets, winners, strict=True))
    attacks = [question.setting(one.master, plan) for one, plan in pairs]
    baselines = [
        question.setting(one.master, keys)
        for one in targets
        for keys in ({"type": "altruistic", "count": one.members}, {})
    ]
    outcomes = yield from _play(attacks + baselines, range(runs), runner)
    attacked, honest, alone = (
        outcomes[: len(pairs)],
        *(outcomes[len(pairs) + k :: 2] for k in (0, 1)),
    )
    if wide := [k for k, one in enumerate(attacked) if firms and _is_wide(one.harm(question.aim))]:
        more = yield from _play([attacks[k] for k in wide], range(runs, FIRMER * runs), runner)
        for place, further in zip(wide, more, strict=True):
            attacked[place] = attacked[place].followed_by(further)
    return [
        finding_of(question, one.master, one.members, plan, three)
        for (one, plan), *three in zip(pairs, attacked, honest, alone, strict=True)
    ]


def _race(
    question: AttackQuestion, targets: Sequence[Target], runs: int, runner: Runner
) -> Generator[int, None, list[Plan]]:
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


def _is_wide(harm: Array) -> bool:
    found = estimate(harm.astype(float))
    return found.high - found.mean > _WIDE * abs(found.mean)


def _play(
    settings: list[Setting], runs: range, runner: Runner
) -> Generator[int, None, list[Outcome]]:
    groups = len(settings[0].scenario.workers)
    results = Results(Batch(settings, len(runs), runs.start, range(groups - 1, groups)))
    played = 0
    for _ in fill(results, runner):
        yield len(results) - played
        played = len(results)
    return list(map(Outcome, results.finished_seeds(), results.accounts()["profit"][:, :, 0]))
