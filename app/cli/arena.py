"""`trustpool arena`."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import options
from app.cli.options import Format
from app.cli.output import new_table, out, warn
from app.cli.progress import JobsOption, SchedulerOption, watch
from simcore.errors import InputError

if TYPE_CHECKING:
    from app.links.experiments import Experiment
    from simcore.arena import Arena
    from simcore.scenario import Scenario

_SIGNS = {"best": " *", "level": " ~", "": ""}
_KEY = "* is the best, and ~ is level with it, to within the noise."
_NAME_WIDTH, _CELL_WIDTH = 30, 19  # in a terminal's columns


def command(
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
    wrong_cost: Annotated[
        str | None,
        typer.Option(
            "--wrong-cost",
            metavar="C",
            help="What a wrong or missing result costs you; 100 if left out.",
        ),
    ] = None,
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--pool", metavar="NAME", help="A built-in pool, such as careless, or all. Repeatable."
        ),
    ] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    output_format: options.FormatOption = Format.TABLE,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
) -> None:
    """Play every master on the same pools, and say which is best. Ctrl-C keeps what is finished."""
    from simcore.arena import Arena
    from simcore.arena.contest import ARENA_RUNS, DEFAULT_WRONG_COST, Contest, read_wrong_cost
    from simcore.arena.pools import EVERY_POOL, pools_named
    from simcore.experiments.results import Results
    from simcore.experiments.running import choose_runner, fill

    options.use_rules(rules)
    changes = _changes(seed, rounds, settings)
    pools, count, price = list["Scenario"](), ARENA_RUNS, DEFAULT_WRONG_COST
    for source in sources or ():
        found, linked = _read(source)
        pools += found
        if linked and linked.wrong_cost is not None:
            count, price = linked.runs, linked.wrong_cost
    pools += [pool for name in names or [EVERY_POOL] * (not pools) for pool in pools_named(name)]
    price = price if wrong_cost is None else read_wrong_cost(wrong_cost, "--wrong-cost")
    contest = Contest.of(pool.with_settings(changes) if changes else pool for pool in pools)
    results = Results(contest.batch(count if runs is None else runs))
    if "master.mechanism" in changes:
        warn("master.mechanism: the arena plays every master, so this changes nothing.")
    for note in contest.notes:
        warn(note)
    output_format.prepare()
    try:
        watch(
            fill(results, choose_runner(jobs, scheduler)), (one.scenario for one in contest.matches)
        )
    finally:
        if (arena := Arena(contest, results, price)).runs:
            _print(arena, output_format)
        if arena.runs and not results.complete:
            warn(f"stopped early; these are the {arena.runs:,} runs that every master finished.")


def _changes(seed: str | None, rounds: str | None, settings: list[str] | None) -> dict[str, str]:
    # `read_given` would warn of each key that one master ignores, though here another reads it.
    from simcore.scenario.keys import parse_setting

    changes = dict(map(parse_setting, settings or ()))
    flags = {key: value for key, value in (("seed", seed), ("rounds", rounds)) if value is not None}
    for key in flags.keys() & changes.keys():
        raise InputError(f"is given by both --{key} and --set; keep one.", key)
    return changes | flags


def _read(source: str) -> tuple[list["Scenario"], "Experiment | None"]:
    """The pools that one argument names, and its experiment if it is a link to one."""
    from app.links import view_from_link
    from app.links.experiments import read_experiment
    from app.links.link import Kind, Link
    from simcore.arena import built_in_pools
    from simcore.scenario import Scenario

    if not (link := Link.in_argument(source)):
        if source in built_in_pools() and not Path(source).is_file():
            raise InputError(f"{source!r} is a built-in pool; give it as --pool {source}.")
        pool = Scenario.load(source)
        return [pool if pool.name else pool.with_settings({"name": source[-200:]})], None
    if link.kind != Kind.EXPERIMENT:
        return list(view_from_link(link).lanes), None
    experiment = read_experiment(link)
    return experiment.pools, experiment


def _print(arena: "Arena", output_format: Format) -> None:
    if output_format == Format.JSON:
        print(json.dumps(arena.to_dict(), indent=2))
    elif output_format == Format.CSV:
        sys.stdout.write(arena.to_csv())
    else:
        _print_tables(arena)


def _print_tables(arena: "Arena") -> None:
    from simcore.arena.tables import INTERVALS, OURS_NOTE, by_master, mark_of, ranking_table

    out.print(arena.verdict, style="bold")
    if arena.remarks:
        out.print(f"\n{' '.join(arena.remarks)}")
    standings, fitting = arena.ranking(), max(3, (out.width - _NAME_WIDTH) // _CELL_WIDTH)
    headings, rows = ranking_table(standings)
    for one, row in zip(standings, rows, strict=True):
        row[1] += _SIGNS[mark_of(one)]
    title = "On average over the pools" if arena.pools[1:] else arena.pools[0]
    _print_table(title, headings[: fitting + 1], [row[: fitting + 1] for row in rows])
    for first in range(0, len(arena.pools), fitting) if arena.pools[1:] else ():
        part = slice(first, first + fitting)
        totals = [
            [average.title, *(f"{one.total}{_SIGNS[mark_of(one)]}" for one in each[part])]
            for average, each in by_master(arena)
        ]
        _print_table("The total, pool by pool", ["Master", *arena.pools[part]], totals)
    out.print(f"\n{INTERVALS} {_KEY} {arena.method} {OURS_NOTE}", style="dim")


def _print_table(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    table = new_table(*headings, title=title)
    for column in table.columns:
        column.overflow = "fold"
    for column in table.columns[1:]:
        column.min_width = max(len(row[table.columns.index(column)]) for row in rows)
    for row in rows:
        table.add_row(*row)
    out.print("", table)
