"""The arguments and options that several commands share, and the scenario they describe."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.output import print_as_data, warn
from simcore.errors import InputError

if TYPE_CHECKING:
    from app.links import View
    from app.links.experiments import Experiment
    from app.links.link import Link
    from simcore.experiments.sweep import Setting
    from simcore.scenario import Scenario


class Format(StrEnum):
    """How results are printed."""

    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    LATEX = "latex"
    MARKDOWN = "markdown"

    @property
    def is_typeset(self) -> bool:
        """Whether it is for a document, which gets the tables alone, each with a caption."""
        return self in (Format.LATEX, Format.MARKDOWN)

    def prepare(self) -> None:
        """Call it before printing. Only a table follows the terminal's encoding."""
        if self != Format.TABLE:
            print_as_data()


class TableFormat(StrEnum):
    """How results are printed by a command that writes its data to files."""

    TABLE = "table"
    LATEX = "latex"
    MARKDOWN = "markdown"


class By(StrEnum):
    """What a row of results is about, where that is not the whole run."""

    GROUP = "group"


ByOption = Annotated[
    By | None,
    typer.Option("--by", case_sensitive=False, help="Gives results for each group of workers."),
]
ScenarioArgument = Annotated[
    str,
    typer.Argument(metavar="SCENARIO", help="A preset's name, a TOML or JSON file, or a link."),
]
# Numbers stay text here, so that the schema reads them and words the error as it does elsewhere.
WrongCostOption = Annotated[
    str | None,
    typer.Option(
        "--wrong-cost",
        metavar="C",
        help="What a wrong or missing result costs you; 100 if left out.",
    ),
]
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
        "--rule",
        metavar="FILE",
        help="Loads your own reputation rules, masters and behaviours from Python. Repeatable.",
    ),
]
FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="How to print the results.")
]
TableFormatOption = Annotated[
    TableFormat, typer.Option("--format", case_sensitive=False, help="How to print the tables.")
]


def _stop_compiling(is_asked: bool) -> bool:
    if is_asked:  # Numba reads it too, so whatever a user has given to Numba is plain as well.
        os.environ["NUMBA_DISABLE_JIT"] = "1"
    return is_asked


NoCompileOption = Annotated[
    bool,
    typer.Option(
        "--no-compile",
        callback=_stop_compiling,
        help="Plays in plain Python, so that you can debug your own code.",
    ),
]


def use_rules(files: Sequence[Path] | None) -> None:
    """Load files of rules and masters here, and in any process that this one starts."""
    from simcore.plugins import configured_files
    from simcore.reputation import available_rules, load_rules

    available_rules()  # reads TRUSTPOOL_RULES before it grows, so that no file runs twice
    for file in files or ():
        load_rules(file)
        paths = dict.fromkeys([*configured_files(), str(file.expanduser().resolve())])
        os.environ["TRUSTPOOL_RULES"] = os.pathsep.join(paths)


@dataclass(frozen=True)
class Given:
    """What a command's SCENARIO and options describe."""

    view: "View"
    link: "Link | None"
    unchanged: "Scenario"  # the first lane, before the options changed it

    def lanes(self) -> tuple["Scenario", ...]:
        """For a command that plays them."""
        if (own := _bringing_its_own_workers(self.link)) and own.pool:
            raise InputError("the link names no workers of its own; give it to `trustpool arena`.")
        return self.view.lanes

    def scenario(self) -> "Scenario":
        """For a command that takes a single run."""
        from simcore.scenario.labels import lane_labels

        lanes = self.lanes()
        if len(lanes) > 1:
            first = lane_labels(lanes)[0]
            warn(f"the link compares {len(lanes)} lanes; using only the first, {first}.")
        return lanes[0]

    def experiment(self) -> "Experiment | None":
        """The experiment, if SCENARIO was a link to one."""
        from app.links.link import Kind

        if not (self.link and self.link.kind == Kind.EXPERIMENT):
            return None
        from app.links.experiments import read_experiment  # which loads the engine

        return read_experiment(self.link, self.unchanged)


def read_given(
    source: str,
    seed: str | int | None = None,
    rounds: str | int | None = None,
    settings: Sequence[str] | None = None,
    rules: Sequence[Path] | None = None,
    *,
    warns: bool = True,
) -> Given:
    """The runs that a command line describes. If it `warns`, their cautions are printed."""
    from app.links import View, view_from_link
    from app.links.link import Link
    from simcore.scenario import Scenario
    from simcore.scenario.keys import parse_setting

    use_rules(rules)
    changes: dict[str, object] = dict(map(parse_setting, settings or ()))
    for key, value in (("seed", seed), ("rounds", rounds)):
        if value is not None and key in changes:
            raise InputError(f"is given by both --{key} and --set; keep one.", key)
        if value is not None:
            changes[key] = value
    link = Link.in_argument(source)
    view = view_from_link(link) if link else View((Scenario.load(source),))
    if own := _bringing_its_own_workers(link):  # whose defaults are not a run's
        view = View((own.scenario,))
    lanes = tuple(lane.with_settings(changes) if changes else lane for lane in view.lanes)
    if warns:
        warn_of(lanes)
    changed = replace(view, lanes=lanes, round=min(view.round, lanes[0].rounds))
    return Given(changed, link, view.lanes[0])


def _bringing_its_own_workers(link: "Link | None") -> "Experiment | None":
    from app.links.link import Kind

    if not (link and link.kind == Kind.EXPERIMENT):
        return None
    from app.links.experiments import names_a_pool, read_experiment

    experiment = None if names_a_pool(link.params) else read_experiment(link)
    return experiment if experiment and (experiment.pool or experiment.attack) else None


def warn_of(lanes: Sequence["Scenario"], varied: Sequence["Setting"] = ()) -> None:
    """Print the lanes' cautions. The master's keys are judged by a batch's settings, if any."""
    from simcore.experiments.cautions import (
        is_about_the_master,
        log_cautions,
        master_cautions,
        shared_cautions,
    )

    found = shared_cautions(lanes)
    if varied:
        rest = [one for one in found if not is_about_the_master(one) and one.key != "rounds"]
        found = master_cautions(varied) + rest + log_cautions(varied)
    for caution in found:
        warn(str(caution))
