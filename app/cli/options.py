"""The arguments and options that several commands share, and the scenario they describe."""

import os
import re
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.output import warn
from simcore.errors import InputError

if TYPE_CHECKING:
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


def load_scenario(
    source: str,
    seed: str | int | None = None,
    rounds: str | int | None = None,
    settings: Sequence[str] | None = None,
    rules: Sequence[Path] | None = None,
) -> "Scenario":
    """The scenario that a command line describes. Its cautions go to standard error."""
    from simcore.scenario.cautions import cautions
    from simcore.scenario.keys import parse_setting

    use_rules(rules)
    changes: dict[str, object] = dict(map(parse_setting, settings or ()))
    for key, value in (("seed", seed), ("rounds", rounds)):
        if value is not None and key in changes:
            raise InputError(f"is given by both --{key} and --set; keep one.", key)
        if value is not None:
            changes[key] = value
    scenario = _read(source)
    if changes:
        scenario = scenario.with_settings(changes)
    for caution in cautions(scenario):
        warn(str(caution))
    return scenario


def _read(source: str) -> "Scenario":
    from simcore.scenario import Scenario

    if not _LINK.match(source.strip()):
        return Scenario.load(source)
    from app.links import scenario_from_link

    return scenario_from_link(source.strip())
