"""`trustpool advise`."""

import json
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import exports, options
from app.cli.options import Format
from app.cli.output import new_table, out, warn
from app.cli.progress import JobsOption, SchedulerOption, watch
from app.cli.tables import Table, print_tables
from simcore.errors import InputError

if TYPE_CHECKING:
    from simcore.advice.advice import Advice


def command(
    context: typer.Context,
    source: options.ScenarioArgument,
    max_wrong: Annotated[
        str | None,
        typer.Option(
            "--max-wrong",
            metavar="RATE",
            help="The tolerable share of wrong or unanswered results: 0.01 or 1%.",
        ),
    ] = None,
    max_penalty: Annotated[
        str | None,
        typer.Option(
            "--max-penalty",
            metavar="AMOUNT",
            help="The largest fine you could collect; by default one reward.",
        ),
    ] = None,
    all_masters: Annotated[
        bool,
        typer.Option("--all-masters", help="Search every master, not only the scenario's own."),
    ] = False,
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
    """Find the cheapest master settings that meet a target (an extension, beyond the paper)."""
    from simcore.advice.question import Question
    from simcore.advice.search import search
    from simcore.experiments.running import choose_runner

    given = options.read_given(source, seed, rounds, settings, rules)
    scenario, experiment = given.scenario(), given.experiment()
    if experiment and (linked := experiment.question):
        max_wrong = str(linked.max_wrong) if max_wrong is None else max_wrong
        max_penalty = str(linked.max_penalty) if max_penalty is None else max_penalty
    if max_wrong is None:
        raise InputError("is required; give a share from 0 to 1, such as 0.01.", "--max-wrong")
    question = Question.read(scenario, max_wrong, max_penalty, all_masters)
    report = exports.html_report(html, context, [scenario])
    steps = search(question, choose_runner(jobs, scheduler))
    advice = watch(steps)
    for gone in advice.question.left_out if output_format != Format.TABLE else ():
        warn(str(gone))
    output_format.prepare()
    with exports.then(_print, advice, output_format):
        if report:
            report.of_advice(advice)


def _print(advice: "Advice", output_format: Format) -> None:
    if output_format == Format.JSON:
        print(json.dumps(advice.to_dict(), indent=2))
    elif output_format == Format.CSV:
        sys.stdout.write(advice.to_csv())
    elif output_format.is_typeset:
        from simcore.reports.methods import advice_method

        method = advice_method(advice)
        print_tables([table.after(method) for table in _tables(advice)], output_format)
    else:
        _print_table(advice)


def _tables(advice: "Advice") -> tuple[Table, Table]:
    """The settings that it chose, and their trial."""
    from simcore.advice.advice import PLAIN_MAJORITY, searched_settings

    choice = advice.trials[0]
    keys = list(searched_settings(choice.scenario).items())
    return (
        Table(f"{choice.name} settings", [choice.name, ""], keys, advice.sentence),
        Table("On fresh seeds, with 95% intervals", *advice.comparison(), PLAIN_MAJORITY),
    )


def _print_table(advice: "Advice") -> None:
    from app.links.shell import command_line
    from simcore.advice.advice import scope_of
    from simcore.advice.grids import searched_keys
    from simcore.scenario.keys import spell

    choice = advice.trials[0]
    out.print("Advice (an extension, beyond the paper)", style="bold")
    out.print(f"{scope_of(advice.question)} {advice.sentence} {advice.question.say.note}".strip())
    if advice.under_attack and not advice.warning:
        out.print(advice.under_attack)
    chosen, trials = _tables(advice)
    for table, title in ((chosen, None), (trials, trials.title)):
        grid = new_table(*table.headings, title=title)
        for row in table.rows:
            grid.add_row(*row)
        out.print("", grid)
    out.print(trials.method, style="dim")
    if not advice.question.all_masters:
        out.print(
            "\nAnother master may do better. --all-masters searches them all, and "
            "`trustpool arena` compares them on these workers."
        )
    master = choice.scenario.master
    keys = ["mechanism"] * advice.question.has_rivals + ["selection"] * master.kind.has_team
    keys += searched_keys(master.kind)
    changes = [f"master.{key}={spell(dict(master)[key])}" for key in keys]
    line = command_line(word for change in changes for word in ("--set", change))
    out.print(f"\nTo use it, add to any command:\n{line}", soft_wrap=True)
