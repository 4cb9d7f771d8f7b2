"""`trustpool import`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli import options
from app.cli.destinations import check_destinations
from app.cli.log_report import print_reading, print_report, write_workers
from app.cli.output import err, out, warn
from simcore.errors import InputError

_READING = "Reading the files"
_MISSING_MEANT = {
    "skipped": "A worker with no row for a task was taken never to have had it, so no master asks "
    "it about that task (--missing skipped).",
    "silent": "A worker with no row for a task was taken to have ignored it, so a master that asks "
    "it gets no reply (--missing silent).",
}


def _reading(flag: str, metavar: str, text: str) -> object:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=_READING)


def command(
    log_file: Annotated[Path, typer.Argument(
        metavar="LOG",
        help="A table of answers (CSV, TSV, xlsx, JSON Lines), a platform's export, or `example`.",
    )],
    out_file: Annotated[Path, typer.Option(
        "--out", metavar="FILE", help="The scenario to write: TOML, or JSON if it ends in .json.",
    )],
    truth: Annotated[Path | None, typer.Option(
        metavar="FILE", help="A table of task and truth, if the log has no truth column.",
    )] = None,
    consensus: Annotated[bool, typer.Option(
        "--consensus", help="Take the workers' consensus for the truth, where a task has none.",
    )] = False,
    question: Annotated[str | None, typer.Option(
        metavar="NAME", help="The question to import, where an export holds several.",
    )] = None,
    missing: Annotated[str | None, typer.Option(
        metavar="skipped|silent",
        help="A worker with no row for a task never had it (skipped, the default), or ignored it.",
    )] = None,
    workers_file: Annotated[Path | None, typer.Option(
        "--workers", metavar="FILE", help="Write each worker's record as CSV, the worst first.",
    )] = None,
    columns: Annotated[str | None, typer.Option(
        metavar="W,T,A,T", help="The worker, task, answer and truth columns, by name or from 1.",
    )] = None,
    fit: Annotated[bool, typer.Option(
        "--fit", help="Write a simulated pool with each worker's availability and error rate.",
    )] = False,
    keep_ids: Annotated[bool, typer.Option(
        "--keep-ids", help="Keep the workers' ids in the scenario, instead of numbers alone.",
    )] = False,
    runs: Annotated[int | None, typer.Option(
        min=0, metavar="K", help="Runs for the comparison of the masters; 0 skips it.",
    )] = None,
    wrong_cost: options.WrongCostOption = None,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
    header: Annotated[bool | None, typer.Option(
        "--header/--no-header", help="Whether the log has a header.", rich_help_panel=_READING,
    )] = None,
    sheet: Annotated[str | None, _reading("--sheet", "NAME", "The log's sheet.")] = None,
    truth_sheet: Annotated[str | None, _reading(
        "--truth-sheet", "NAME", "The truths' sheet: in the log's workbook, without --truth.",
    )] = None,
    truth_columns: Annotated[str | None, _reading(
        "--truth-columns", "T,T", "The truth file's task and truth columns.",
    )] = None,
    encoding: Annotated[str | None, _reading(
        "--encoding", "NAME", "The files' code page, such as cp1251.",
    )] = None,
    blanks: Annotated[str | None, _reading(
        "--blanks", "A,B", 'The words that mean no answer, such as NA,None. Give "" for none.',
    )] = None,
    same: Annotated[str | None, _reading(
        "--same", "A=B,C=D", "Labels that mean the same, such as yes=1,no=0; `exact` if none do.",
    )] = None,
    several: Annotated[str | None, _reading(
        "--several", "MEANING",
        "Several labels in a cell are boxes in any order (ticked), a choice of right answers "
        "(either), or one label (exact).",
    )] = None,
    skip: Annotated[str | None, _reading(
        "--skip", "A,B", "Columns to leave out, such as one that is taken for a worker.",
    )] = None,
    confirm: Annotated[bool, typer.Option(
        "--confirm", help="Go on with a reading that looks wrong.", rich_help_panel=_READING,
    )] = False,
    no_compile: options.NoCompileOption = False,
    output_format: options.TableFormatOption = options.TableFormat.TABLE,
) -> None:  # fmt: skip
    """Make a scenario from a real answer log, and compare the masters on it (extension)."""
    from simcore.logs import EXAMPLE, Source, fitted_scenario, read_log, replay_scenario
    from simcore.logs.label_options import split_list
    from simcore.logs.spelling import BLANKS
    from simcore.scenario.cautions import cautions
    from simcore.scenario.keys import parse_setting

    if fit and keep_ids:
        warn("--keep-ids does nothing with --fit: simulated workers have only numbers.")
        keep_ids = False
    if str(log_file) == "example" and not log_file.is_file():
        log_file = EXAMPLE
    truth = truth or (log_file if truth_sheet else None)
    if truth_columns and not truth:
        raise InputError("--truth-columns describes a truth file; give --truth too.")
    check_destinations(out_file, workers_file, [log_file, truth])
    options.use_rules(rules)
    changes = dict(map(parse_setting, settings or ()))
    changes |= {key: text for key, text in (("seed", seed), ("rounds", rounds)) if text is not None}
    missing = _read_missing(missing, changes.pop("log.missing", None))

    try:
        log = read_log(
            Source.open(
                log_file, split_list(columns), header, sheet, encoding, question, split_list(skip)
            ),
            Source.open(truth, split_list(truth_columns), None, truth_sheet, encoding)
            if truth
            else None,
            BLANKS if blanks is None else split_list(blanks),
            consensus=consensus,
            same=same,
            several=several,
            confirm=confirm,
        )
    except InputError as error:  # Its keys are this command's options.
        raise InputError(p._replace(key=p.key and f"--{p.key}") for p in error.problems) from None

    price = _read_price(wrong_cost)
    # Keys of groups, events and the log fit only the pool that is written.
    own = ("workers", "events", "log")
    shared = {key: value for key, value in changes.items() if not key.startswith(own)}
    written, pools = "Fitted" if fit else "Replay", {}
    if runs != 0 or not fit:
        replay = replay_scenario(log, keep_ids, missing)
        pools["Replay"] = replay.with_settings(shared if fit else changes)
    if runs != 0 or fit:
        pools["Fitted"] = fitted_scenario(log, missing).with_settings(changes if fit else shared)
    pools[written].save(out_file)
    if workers_file:
        write_workers(log, workers_file)

    # A document gets only the tables, but how the log was read must still be seen.
    said = out if output_format == options.TableFormat.TABLE else err
    print_reading(log, said)
    said.print(_MISSING_MEANT[missing], soft_wrap=True)
    kind = "fitted pool" if fit else "replay"
    ids = "Worker ids are kept in it" if keep_ids else "Worker ids are replaced by numbers"
    said.print(f"Wrote the {kind} to {out_file}. {ids}.", soft_wrap=True)
    if workers_file:
        said.print(f"Wrote each worker's record, with its id, to {workers_file}.", soft_wrap=True)
    for caution in cautions(pools[written]):
        warn(str(caution))
    print_report(log, pools, runs, price, output_format)


def _read_price(typed: str | None) -> float | None:
    """The arena loads the engine, whose memory must not add to that of reading a large log."""
    if typed is None:
        return None
    from simcore.arena.contest import read_wrong_cost

    return read_wrong_cost(typed, "--wrong-cost")


def _read_missing(flag: str | None, setting: str | None) -> str:
    """`--set log.missing` is the same as `--missing`, even for a fitted pool, which has no log."""
    from simcore.logs.scenarios import read_missing

    given = set()
    for key, text in (("--missing", flag), ("log.missing", setting)):
        try:
            given |= set() if text is None else {read_missing(text)}
        except InputError as error:
            raise InputError(problem._replace(key=key) for problem in error.problems) from None
    if len(given) > 1:
        raise InputError("differs from --set log.missing; give only one of them.", "--missing")
    return given.pop() if given else "skipped"
