"""`trustpool arena`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import exports, options
from app.cli.options import Format
from app.cli.output import out, print_table, warn
from app.cli.progress import JobsOption, SchedulerOption, watch
from app.cli.tables import Table, print_tables
from simcore.errors import InputError

if TYPE_CHECKING:
    from app.links.experiments import Experiment
    from simcore.arena import Arena

_SIGNS = {"best": " *", "level": " ~", "": ""}
_KEY = "* is the best, and ~ is level with it, to within the noise."
_NAME_WIDTH, _CELL_WIDTH = 30, 19  # in a terminal's columns
_LONGEST_NAME = 200


def command(
    context: typer.Context,
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SCENARIO]...",
            help="Presets, files or links. If there are none, the built-in pools.",
        ),
    ] = None,
    runs: Annotated[
        str | None,
        typer.Option("--runs", metavar="K", help="Runs of each master on a pool; 100 if left out."),
    ] = None,
    wrong_cost: options.WrongCostOption = None,
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--pool", metavar="NAME", help="A built-in pool, such as careless, or all. Repeatable."
        ),
    ] = None,
    no_attack: Annotated[
        bool, typer.Option("--no-attack", help="Leaves out the search for each one's worst cartel.")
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
    figures: exports.FigureOption = None,
    measure: exports.MeasureOption = None,
) -> None:
    """Play every master on the same pools, and say which is best. Ctrl-C keeps what is finished."""
    from simcore.arena.contest import ARENA_RUNS, DEFAULT_WRONG_COST, Contest, read_wrong_cost
    from simcore.arena.results import Tournament
    from simcore.experiments.running import choose_runner
    from simcore.scenario.keys import parse_setting

    options.use_rules(rules)
    expanded, linked = _expanded(sources or [], names or [])
    count, price = ARENA_RUNS, DEFAULT_WRONG_COST
    if linked and linked.wrong_cost is not None:
        count, price = linked.runs, linked.wrong_cost
    price = price if wrong_cost is None else read_wrong_cost(wrong_cost, "--wrong-cost")
    pools = []
    for source in expanded:
        # A key that the scenario's own master ignores is here for another.
        given = options.read_given(source, seed, rounds, settings, warns=False)
        named = {} if given.link or given.unchanged.name else {"name": source[-_LONGEST_NAME:]}
        pools += [lane.with_settings(named) if named else lane for lane in given.view.lanes]
    contest = Contest.of(pools)
    tournament = Tournament(contest, count if runs is None else runs, not no_attack)
    report = exports.html_report(html, context, pools if sources else [])
    figures, measure = exports.figure_files(figures, measure), measure or "total"
    if figures:
        from simcore.figures.means import check_arena_figure

        check_arena_figure(measure)
    if "master.mechanism" in dict(map(parse_setting, settings or ())):
        warn("master.mechanism: the arena plays every master, so this changes nothing.")
    for note in contest.notes:
        warn(note)
    output_format.prepare()
    try:
        watch(tournament.play(choose_runner(jobs, scheduler)))
    finally:
        for gone in tournament.contest.left_out if output_format != Format.TABLE else ():
            warn(str(gone))
        if (arena := tournament.arena(price)).runs:
            with exports.then(_print, arena, output_format):
                for file in figures:
                    arena.plot_means(measure, file)
                if report:
                    report.of_arena(arena)
        if arena.runs and not arena.complete:
            warn(f"stopped early; these are the {arena.runs:,} runs that every master finished.")


def _expanded(sources: list[str], names: list[str]) -> tuple[list[str], "Experiment | None"]:
    """The arguments, with a link for each built-in pool, and the last experiment among them."""
    from app.links import link_to
    from app.links.experiments import read_experiment
    from app.links.link import Kind, Link
    from simcore.arena.pools import EVERY_POOL, built_in_pools, pools_named

    found, experiment = [], None
    for source in sources:
        if source in built_in_pools() and not Path(source).is_file():
            raise InputError(f"{source!r} is a built-in pool; give it as --pool {source}.")
        if (link := Link.in_argument(source)) and link.kind == Kind.EXPERIMENT:
            experiment = read_experiment(link)
            found += list(map(link_to, experiment.pools)) if experiment.pool else [source]
        else:
            found.append(source)
    for name in names if names or sources else [EVERY_POOL]:
        found += map(link_to, pools_named(name))
    return found, experiment


def _print(arena: "Arena", output_format: Format) -> None:
    if output_format == Format.JSON:
        print(json.dumps(arena.to_dict(), indent=2))
    elif output_format == Format.CSV:
        sys.stdout.write(arena.to_csv())
    elif output_format.is_typeset:
        from simcore.reports.methods import arena_method

        method = arena_method(arena)
        tables = [*_tables(arena), *_attack_tables(arena)]
        print_tables([table.after(method) for table in tables], output_format)
    else:
        _print_for_a_terminal(arena)


def _tables(arena: "Arena") -> list[Table]:
    """The ranking, and then the totals on each pool if there are several."""
    from simcore.arena.tables import INTERVALS, OURS_NOTE, by_master, mark_of, ranking_table

    standings, note = arena.ranking(), f"{INTERVALS} {_KEY} {OURS_NOTE}"
    headings, rows = ranking_table(standings)
    for one, row in zip(standings, rows, strict=True):
        row[1] += _SIGNS[mark_of(one)]
    pools = list(map(arena.contest.heading, arena.pools))
    if len(pools) == 1:
        return [Table(pools[0], headings, rows, note)]
    totals = [
        [average.title, *(f"{one.total}{_SIGNS[mark_of(one)]}" for one in each)]
        for average, each in by_master(arena)
    ]
    return [
        Table("On average over the pools", headings, rows, note),
        Table("The total, pool by pool", ["Master", *pools], totals, note),
    ]


def _attack_tables(arena: "Arena") -> list[Table]:
    from simcore.attack.tables import plan_text
    from simcore.experiments.statistics import share_text

    if not (attack := arena.attack) or not attack.masters:
        return []
    rows = [[one.title, share_text(one.failed), plan_text(attack, one)] for one in attack.ranking]
    headings = ["Master", "Failed under attack", "The cartel's plan"]
    return [Table("The worst attack that we found on each", headings, rows)]


def _print_for_a_terminal(arena: "Arena") -> None:
    """The ranking loses the columns that do not fit, and the pools come a few at a time."""
    from simcore.arena.tables import INTERVALS, OURS_NOTE

    out.print(arena.verdict, style="bold")
    if arena.remarks:
        out.print(f"\n{' '.join(arena.remarks)}")
    fitting = max(3, (out.width - _NAME_WIDTH) // _CELL_WIDTH)
    for place, table in enumerate(_tables(arena)):
        for first in range(1, len(table.headings), fitting) if place else [1]:
            lines = (table.headings, *table.rows)
            headings, *rows = ([line[0], *line[first : first + fitting]] for line in lines)
            print_table(table.title, headings, rows)
    out.print(f"\n{INTERVALS} {_KEY} {arena.method} {OURS_NOTE}", style="dim")
