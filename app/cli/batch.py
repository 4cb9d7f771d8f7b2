"""`trustpool batch`."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import options
from app.cli.options import Format
from app.cli.output import new_table, out, print_table, warn
from app.cli.progress import JobsOption, SchedulerOption, watch

if TYPE_CHECKING:
    from simcore.experiments.convergence import Convergence
    from simcore.experiments.results import Results
    from simcore.experiments.statistics import Difference
    from simcore.experiments.sweep import Setting, Vary
    from simcore.scenario import Scenario

DEFAULT_RUNS = "100"
_WIDE = 160  # columns of a terminal
_MOST_COMPARED = 8  # settings; the differences among more would bury the table


def command(
    source: options.ScenarioArgument,
    runs: Annotated[
        str | None,
        typer.Option(
            "--runs", metavar="K", help=f"Runs of each combination; {DEFAULT_RUNS} if left out."
        ),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option("--vary", metavar="KEY=A,B,C", help="A key and its values. Repeatable."),
    ] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    output_format: options.FormatOption = Format.TABLE,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
    no_compile: options.NoCompileOption = False,
    by: options.ByOption = None,
) -> None:
    """Play many seeds under each combination of settings. Ctrl-C keeps the finished runs."""
    from simcore.experiments.batch import Batch
    from simcore.experiments.results import Results
    from simcore.experiments.running import choose_runner, fill
    from simcore.experiments.sweep import parse_vary

    given = options.read_given(source, seed, rounds, settings, rules, warns=False)
    varied, count = parse_vary(vary or ()), DEFAULT_RUNS
    if linked := given.experiment():
        varied, count = varied or linked.vary, str(linked.runs)
    combinations = _settings(given.lanes(), varied)
    options.warn_of(given.view.lanes, combinations)
    results = Results(Batch.read(combinations, count if runs is None else runs, bool(by)))
    printers = {
        Format.TABLE: _print_groups if by else _print_table,
        Format.JSON: _print_json,
        Format.CSV: _print_csv,
    }
    output_format.prepare()
    try:
        steps = fill(results, choose_runner(jobs, scheduler))
        watch(steps)
    finally:  # Whatever stopped it, what is finished is worth having.
        if len(results):
            printers[output_format](results)
        if len(results) and not results.complete:
            warn(f"stopped early; these are the {results.status} that finished.")


def _settings(lanes: Sequence["Scenario"], varied: "Vary") -> list["Setting"]:
    """Each combination of the varied values, for each lane of a comparison."""
    from simcore.experiments.sweep import make_settings
    from simcore.scenario.labels import lane_keys

    if len(lanes) == 1:
        return make_settings(lanes[0], varied)
    return [
        setting.under("lane", label)
        for lane, label in zip(lanes, lane_keys(lanes), strict=True)
        for setting in make_settings(lane, varied)
    ]


def _print_heading(results: "Results") -> None:
    from simcore.scenario.titles import title_of

    name = title_of(*(setting.scenario for setting in results.settings)) or "Unnamed scenario"
    out.print(f"{name}: {results.status}", style="bold")
    if results.say.note:
        out.print(results.say.note)


def _print_groups(results: "Results") -> None:
    from simcore.experiments.group_tables import meaning
    from simcore.experiments.results import MEANS_NOTE

    _print_heading(results)
    headings, rows = results.by_group().overview()
    print_table("", headings, rows, names=headings.index("Group") + 1)
    out.print(f"\n{MEANS_NOTE} {meaning(*(one.scenario for one in results.settings))}", style="dim")


def _print_table(results: "Results") -> None:
    from simcore.experiments.convergence import Convergence
    from simcore.experiments.relevance import ROUNDS, any_lacks_floor, measures_for
    from simcore.experiments.results import MEANS_NOTE, NEVER_CONVERGED_NOTE
    from simcore.measures import COMPARED

    _print_heading(results)
    say = results.say
    measures = measures_for(results.settings, COMPARED)
    converges = not any_lacks_floor(results.settings)
    headings, rows = results.overview(measures)
    convergence = Convergence(results)
    for setting, row in enumerate(rows):
        for column, key in enumerate(measures, len(row) - len(measures)):
            remark = convergence.remark(setting, key)
            if convergence.is_void(setting, key):
                row[column] = remark
            elif remark:
                row[column] += f"\n({remark})"
    grids = [[headings, *rows]]
    if out.width < _WIDE:  # a column for each setting, three at a time
        parts = (rows[first : first + 3] for first in range(0, len(rows), 3))
        grids = [list(map(list, zip(headings, *part, strict=True))) for part in parts]
    for top, *lines in grids:
        table = new_table(top[0])
        for heading in top[1:]:
            table.add_column(heading, justify="right", overflow="fold")
        for line in lines:
            table.add_row(*line)
        out.print("", table)
    out.print(f"\n{MEANS_NOTE}" + f" {say(NEVER_CONVERGED_NOTE)}" * converges, style="dim")
    for caution in convergence.cautions(ROUNDS) if converges else ():
        out.print(caution)
    if 1 < len(results.settings) <= _MOST_COMPARED:
        for name, measure in measures.items():
            if sentences := [sentence for _, sentence in _findings(results, convergence, name)]:
                out.print(f"\n{say(measure.title)}, paired by seed", style="bold")
                out.print("\n".join(sentences), soft_wrap=True)


def _findings(
    results: "Results", convergence: "Convergence", measure: str
) -> Iterator[tuple["Difference", str]]:
    """Each difference, with a sentence that gives no credit for converging by a head start."""
    places = {setting.label: place for place, setting in enumerate(results.settings)}
    for one in results.differences(measure):
        first, second = places[one.first], places[one.second]
        if convergence.remark(first, measure) or convergence.remark(second, measure):
            yield one, convergence.comparison(first, second, measure)[0]
        else:
            yield one, one.sentence


def _print_json(results: "Results") -> None:
    from simcore.experiments.convergence import Convergence
    from simcore.measures import COMPARED

    convergence = Convergence(results)
    head = {
        "scenario": results.settings[0].scenario.to_dict(),
        "engine_version": results.engine_version,
        "complete": results.complete,
        "statistics": results.statistics(),
        "differences": [
            one._asdict() | {"estimate": one.estimate.to_dict(), "sentence": sentence}
            for measure in COMPARED
            for one, sentence in _findings(results, convergence, measure)
        ],
    }
    rows: Iterable[dict[str, object]] = results
    if results.batch.groups:
        rows = groups = results.by_group()
        head["groups"] = groups.statistics()
    sys.stdout.write(json.dumps(head).removesuffix("}") + ',\n "rows": [')
    for place, row in enumerate(rows):
        sys.stdout.write(f"{',' if place else ''}\n  {json.dumps(row)}")
    sys.stdout.write("]}\n")


def _print_csv(results: "Results") -> None:
    (results.by_group() if results.batch.groups else results).write_csv(sys.stdout)
