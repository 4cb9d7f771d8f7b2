"""The arguments and options that several commands share, and the scenario they describe."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.output import warn
from simcore.errors import InputError

if TYPE_CHECKING:
    from app.links import View
    from simcore.scenario import Scenario

_LINK = re.compile(r"https?://|(/[\w/-]*)?\?", re.IGNORECASE)


class Format(StrEnum):
    """How results are printed."""

    TABLE = "table"
    JSON = "json"
    CSV = "csv"


ScenarioArgument = Annotated[
    str,
    typer.Argument(metavar="SCENARIO", help="A preset's name, a TOML or JSON file, or a link."),
]
# Numbers stay text here, so that the schema reads them and words the error as it does elsewhere.
SeedOption = Annotated[
    str | None, typer.Option("--seed", metavar="N", help="Replaces the scenario's seed.")
]
RoundsOption = Annotated[
    str | None, typer.Option("--rounds", metavar="N", help="Replaces the scenario's length.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Changes one key, such as master.reputation=boinc or workers.1.count=90. Repeatable.",
    ),
]
RuleOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--rule", metavar="FILE", help="Loads your own reputation rules from Python. Repeatable."
    ),
]
FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="How to print the results.")
]


def use_rules(files: Sequence[Path] | None) -> None:
    """Load rule files here, and in any process that this one starts."""
    from simcore.reputation import available_rules, load_rules

    available_rules()  # reads TRUSTPOOL_RULES before it grows, so that no file runs twice
    for file in files or ():
        load_rules(file)
        known = os.environ.get("TRUSTPOOL_RULES", "").split(os.pathsep)
        paths = dict.fromkeys(filter(None, [*known, str(file.expanduser().resolve())]))
        os.environ["TRUSTPOOL_RULES"] = os.pathsep.join(paths)


def load_view(
    source: str,
    seed: str | int | None = None,
    rounds: str | int | None = None,
    settings: Sequence[str] | None = None,
    rules: Sequence[Path] | None = None,
) -> "View":
    """The runs that a command line describes. Their cautions go to standard error."""
    from app.links import View, view_from_link
    from simcore.scenario import Scenario
    from simcore.scenario.cautions import cautions
    from simcore.scenario.keys import parse_setting

    use_rules(rules)
    changes: dict[str, object] = dict(map(parse_setting, settings or ()))
    for key, value in (("seed", seed), ("rounds", rounds)):
        if value is not None and key in changes:
            raise InputError(f"is given by both --{key} and --set; keep one.", key)
        if value is not None:
            changes[key] = value
    is_link = _LINK.match(source.strip())
    view = view_from_link(source.strip()) if is_link else View((Scenario.load(source),))
    lanes = tuple(lane.with_settings(changes) if changes else lane for lane in view.lanes)
    for caution in dict.fromkeys(str(one) for lane in lanes for one in cautions(lane)):
        warn(caution)
    return replace(view, lanes=lanes, round=min(view.round, lanes[0].rounds))


def one_lane(view: "View") -> "Scenario":
    """For a command that takes a single scenario."""
    from app.playback.labels import lane_labels

    if len(view.lanes) > 1:
        first = lane_labels(view.lanes)[0]
        warn(f"the link compares {len(view.lanes)} lanes; using only the first, {first}.")
    return view.lanes[0]
