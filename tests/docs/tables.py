"""The manual's tables that come from the code."""

from simcore import Scenario
from simcore.measures import MEASURES, SUMMARY_MEASURES
from simcore.presets import preset_files
from simcore.scenario import Group, Master
from simcore.scenario.keys import spell
from simcore.scenario.parameter import Choice
from tests.engine.scenarios import many_runs

RULES = ("linear", "exponential", "boinc", "beta")


def markdown(head, rows):
    first, *rest = (f"| {' | '.join(row)} |" for row in (head, *rows))
    return "\n".join([first, "|---" * len(head) + "|", *rest])


def parameters(table, extensions=False):
    """The keys that the paper has, or those that go beyond it."""
    rows = []
    for key, parameter in table.parameters().items():
        if key == "version" or parameter.extension != extensions:
            continue
        is_required = key in table.model_fields and table.model_fields[key].is_required()
        default = "required" if is_required else spell(table.default(key)) or "empty"
        allowed = parameter.allowed
        if isinstance(parameter, Choice):
            allowed = ", ".join(f"`{name}`" for name in parameter.options())
        name = f"`{key}` ({parameter.symbol})" if parameter.symbol else f"`{key}`"
        rows.append([name, default, allowed, parameter.help])
    return markdown(["Key", "Default", "Allowed", "Meaning"], rows)


def presets():
    def describe(groups):
        if len(groups) > 3:
            return f"{sum(group.count for group in groups):,} workers in {len(groups)} groups"
        return "; ".join(
            f"{group.count} {group.type}"
            + f", p_C = {spell(group.p_cheat)}" * (group.type == "faulty")
            + f", d = {spell(group.availability)}" * (group.availability != 1)
            for group in groups
        )

    scenarios = {name: Scenario.preset(name) for name in preset_files()}
    rows = [[f"`{name}`", one.name, describe(one.workers)] for name, one in scenarios.items()]
    return markdown(["Preset", "Title", "Pool"], rows)


def extensions():
    def wrong(name, rule):
        scenario = Scenario.preset(name).with_settings({"master.reputation": rule})
        return f"{many_runs(scenario, 200)['wrong'].mean():.1f}"

    names = ("faulty", "sleeper", "whitewasher")
    rows = [[f"`{name}`", *(wrong(name, rule) for rule in RULES)] for name in names]
    return markdown(["Preset", *(f"`{rule}`" for rule in RULES)], rows)


def measures(names):
    return markdown(
        ["Measure", "Meaning"], [[f"`{name}`", MEASURES[name].meaning] for name in names]
    )


TABLES = {
    "summary": ("commands.md", lambda: measures(SUMMARY_MEASURES)),
    "facts": ("extending.md", lambda: measures(n for n in MEASURES if n not in SUMMARY_MEASURES)),
    "Scenario": ("scenarios.md", lambda: parameters(Scenario)),
    "Master": ("scenarios.md", lambda: parameters(Master)),
    "Group": ("scenarios.md", lambda: parameters(Group)),
    "more of Scenario": ("scenarios.md", lambda: parameters(Scenario, extensions=True)),
    "more of Master": ("scenarios.md", lambda: parameters(Master, extensions=True)),
    "more of Group": ("scenarios.md", lambda: parameters(Group, extensions=True)),
    "presets": ("scenarios.md", presets),
    "extensions": ("extending.md", extensions),
}
