"""The fields of `/experiments`, and reading them back as an experiment."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash.development.base_component import Component

from app.links.experiments import KEYS_NEEDED, Experiment, experiment_of
from app.studies.form_keys import MECHANISM, NOTHING, key_choices, spelled, unlisted_groups
from app.studies.study import affordable_runs
from app.widgets.errors import in_labels
from app.widgets.fields import help_on_focus, preset_options, select
from simcore.advice.question import MAX_PENALTY, MAX_WRONG
from simcore.arena import built_in_pools
from simcore.arena.contest import WRONG_COST
from simcore.arena.pools import EVERY_POOL
from simcore.errors import InputError
from simcore.experiments.batch import RUNS
from simcore.presets import preset_files
from simcore.scenario import Master, Scenario
from simcore.scenario.keys import spell
from simcore.wording.vocabulary import TRUTH, Vocabulary, words_for

LINKED = "linked"
BUILT_IN_POOL = "pool:"  # and its name, as a value of the scenario picker
PRICE = {"field": "wrong_cost"}
# The labels of each varied key's two fields.
_ACROSS = ("Across", "Values across")
_ROLES = {
    "distributions": (("Compare", "Values to compare"), ("And", "Other values")),
    "sweep": (_ACROSS, ("A line for each", "Values of the lines")),
    "heatmap": (_ACROSS, ("Up", "Values up")),
}
_OF_SCENARIO = ("rounds", "seed", "master.reward", "master.audit_cost")
_OF_EXPERIMENT = ("runs", "max_wrong", "max_penalty", "wrong_cost")
# Of the fields whose labels are not the schema's.
_LABELS = {
    "seed": "First seed",
    "runs": "Runs of each",
    "max_wrong": MAX_WRONG.label,
    "max_penalty": MAX_PENALTY.label,
    "wrong_cost": WRONG_COST.label,
}
_TASKS = "Tasks"  # what the advisor and the arena call the rounds


def scenario_picker(experiment: Experiment, opened: Scenario) -> Component:
    """The list of what an experiment can be played on."""
    return _select("experiment-scenario", "Scenario", *scenario_choices(experiment, opened))


def scenario_choices(experiment: Experiment, opened: Scenario) -> tuple[list[Any], str]:
    """The picker's groups, and its value.

    The presets come after the arena's pools, and after the scenario that the page was `opened`
    with if that is none of them.
    """
    groups = preset_options()
    if experiment.view == "arena":
        titles = {name: pool.name for name, pool in built_in_pools().items()}
        pools = {EVERY_POOL: "All the built-in pools"} | titles
        items = [{"value": BUILT_IN_POOL + name, "label": title} for name, title in pools.items()]
        groups.insert(0, {"group": "The arena's pools", "items": items})
    chosen = BUILT_IN_POOL + experiment.pool if experiment.pool else _preset(experiment.scenario)
    if LINKED in (chosen, _preset(opened)):
        name = (experiment.scenario if chosen == LINKED else opened).name
        own = {"value": LINKED, "label": f"Yours: {name or 'unnamed scenario'}"}
        groups.insert(0, {"group": "From the link", "items": [own]})
    return groups, chosen


def _preset(scenario: Scenario) -> str:
    unchanged = {"seed": scenario.seed, "rounds": scenario.rounds}
    same = (
        name
        for name in preset_files()
        if Scenario.preset(name).model_copy(update=unchanged) == scenario
    )
    return next(same, LINKED)


def fields(experiment: Experiment) -> list[Component]:
    """The fields of the experiment's view, filled in."""
    scenario, own = experiment.scenario, Scenario.parameters()
    seed = _text("seed", _LABELS["seed"], scenario.seed, own["seed"].help)
    runs = _text("runs", _LABELS["runs"], experiment.runs, RUNS.help, wide=True)
    if experiment.view not in KEYS_NEEDED:
        master, say = Master.parameters(), words_for(scenario)
        tasks = _text("rounds", _TASKS, scenario.rounds, own["rounds"].help)
        prices = [
            _text(f"master.{key}", master[key].label, dict(scenario.master)[key], master[key].help)
            for key in ("reward", "audit_cost")
        ]
        if not (question := experiment.question):
            price = PRICE["field"], say(WRONG_COST.label), experiment.wrong_cost, WRONG_COST.help
            return [_text(*price, wide=True, live=True), *prices, runs, tasks, seed]
        target = _text(
            "max_wrong", say(MAX_WRONG.label), question.max_wrong, say(MAX_WRONG.help), wide=True
        )
        fine = _text(
            "max_penalty", MAX_PENALTY.label, question.max_penalty, MAX_PENALTY.help, wide=True
        )
        audits = any(mechanism.audits for mechanism in scenario.mechanisms)
        return [target, tasks, seed, *([*prices, fine] if audits else prices[:1])]
    varied = list(experiment.vary.items())
    count = max(len(varied), 1 if experiment.view == "distributions" else 2)
    made: list[Component] = []
    masters = experiment.vary.get(MECHANISM, ())
    for place, (key, values) in enumerate([*varied, (NOTHING, []), (NOTHING, [])][:count]):
        role, label = _ROLES[experiment.view][min(place, 1)]
        choices = key_choices(experiment, place, key, masters)
        made.append(_select({"varied": place}, role, choices, key, **unlisted_groups(scenario)))
        made.append(
            _text(
                f"values-{place}",
                label,
                spelled(values),
                "Separate values with commas.",
                wide=True,
            )
        )
    return [*made, runs, _text("rounds", "Rounds", scenario.rounds, own["rounds"].help), seed]


def read_fields(
    scenario: Scenario, view: str, keys: list[str], typed: Mapping[str, str], pool: str = ""
) -> Experiment:
    """The experiment that the form describes. `pool` names the built-in pools of an arena."""
    changed = scenario.with_settings({key: typed[key] for key in _OF_SCENARIO if key in typed})
    params = [(key, typed[key]) for key in _OF_EXPERIMENT if key in typed]
    params += [("pool", pool)] if pool else []
    params += [
        ("vary", "" if key == NOTHING else f"{key}={typed.get(f'values-{place}', '')}")
        for place, key in enumerate(keys)
    ]
    return experiment_of(changed, [("view", view), *params])


def opening_experiment(scenario: Scenario, view: str, *params: tuple[str, str]) -> Experiment:
    """A view's default experiment, kept small enough to finish soon."""
    experiment = experiment_of(scenario, [("view", view), *params])
    return replace(experiment, runs=affordable_runs(experiment))


def field_errors(
    error: InputError, view: str, keys: list[str], names: list[str], say: Vocabulary = TRUTH
) -> tuple[dict[str, str], str]:
    """Each problem at the field that caused it, and the text of those that have none."""
    at_field, elsewhere = {}, []
    labels = {key: say(label) for key, label in _LABELS.items()}
    labels |= {"rounds": _TASKS} if view not in KEYS_NEEDED else {}
    for problem in error.problems:
        text = in_labels([problem], labels)
        named = [place for place, key in enumerate(keys) if key == problem.key]
        if named or ("(Varying " in problem.message and keys):
            at_field[f"values-{(named or [0])[-1]}"] = text
        elif problem.key in names:
            at_field[problem.key] = text
        else:
            elsewhere.append(text)
    return at_field, " ".join(elsewhere)


def _select(name: object, label: str, choices: list[Any], value: str, **props: Any) -> Component:
    return select(
        id=name,
        label=label,
        data=choices,
        value=value,
        className="wide",
        maxDropdownHeight=340,
        size="sm",
        **props,
    )


def _text(
    name: str, label: str, value: object, help: str, wide: bool = False, live: bool = False
) -> Component:
    # Text, not a number input, so that the schema reads it and words the error.
    text: Component = dmc.TextInput(
        id={"field": name},
        label=label,
        value=spell(value),
        debounce=not live,  # Enter then sends the text with it; a timer could lose the last keys
        inputProps={"autoComplete": "off", "spellCheck": False},
        className="wide" if wide else "",
        errorProps={"role": "alert"},
        **help_on_focus(help),
    )
    return text
