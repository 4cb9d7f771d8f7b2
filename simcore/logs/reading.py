"""Reads a log, and its truth file, from whatever layout they are in."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from simcore.errors import InputError, Problem, quote
from simcore.logs.answers import Log, join, truths_in
from simcore.logs.label_options import LabelOptions
from simcore.logs.names import LOG_ROLES, TRUTH_ROLES
from simcore.logs.records import read_records
from simcore.logs.roles import unclear
from simcore.logs.source import LIMITS, Limits, Source
from simcore.logs.spelling import BLANKS
from simcore.logs.table import Table, open_table


def read_log(
    log: Source | str | Path,
    truth: Source | str | Path | None = None,
    blanks: Sequence[str] = BLANKS,
    limits: Limits = LIMITS,
    consensus: bool = False,
    same: str | Mapping[str, str] | None = None,
    several: str | None = None,
) -> Log:
    """Read a `Log` from a path or a `Source`.

    The truths are a column of it, or a second table given as `truth`. `blanks` lists the labels
    that mean no answer, such as `NA`. `consensus` takes the workers' consensus for the truth of a
    task that has none. `same` pairs labels that mean the same, as in `"yes=1,no=0"`. `several`
    says what several labels in one cell are: `"ticked"`, `"either"` or `"exact"`.
    """
    options = LabelOptions.read(blanks, same, several)
    log = log if isinstance(log, Source) else Source.open(log)
    table = open_table(log, LOG_ROLES, limits)
    key, listed = None, {}
    if truth:
        truth = truth if isinstance(truth, Source) else Source.open(truth)
        key_table = open_table(truth, TRUTH_ROLES, limits)
        key = read_records(key_table, TRUTH_ROLES, truth.columns, blanks, {})
        listed = truths_in(key)
    records = read_records(table, LOG_ROLES, log.columns, blanks, listed)
    if not key and "truth" not in records.columns and not consensus:
        raise _no_truths(table)
    return join(records, key, consensus, options)


def _no_truths(table: Table) -> InputError:
    error = unclear(table, LOG_ROLES, "has no column of truths, and no truth file was given")
    others = [quote(title) for title in table.sheet_titles if title != table.sheet.title]
    if others:
        hint = f"or name the sheet that holds the truths: {' or '.join(others[:5])}."
        error.problems.append(Problem("truth-sheet", hint))
    else:
        error.problems.append(Problem("truth", "or give a table of task and truth."))
    return error
