"""`trustpool batch`."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import exports, options
from app.cli.options import Format
from app.cli.output import new_table, out, warn
from app.cli.progress import JobsOption, SchedulerOption, watch
from app.cli.tables import Table, print_tables

if TYPE_CHECKING:
    from simcore.experiments.convergence import Convergence
    from simcore.experiments.listed import Listed
    from simcore.experiments.results import Results
    from simcore.experiments.statistics import Difference
    from simcore.experiments.sweep import Setting, Vary
    from simcore.scenario import Scenario

DEFAULT_RUNS = "100"
_WIDE = 160  # columns of a terminal
_MOST_COMPARED = 8  # settings; the differences among more would bury the table


def command(
    context: typer.Context,
    source: options.ScenarioArgument,
    runs: Annotated[
        str | None,
        typer.Option(
            "--runs", metavar="K", help=f"Runs of each setting; {DEFAULT_RUNS} if left out."
        ),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option("--vary", metavar="KEY=A,B,C", help="A key and its values. Repeatable."),
    ] = None,
    listed: Annotated[
        list[str] | None,
        typer.Option(
            "--setting",
            metavar='"NAME: KEY=VALUE ..."',
            help="One setting to compare, with a name and keys of its own. Repeatable.",
        ),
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
    html: exports.HtmlOption = None,
    figures: exports.FigureOption = None,
    measure: exports.MeasureOption = None,
) -> None:
    """Play many seeds under each of several settings. Ctrl-C keeps the finished runs."""
    from simcore.experiments.batch import Batch
    from simcore.experiments.listed import parse_listed
    from simcore.experiments.naming import plainly_named
    from simcore.experiments.results import Results
    from simcore.experiments.running import choose_runner, fill
    from simcore.experiments.sweep import parse_vary

    given = options.read_given(source, seed, rounds, settings, rules, warns=False)
    varied, count = parse_vary(vary or ()), DEFAULT_RUNS
    if linked := given.experiment():
        varied, count = varied or linked.vary, str(linked.runs)
    entries = list(map(parse_listed, listed or ()))
    combinations = _settings(given.lanes(), entries, varied, output_format)
    options.warn_of(given.view.lanes, combinations)
    if output_format.is_typeset:  # so that a paper's table and its figure use the same names
        combinations = list(map(plainly_named, combinations))
    results = Results(Batch.read(combinations, count if runs is None else runs, bool(by)))
    report = exports.html_report(html, context, given.view.lanes)
    figures, measure = exports.figure_files(figures, measure), measure or "cost"
    if figures:
        from simcore.figures.means import check_batch_figure

        check_batch_figure(combinations, measure)
    output_format.prepare()
    try:
        steps = fill(results, choose_runner(jobs, scheduler))
        watch(steps)
    finally:  # Whatever stopped it, what is finished is worth having.
        if len(results):
            with exports.then(_print, results, output_format):
                for file in figures:
                    results.plot_means(measure, file)
                if report:
                    report.of_batch(results, linked.view if linked else "")
        if len(results) and not results.complete:
            warn(f"stopped early; these are the {results.status} that finished.")


def _settings(
    lanes: Sequence["Scenario"], listed: list["Listed"], varied: "Vary", output_format: Format
) -> list["Setting"]:
    """Each listed setting under each combination of the varied values, in each lane."""
    from simcore.experiments.listed import listed_settings
    from simcore.experiments.sweep import LANE
    from simcore.scenario.labels import lane_keys, lane_labels

    if len(lanes) == 1:
        return listed_settings(lanes[0], listed, varied)
    names = lane_keys if output_format in (Format.JSON, Format.CSV) else lane_labels
    return [
        setting.under(LANE, name)
        for lane, name in zip(lanes, names(lanes), strict=True)
        for setting in listed_settings(lane, listed, varied)
    ]


def _print(results: "Results", output_format: Format) -> None:
    if output_format == Format.JSON:
        _print_json(results)
    elif output_format == Format.CSV:
        (results.by_group() if results.batch.groups else results).write_csv(sys.stdout)
    elif output_format.is_typeset:
        from simcore.reports.methods import batch_method

        method = batch_method(results)
        print_tables([table.after(method) for table in _typeset_tables(results)], output_format)
    elif results.batch.groups:
        _print_heading(results)
        print_tables([_groups_table(results)], output_format)
    else:
        _print_means(results)


def _typeset_tables(results: "Results") -> list[Table]:
    from simcore.experiments.convergence import Convergence
    from simcore.experiments.results import WHAT_FAILING_IS
    from simcore.figures.means import FAILED_TITLE, failed_in_percent

    if results.batch.groups:
        return [replace(_groups_table(results), title="Each group of workers")]
    means = _means_table(results)
    rows = [[*row, str(failed_in_percent(results, place))] for place, row in enumerate(means.rows)]
    note = f"{means.method} {results.say(WHAT_FAILING_IS)}"
    tables = [Table("The means of each setting", [*means.headings, FAILED_TITLE], rows, note)]
    if paired := _paired_sentences(results, Convergence(results)):
        rows = [[title, sentence] for title, sentences in paired for sentence in sentences]
        note = "The intervals are not widened to allow for many comparisons."
        tables.append(Table("The differences, paired by seed", ["Measure", "Finding"], rows, note))
    return tables


def _print_heading(results: "Results") -> None:
    from simcore.scenario.titles import title_of

    name = title_of(*(setting.scenario for setting in results.settings)) or "Unnamed scenario"
    out.print(f"{name}: {results.status}", style="bold")
    if results.say.note:
        out.print(results.say.note)


def _groups_table(results: "Results") -> Table:
    from simcore.experiments.group_tables import meaning
    from simcore.experiments.results import MEANS_NOTE

    headings, rows = results.by_group().overview()
    note = f"{MEANS_NOTE} {meaning(*(one.scenario for one in results.settings))}"
    return Table("", headings, rows, note, names=headings.index("Group") + 1)


def _means_table(results: "Results") -> Table:
    from simcore.experiments.convergence import Convergence
    from simcore.experiments.relevance import any_lacks_floor, measures_for
    from simcore.experiments.results import MEANS_NOTE, NEVER_CONVERGED_NOTE
    from simcore.measures import COMPARED

    measures = measures_for(results.settings, COMPARED)
    headings, rows = results.overview(measures)
    convergence = Convergence(results)
    for setting, row in enumerate(rows):
        for column, key in enumerate(measures, len(row) - len(measures)):
            remark = convergence.remark(setting, key)
            if convergence.is_void(setting, key):
                row[column] = remark
            elif remark:
                row[column] += f"\n({remark})"
    never = "" if any_lacks_floor(results.settings) else results.say(NEVER_CONVERGED_NOTE)
    return Table("", headings, rows, f"{MEANS_NOTE} {never}".strip())


def _print_means(results: "Results") -> None:
    from simcore.experiments.convergence import Convergence
    from simcore.experiments.relevance import ROUNDS, any_lacks_floor

    _print_heading(results)
    means, convergence = _means_table(results), Convergence(results)
    headings, rows = means.headings, means.rows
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
    out.print(f"\n{means.method}", style="dim")
    for caution in () if any_lacks_floor(results.settings) else convergence.cautions(ROUNDS):
        out.print(caution)
    for title, sentences in _paired_sentences(results, convergence):
        out.print(f"\n{title}, paired by seed", style="bold")
        out.print("\n".join(sentences), soft_wrap=True)


def _paired_sentences(
    results: "Results", convergence: "Convergence"
) -> list[tuple[str, list[str]]]:
    """Each measure's title, with how the settings differ in it."""
    from simcore.experiments.relevance import measures_for
    from simcore.measures import COMPARED

    if not 1 < len(results.settings) <= _MOST_COMPARED:
        return []
    return [
        (results.say(measure.title), sentences)
        for name, measure in measures_for(results.settings, COMPARED).items()
        if (sentences := [sentence for _, sentence in _findings(results, convergence, name)])
    ]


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
    from simcore.experiments.listed import listed_changes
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
    if listed := listed_changes(results.settings):
        head["settings"] = [{"name": name, "keys": keys} for name, keys in listed.items()]
    rows: Iterable[dict[str, object]] = results
    if results.batch.groups:
        rows = groups = results.by_group()
        head["groups"] = groups.statistics()
    sys.stdout.write(json.dumps(head).removesuffix("}") + ',\n "rows": [')
    for place, row in enumerate(rows):
        sys.stdout.write(f"{',' if place else ''}\n  {json.dumps(row)}")
    sys.stdout.write("]}\n")
