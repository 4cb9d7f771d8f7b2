"""`trustpool import`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import options
from app.cli.log_report import print_report
from app.cli.output import out, warn
from simcore.errors import InputError

if TYPE_CHECKING:
    pass

_READING = "Reading the files"


def _reading(flag: str, metavar: str, text: str) -> object:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=_READING)


def command(
    log_file: Annotated[Path, typer.Argument(
        metavar="LOG", help="A CSV, TSV or xlsx table of answers, or `example` (synthetic).",
    )],
    out_file: Annotated[Path, typer.Option(
        "--out", metavar="FILE", help="The scenario to write: TOML, or JSON if it ends in .json.",
    )],
    truth: Annotated[Path | None, typer.Option(
        metavar="FILE", help="A table of task and truth, if the log has no truth column.",
    )] = None,
    consensus: Annotated[bool, typer.Option(
        "--consensus", help="Take the workers' consensus for the truth, where the log has none.",
    )] = False,
    question: Annotated[str | None, typer.Option(
        metavar="NAME", help="The question to import, where an export holds several.",
    )] = None,
    missing: Annotated[str, typer.Option(
        metavar="skipped|silent",
        help="A worker with no row for a task never had it (skipped), or ignored it (silent).",
    )] = "skipped",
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
        min=0, metavar="K", help="Runs for the comparison with majority voting; 0 skips it.",
    )] = None,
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
        "--blanks", "A,B", "Labels that mean no answer, in place of NA, NaN, NULL and the like.",
    )] = None,
) -> None:  # fmt: skip
    """Make a scenario from a real answer log, and compare it with majority voting (extension)."""
    from simcore.logs import EXAMPLE, Source, fitted_scenario, read_log, replay_scenario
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
    _check_destination(out_file, log_file, truth)
    options.use_rules(rules)
    changes = dict(map(parse_setting, settings or ()))
    changes |= {key: text for key, text in (("seed", seed), ("rounds", rounds)) if text is not None}

    try:
        log = read_log(
            Source.open(log_file, _split(columns), header, sheet, encoding, question),
            Source.open(truth, _split(truth_columns), None, truth_sheet, encoding)
            if truth
            else None,
            BLANKS if blanks is None else _split(blanks),
            consensus=consensus,
        )
    except InputError as error:  # Its keys are this command's options.
        raise InputError(p._replace(key=p.key and f"--{p.key}") for p in error.problems) from None

    # Keys of groups and events fit only the pool that is written.
    shared = {key: v for key, v in changes.items() if not key.startswith(("workers", "events"))}
    written, pools = "Fitted" if fit else "Replay", {}
    if runs != 0 or not fit:
        pools["Replay"] = replay_scenario(log, keep_ids).with_settings(shared if fit else changes)
    if runs != 0 or fit:
        pools["Fitted"] = fitted_scenario(log).with_settings(changes if fit else shared)
    pools[written].save(out_file)

    out.print(log.counts(), style="bold", soft_wrap=True)
    out.print("\n".join(log.account()), soft_wrap=True)
    kind = "fitted pool" if fit else "replay"
    ids = "Worker ids are kept in it" if keep_ids else "Worker ids are replaced by numbers"
    out.print(f"Wrote the {kind} to {out_file}. {ids}.", soft_wrap=True)
    for caution in cautions(pools[written]):
        warn(str(caution))
    if runs != 0:
        print_report(pools, runs)


def _split(text: str | None) -> list[str]:
    return text.split(";" if ";" in text and "," not in text else ",") if text else []


def _check_destination(out_file: Path, *inputs: Path | None) -> None:
    """Before the reading, which may be long."""
    if os.path.isdir(out_file) or not os.path.isdir(out_file.parent):  # noqa: PTH112
        raise InputError(
            f"{out_file} cannot be written; give a file in a folder that exists.", "--out"
        )
    for file in inputs:
        if file and file.exists() and out_file.exists() and out_file.samefile(file):
            raise InputError(
                f"{out_file} is an input, and would be lost; give a new name.", "--out"
            )
    if _is_other_file(out_file):
        raise InputError(f"{out_file} is no scenario, and would be lost; give a new name.", "--out")


def _is_other_file(file: Path) -> bool:
    from simcore.scenario import Scenario

    if file.suffix.lower() in (".toml", ".json") or not (file.is_file() and file.stat().st_size):
        return False
    try:
        Scenario.load(file)
    except InputError:
        return True
    return False
