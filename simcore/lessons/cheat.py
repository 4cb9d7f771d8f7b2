"""Scores a student's cartel against the best plan that the search finds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from simcore.attack import Attack, Finding
from simcore.attack.question import MEMBERS, AttackQuestion
from simcore.attack.verdict import cartel_in_words
from simcore.engine.machine import engine_version
from simcore.errors import InputError, Problem, quote, suggest
from simcore.experiments.batch import play
from simcore.experiments.running import choose_runner
from simcore.lessons.lesson import Cheat
from simcore.scenario import Scenario
from simcore.scenario.keys import clean_path
from simcore.scenario.own_keys import parameter_for, read_key
from simcore.scenario.parameter import Parameter
from simcore.workers.cartel import KEYS


@dataclass(frozen=True)
class CheatScore:
    """The shares of the tasks that fail, as means over the challenge's seeds.

    They are `failed` under the student's plan, `best` under the search's, and `peace` under none.
    `share` is how much of the search's harm the student did, counting only what is above `peace`.
    """

    failed: float
    best: float
    peace: float
    share: float
    won: bool
    best_plan: str  # in words


def plan_parameters(cheat: Cheat) -> dict[str, Parameter]:
    """What a student may set, with each one's label, help and allowed values."""
    count = replace(MEMBERS, label="Members", help="How many join the pool.", high=cheat.members)
    known = {key.name: parameter_for(key) for key in KEYS}
    return {"count": count} | {name: replace(known[name], extension=False) for name in cheat.keys}


def plain_plan(cheat: Cheat) -> dict[str, object]:
    """Those keys as the student finds them."""
    return {"count": cheat.members} | {
        key.name: key.default for key in KEYS if key.name in cheat.keys
    }


def cartel_for(cheat: Cheat, plan: Mapping[str, object]) -> Scenario:
    """The challenge's scenario with a student's cartel in it. Every bad value is named."""
    parameters, keys, problems = plan_parameters(cheat), plain_plan(cheat), list[Problem]()
    for typed, value in plan.items():
        if (key := clean_path(typed).removeprefix("plan.")) not in parameters:
            raise InputError(f"{quote(key)} may not be set here. {suggest(key, parameters)}")
        try:
            keys[key] = read_key(parameters, key, value)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    question = _question(cheat)
    return question.setting(question.masters[0], keys).scenario


def score_cheat(cheat: Cheat, plan: Mapping[str, object]) -> CheatScore:
    """Play a plan such as `{"boldness": 0.5}`. The same plan always scores the same."""
    yours = cartel_for(cheat, plan)
    rules = cheat.scenario.to_json(), cheat.members, cheat.keys, cheat.seeds
    found, best = _search(*rules, engine_version())
    failed, peace = _failed(yours, cheat.seeds), found.peace_failed.mean
    share = max(0.0, failed - peace) / (best - peace) if best > peace else float(failed >= best)
    return CheatScore(failed, best, peace, share, share >= cheat.share, cartel_in_words(found.plan))


def _question(cheat: Cheat) -> AttackQuestion:
    fixed = {key.name: key.default for key in KEYS if key.name not in cheat.keys}
    master = cheat.scenario.master.mechanism
    return AttackQuestion.read(cheat.scenario, cheat.members, master, ranges=fixed)


def _failed(scenario: Scenario, seeds: int) -> float:
    [rows] = play([scenario], range(seeds))
    return float((rows["wrong"] + rows["unanswered"]).mean() / scenario.rounds)


@lru_cache(maxsize=8)  # A whole class asks for the same search.
def _search(
    scenario: str, members: int, keys: tuple[str, ...], seeds: int, _engine: str
) -> tuple[Finding, float]:
    """The best plan, and the share that fails under it on just the seeds that a student's plays."""
    question = _question(Cheat("", Scenario.parse(scenario), members, keys, 0, seeds))
    *_, attack = Attack(question, seeds).play(choose_runner(1))
    [found] = attack.masters
    return found, _failed(found.scenario.model_copy(update={"seed": question.pool.seed}), seeds)
