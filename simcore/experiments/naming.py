"""A setting's name inside a sentence, with no keys, and lists of such names."""

from collections.abc import Sequence

from simcore.experiments.sweep import Setting, name_and_rest, value_label
from simcore.reputation import available_rules
from simcore.scenario.labels import key_label, parameter_of
from simcore.wording import joined

_MOST_NAMED = 3
_PHRASES = {
    "master.p_audit": "first audit probability {}",  # or 1 would read as auditing every task
    "master.select": "{} worker{s} chosen",
    "rounds": "{} round{s}",
    "log.missing": "missing answers {}",
}
_OF_A_GROUP = {"count": "size", "learning_rate": "learning rate"}


def plain_name(setting: Setting) -> str:
    """Such as `BOINC rule with tolerance 0.3`, or `3 workers chosen with tolerance 0.3`."""
    name, values = name_and_rest(setting)
    rule = available_rules()[setting.scenario.master.reputation]
    name = rule.label if name == rule.title else name
    has_team = setting.scenario.master.kind.has_team
    parts = [name] if name else []
    parts += [_phrase(key, value_label(key, value), has_team) for key, value in values.items()]
    return " with ".join(filter(None, [*parts[:1], joined(parts[1:])]))


def plainly_named(setting: Setting) -> Setting:
    """A copy whose label has no keys, for readers who see only a form."""
    named = Setting(*setting)
    named.title, named.changes = plain_name(setting), setting.changes
    return named


def some_of(settings: Sequence[Setting], places: Sequence[int]) -> str:
    """A few settings by the labels that their charts give them, or else how many they are."""
    if len(places) == len(settings):
        return "every setting" if len(settings) > 1 else "this setting"
    if len(places) > (1 if len(settings[0].values) > 1 else _MOST_NAMED):
        return f"{len(places):,} of the {len(settings):,} settings"
    return joined([f"“{settings[place].label}”" for place in places])


def _phrase(key: str, value: str, has_team: bool) -> str:
    if key == "master.select" and not has_team:  # which asks until that many have replied
        return f"{value} {'reply' if value == '1' else 'replies'} wanted"
    if key in _PHRASES:
        return _PHRASES[key].format(value, s="s" * (value != "1"))
    if key.startswith("workers."):
        _, group, name = key.split(".")[:3]
        if name == "colludes":
            return f"group {int(group) + 1} {'not ' * (value == 'no')}colluding"
        if name == "spell":
            return f"group {int(group) + 1} in spells of {value} round{'s' * (value != '1')}"
        noun = _OF_A_GROUP.get(name) or parameter_of(key).label.lower()
        return f"group {int(group) + 1}'s {noun} {value}"
    label = key_label(key)
    is_a_name = any(label.startswith(f"{rule.title}'") for rule in available_rules().values())
    return f"{label if is_a_name else label[0].lower() + label[1:]} {value}"
