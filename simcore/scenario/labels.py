"""Words for what sets lanes apart, for events, and for dotted keys."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from simcore.masters import find_master
from simcore.reputation import find_rule
from simcore.scenario.answer_log import ORDERS, AnswerLog
from simcore.scenario.keys import spell
from simcore.scenario.model import Scenario
from simcore.scenario.parameter import Parameter
from simcore.scenario.schema import SELECTIONS, Event, Group, Master, changeable

_MOST_NAMED = 4
_WHOSE = "master.reputation"  # in a rival's lane, the rival's title stands here


def lane_labels(lanes: Sequence[Scenario]) -> list[str]:
    """Each lane's settings that are not the same in all; a lone lane's rule or rival master."""
    return _labels(lanes, master_title)


def lane_keys(lanes: Sequence[Scenario]) -> list[str]:
    """The labels as CSV and JSON hold them, where programs look for a rule by its bare title."""
    return _labels(lanes, _bare_title)


def _labels(lanes: Sequence[Scenario], title: Callable[[Master], str]) -> list[str]:
    shared_groups = min(len(lane.workers) for lane in lanes)
    described = [{_WHOSE: title(lane.master)} | _describe(lane, shared_groups) for lane in lanes]
    keys = dict.fromkeys(key for lane in described for key in lane)
    differing = [key for key in keys if _differs(key, described)]
    labels = [
        _listed([lane[key] for key in differing if key in lane], " · ") or lane[_WHOSE]
        for lane in described
    ]
    # A title such as "iExec's" keeps its own letters.
    capitals = [
        label if label.startswith(lane[_WHOSE]) else label[0].upper() + label[1:]
        for label, lane in zip(labels, described, strict=True)
    ]
    return [
        f"{index + 1}: {label}" if labels.count(label) > 1 else capitals[index]
        for index, label in enumerate(labels)
    ]


def group_labels(scenario: Scenario) -> list[str]:
    """Each group's name, or else its type. No two are alike, as in `faulty (group 2)`."""
    groups = scenario.workers
    uses = Counter((group.name or group.type).casefold() for group in groups)
    labels = []
    for place, group in enumerate(groups, 1):
        label = group.name or group.type
        while not group.name and uses[label.casefold()] > (label == group.type):
            label += f" (group {place})"
        labels.append(label)
    return labels


def master_title(master: Master) -> str:
    """A rival's title, or that of the rule under which the paper's master plays."""
    return find_rule(master.reputation).label if master.kind.has_reputation else master.kind.title


def _bare_title(master: Master) -> str:
    return (find_rule(master.reputation) if master.kind.has_reputation else master.kind).title


def describe_event(event: Event) -> str:
    """Such as `workers 0, 3: type malicious`."""
    parameters = changeable(of_workers=event.workers is not None)
    changes = ", ".join(
        f"{parameters[key].label.lower()} {shown_value(key, value)}"
        for key, value in event.set.items()
    )
    if event.workers is None:
        return changes
    plural = "s" if len(event.workers) > 1 else ""
    return f"worker{plural} {_listed([str(n) for n in event.workers], ', ')}: {changes}"


def shown_value(key: str, value: Any) -> str:
    """A value as it is typed, but a master by its title."""
    return f"“{find_master(value).title}”" if key == "mechanism" else spell(value)


def parameter_of(key: str) -> Parameter:
    """The schema's entry for a valid dotted key. Master and groups share `learning_rate`."""
    name = key.rpartition(".")[2]
    tables = [Group, Master] if key.startswith("workers.") else [Master, Group, Scenario]
    tables = [AnswerLog] if key.startswith("log.") else tables
    found = (table.parameters().get(name) for table in tables)  # type: ignore[attr-defined]
    return next(filter(None, found), Parameter(label=key, help=""))


def key_label(key: str) -> str:
    """A varied key in plain words."""
    first, *rest = key.split(".")
    if first == "events":
        return key
    label = parameter_of(key).label
    return f"{label} (group {int(rest[0]) + 1})" if first == "workers" else label


def _differs(key: str, described: list[dict[str, str]]) -> bool:
    # A master's or a log's key sets apart only the lanes that read it.
    readers = [lane for lane in described if key in lane or not key.startswith(("master.", "log."))]
    return len({lane.get(key) for lane in readers}) > 1


def _describe(lane: Scenario, shared_groups: int) -> dict[str, str]:
    read = {key for mechanism in lane.mechanisms for key in mechanism.reads}
    words = {}
    of_master, of_group = Master.parameters(), Group.parameters()
    for key, value in lane.master:
        if key in read - {"mechanism", "reputation"}:
            named = SELECTIONS[value] if key == "selection" else _setting(of_master[key], value)
            words[f"master.{key}"] = named
    for index, group in enumerate(lane.workers):
        words[f"workers.{index}"] = f"{group.count:,} {group.type}" + _in_brackets(group.name)
        for key, value in group:
            # A default is only worth naming in a group that every lane has.
            notable = index < shared_groups or value != Group.default(key)
            if notable and key not in ("type", "count", "name"):
                setting = _setting(of_group[key], value)
                words[f"workers.{index}.{key}"] = f"{group.name or group.type} {setting}"
    events = [f"from round {e.round:,}, {describe_event(e)}" for e in lane.timeline()]
    words["events"] = _listed(events, "; ") or "no intervention"
    words["seed"] = f"seed {lane.seed}"
    words["log"] = f"a log of {len(lane.log.tasks):,} tasks" if lane.log else "no log"
    if lane.log:
        words["log.missing"] = f"missing answers {lane.log.missing}"
        words["log.order"] = f"tasks {ORDERS[lane.log.order].lower()}"
    return words


def _in_brackets(name: str) -> str:
    return f" ({name})" if name else ""


def _setting(parameter: Parameter, value: Any) -> str:
    return f"{parameter.label.lower()} {spell(value)}"


def _listed(items: list[str], separator: str) -> str:
    more = f" and {len(items) - _MOST_NAMED:,} more" if len(items) > _MOST_NAMED else ""
    return separator.join(items[:_MOST_NAMED]) + more
