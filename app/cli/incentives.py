"""`trustpool incentives`."""

import json
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import exports, options
from app.cli.options import Format
from app.cli.output import out, warn
from app.cli.progress import JobsOption, SchedulerOption, watch
from app.cli.tables import Table, print_tables, show

if TYPE_CHECKING:
    from simcore.incentives import Incentives

_OF_AN_ENTRANT = ("master.mechanism", "master.reputation")


def command(
    context: typer.Context,
    source: options.ScenarioArgument,
    masters: Annotated[
        list[str] | None,
        typer.Option(
            "--master",
            metavar="NAME",
            help="Such as storj or paper:linear; the scenario's if left out. Repeatable.",
        ),
    ] = None,
    runs: Annotated[
        str | None, typer.Option("--runs", metavar="K", help="Runs of each rate; 200 if left out.")
    ] = None,
    penalty: Annotated[
        str | None, typer.Option("--penalty", metavar="P", help="Replaces the scenario's penalty.")
    ] = None,
    stake: Annotated[
        str | None, typer.Option("--stake", metavar="S", help="Replaces the scenario's stake.")
    ] = None,
    task_cost: Annotated[
        str | None,
        typer.Option(
            "--task-cost",
            metavar="C",
            help="What honest work costs the added worker; the pool's mean if left out.",
        ),
    ] = None,
    returns_after: Annotated[
        str | None,
        typer.Option(
            "--returns-after",
            metavar="N",
            help="The rounds until it comes back from a ban; never if left out.",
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
    html: exports.HtmlOption = None,
) -> None:
    """Say whether cheating pays one more worker, and what would end that. Ctrl-C keeps its runs."""
    from simcore.experiments.running import choose_runner
    from simcore.incentives import Incentives
    from simcore.incentives.question import INCENTIVE_RUNS, IncentiveQuestion
    from simcore.scenario.keys import parse_setting

    # The question warns of a key only if none of its masters reads it.
    given = options.read_given(source, seed, rounds, settings, rules, warns=False)
    linked = given.experiment()
    asked = dict(linked.options) if linked and linked.incentives else {}
    for key, _ in map(parse_setting, settings or ()):  # What is typed wins over a link.
        asked.pop("master" if key in _OF_AN_ENTRANT else key.removeprefix("master."), None)
    typed = {"runs": runs, "penalty": penalty, "stake": stake, "task_cost": task_cost}
    typed |= {"returns_after": returns_after, "master": ",".join(masters) if masters else None}
    asked |= {key: text for key, text in typed.items() if text is not None}
    question = IncentiveQuestion.read(
        given.scenario(),
        asked.get("master"),
        asked.get("task_cost"),
        asked.get("returns_after", 0),
        prices=asked,
    )
    incentives = Incentives(question, asked.get("runs", INCENTIVE_RUNS))
    report = exports.html_report(html, context, given.view.lanes[:1])
    for note in question.notes:
        warn(note)
    output_format.prepare()
    try:
        watch(incentives.play(choose_runner(jobs, scheduler)))
    finally:
        if incentives.runs:
            with exports.then(_print, incentives, output_format):
                if report:
                    report.of_incentives(incentives)
        if incentives.runs and not incentives.complete:
            warn(f"stopped early; these are the {incentives.runs:,} runs that every rate finished.")


def _print(incentives: "Incentives", output_format: Format) -> None:
    from simcore.incentives.tables import INTERVALS, rates_table

    tables = [Table(one.title, *rates_table(one), INTERVALS) for one in incentives.masters]
    if output_format == Format.JSON:
        print(json.dumps(incentives.to_dict(), indent=2))
    elif output_format == Format.CSV:
        sys.stdout.write(incentives.to_csv())
    elif output_format.is_typeset:
        from simcore.reports.methods import incentives_method

        method = incentives_method(incentives)
        print_tables([table.after(method) for table in tables], output_format)
    else:
        out.print("\n\n".join(incentives.verdicts), style="bold")
        if incentives.remarks:
            out.print(f"\n{' '.join(incentives.remarks)}")
        for table in tables:
            show(table)
        out.print(f"\n{INTERVALS} {incentives.method}", style="dim")
