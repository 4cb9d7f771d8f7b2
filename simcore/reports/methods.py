"""How each kind of result was made, in sentences: for a table's caption, and for a report."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from simcore.engine.program import units_of
from simcore.experiments.entrants import WHO
from simcore.experiments.listed import listed_changes
from simcore.experiments.statistics import percent
from simcore.experiments.sweep import Setting
from simcore.scenario import Master, Scenario
from simcore.scenario.keys import spell
from simcore.scenario.schema import MAX_SEED
from simcore.scenario.titles import changed_part, preset_of
from simcore.wording import joined

if TYPE_CHECKING:
    from simcore.advice.advice import Advice
    from simcore.arena import Arena
    from simcore.attack import Attack
    from simcore.experiments.results import Results
    from simcore.incentives import Incentives

_MOST_NAMED = 8


def run_method(scenario: Scenario) -> str:
    """Of one run."""
    return _told(_scenarios([scenario]), _one_run(scenario), made_with([scenario]))


def run_in_brief(scenario: Scenario) -> str:
    """What sets a run apart from others of its name."""
    return _told(_one_run(scenario), _shared_keys([scenario], WHO))


def batch_method(results: "Results") -> str:
    """Of a batch, even one that was stopped early."""
    played = [setting.scenario for setting in results.settings]
    runs = _counted(map(results.runs_of, range(len(played))), "run")
    tasks = _counted((one.rounds for one in played), "task")
    who = "Each setting" if len(played) > 1 else "It"
    masters = {_master(one.master) for one in played}
    under = f" under {masters.pop()}" if len(masters) == 1 else ""
    stopped = "" if results.complete else f"The batch was stopped after {results.status}."
    return _told(
        _scenarios(played),
        _listed(results.settings),
        f"{who} played {runs} of {tasks}{under}.",
        _seeds(played, results.batch.runs, are_all_played=results.complete),
        stopped,
        results.say.note,
        made_with(played),
    )


def paper_method(results: "Results") -> str:
    """Of the paper's own settings."""
    from simcore.paper.checks import CAVEAT
    from simcore.paper.settings import CITATION

    played = [setting.scenario for setting in results.settings]
    runs = _counted(map(results.runs_of, range(len(played))), "run")
    return _told(
        f"We played all {len(played)} settings of {CITATION}",
        f"Each had {runs} of {_counted((one.rounds for one in played), 'task')}.",
        _seeds(played, results.batch.runs, are_all_played=results.complete),
        CAVEAT,
        made_with(played),
    )


def arena_method(arena: "Arena") -> str:
    """Of the arena, at its cost of a failure."""
    pools = list(arena.contest.pools.values())
    return _told(
        _scenarios(pools, WHO),
        f"A failed task costs {spell(arena.wrong_cost)}.",
        arena.method,
        _seeds(pools, arena.runs),
        made_with(setting.scenario for setting in arena.results.settings),
    )


def advice_method(advice: "Advice") -> str:
    """Of the advisor's search."""
    question, tried = advice.question, int((advice.runs > 0).sum())
    pool = question.scenario
    search = (
        f"The advisor tried {_counted([tried], 'setting')} on runs of "
        f"{_counted([pool.rounds], 'task')}, with seeds from {pool.seed} on. Its target was for "
        f"at most {percent(question.max_wrong)} of the tasks to fail."
    )
    fresh = "The search was stopped before its end."
    if advice.trials:
        runs = advice.trials[0].cost.runs
        fresh = f"Its choice then played {runs:,} seeds that the search never saw."
    played = (one.scenario for one in question.candidates)
    return _told(_scenarios([pool]), search, fresh, question.say.note, made_with(played))


def incentives_method(incentives: "Incentives") -> str:
    """Of the question whether cheating pays."""
    question = incentives.question
    return _told(
        _scenarios([_before_joining(question.pool)], WHO),
        incentives.method if incentives.runs else "No run had finished.",
        _seeds([question.pool], incentives.runs),
        made_with(master.playing(question.pool) for master in question.masters),
    )


def attack_method(attack: "Attack") -> str:
    """Of the search for the worst cartel."""
    question = attack.question
    return _told(
        _scenarios([_before_joining(question.pool)], WHO),
        attack.method,
        f"All seeds follow from the scenario's, which is {question.pool.seed}.",
        made_with(question.at_full_strength(question.members)),
    )


def log_method(replay: Scenario) -> str:
    """What the report on a log does not say of itself."""
    keys = _shared_keys([replay], WHO)
    return _told(keys, f"The seeds count up from {replay.seed}.", made_with([replay]))


def made_with(scenarios: Iterable[Scenario]) -> str:
    """Trustpool's version, and whatever those scenarios need that is no part of it."""
    own = own_code(scenarios)
    added = f", with the author's own code for {joined(own)}" if own else ""
    return f"It was played by Trustpool {_version()}{added}."


def own_code(scenarios: Iterable[Scenario]) -> list[str]:
    """The user's rules, masters and behaviours that those scenarios need, in words."""
    units = (unit for needed in units_of(scenarios) for unit in needed)
    return list(dict.fromkeys(str(unit.owner) for unit in units if unit.is_users))


def _one_run(scenario: Scenario) -> str:
    tasks, master = _counted([scenario.rounds], "task"), _master(scenario.master)
    return f"This is one run of {tasks} under {master}, with seed {scenario.seed}."


def _version() -> str:
    try:
        return metadata.version("trustpool")
    except metadata.PackageNotFoundError:  # A host may run a clone without installing it.
        project = (Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8")
        return str(tomllib.loads(project)["project"]["version"])


def _before_joining(pool: Scenario) -> Scenario:
    """Without its last group, which a question has added."""
    return pool.model_copy(update={"workers": pool.workers[:-1]})


def _scenarios(scenarios: Sequence[Scenario], replaced: Sequence[str] = ()) -> str:
    by_name: dict[str, list[Scenario]] = {}
    for scenario in scenarios:
        by_name.setdefault(scenario.name, []).append(scenario)
    if len(by_name) > _MOST_NAMED:
        return f"There are {len(by_name):,} scenarios."
    names = joined(list(map(_name, by_name.values())))
    sizes = _counted((one.pool_size for one in scenarios), "worker")
    subject = "The scenarios are" if len(by_name) > 1 else "The scenario is"
    return _told(f"{subject} {names}, with {sizes}.", _shared_keys(scenarios, replaced))


def _master(master: Master) -> str:
    if master.kind.has_reputation:
        return f"the paper's master and the rule “{master.reputation}”"
    return f"the master “{master.kind.title}”"


def _name(alike: Sequence[Scenario]) -> str:
    name = f"“{alike[0].name}”" if alike[0].name else "unnamed"
    return f"a variant of {name}" if changed_part(*alike) == "pool" else name


def _shared_keys(scenarios: Sequence[Scenario], replaced: Sequence[str]) -> str:
    """The keys that all have changed alike, from their preset's or from a master's defaults."""
    usual, own = _usual_keys(scenarios[0]), _keys_of(scenarios[0])
    shared = {
        key: own[key]
        for key, value in usual.items()
        if own.get(key, value) != value and key.removeprefix("master.") not in replaced
    }
    for keys in map(_keys_of, scenarios[1:]) if shared else ():
        shared = {key: value for key, value in shared.items() if keys.get(key) == value}
    return f"We set {_keys(shared)}." if shared else ""


def _usual_keys(scenario: Scenario) -> dict[str, object]:
    if not (name := preset_of(scenario)):
        return _master_keys(Master())
    preset = Scenario.preset(name)
    if len(preset.workers) != len(scenario.workers):  # so a group's number may mean another group
        return _master_keys(preset.master)
    return _keys_of(preset)


def _master_keys(master: Master) -> dict[str, object]:
    return {f"master.{key}": value for key, value in master}


def _keys_of(scenario: Scenario) -> dict[str, object]:
    groups = enumerate(scenario.workers[:_MOST_NAMED])
    of_groups = {f"workers.{place}.{key}": value for place, one in groups for key, value in one}
    return _master_keys(scenario.master) | of_groups


def _listed(settings: Sequence[Setting]) -> str:
    changes = {name: keys for name, keys in listed_changes(settings).items() if keys}
    if len(changes) > _MOST_NAMED:
        return ""
    return _told(*(f"“{name}” sets {_keys(keys)}." for name, keys in changes.items()))


def _keys(values: Mapping[str, object]) -> str:
    return joined([f"{key} to {spell(value)}" for key, value in values.items()])


def _seeds(scenarios: Sequence[Scenario], runs: int, *, are_all_played: bool = True) -> str:
    firsts = list(dict.fromkeys(one.seed for one in scenarios))
    if not runs:
        return ""
    if len(firsts) > 1:
        return f"Each scenario's seeds count up from its own: {joined(list(map(str, firsts)))}."
    if runs == 1:
        return f"The seed is {firsts[0]}."
    last = (firsts[0] + runs - 1) % (MAX_SEED + 1)
    return f"The seeds are {'' if are_all_played else 'among '}{firsts[0]} to {last}."


def _counted(counts: Iterable[int], noun: str) -> str:
    """Such as `1 run`, or `200 to 500 tasks`."""
    known = sorted(set(counts))
    numbers = " to ".join(f"{count:,}" for count in dict.fromkeys([known[0], known[-1]]))
    return f"{numbers} {noun}" if known == [1] else f"{numbers} {noun}s"


def _told(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
