"""Reads a log, and its truth file, from whatever layout they are in."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from simcore.errors import InputError, Problem, quote
from simcore.logs.answers import Log, join
from simcore.logs.label_options import LabelOptions
from simcore.logs.names import LOG_ROLES, TRUTH_ROLES
from simcore.logs.recognition import Opened, open_log
from simcore.logs.records import OFFER_CONSENSUS, Records, layout_records, read_records
from simcore.logs.roles import unclear
from simcore.logs.source import LIMITS, Limits, Source
from simcore.logs.spelling import BLANKS
from simcore.logs.table import one_of
from simcore.logs.truth_file import read_truths_for
from simcore.logs.truths import truths_in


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
    records, key = _read(_source(log), _source(truth) if truth else None, blanks, limits, consensus)
    return join(records, key, consensus, options)


def _source(file: Source | str | Path) -> Source:
    return file if isinstance(file, Source) else Source.open(file)


def _read(
    log: Source, truth: Source | None, blanks: Sequence[str], limits: Limits, consensus: bool
) -> tuple[Records, Records | None]:
    opened = open_log(log, LOG_ROLES, limits)
    table, key = opened.table, None
    if (log.question or "").strip() and not opened.questions:
        cause = "is read by the columns that were given" if log.columns else "holds only one"
        raise InputError(f"{table.name} {cause}, so there is no question to choose.", "question")
    key_table = open_log(truth, TRUTH_ROLES, limits).table if truth else None
    if opened.layout:
        entries, export = opened.entries(), opened.export
        records = layout_records(table, opened.layout, entries, export.furniture, blanks)
        if truth and key_table:
            question = opened.question.name
            key = read_truths_for(export, entries, question, key_table, truth.columns, blanks)
    else:
        if truth and key_table:
            key = read_records(key_table, TRUTH_ROLES, truth.columns, blanks, {})
        listed = truths_in(key) if key else {}
        records = read_records(table, LOG_ROLES, log.columns, blanks, listed, consensus=consensus)
    if not (key or consensus or ("truth" in records.columns and records.given("truth").any())):
        raise _no_truths(opened, records)
    return records, key


def _no_truths(opened: Opened, records: Records) -> InputError:
    table, lacks = opened.table, "has no column of truths"
    if "truth" in records.columns:
        lacks = f"has no truth in {records.describe('truth')}"
    if opened.layout:
        lacks = f"was recognised as {opened.layout}. It {lacks}"
    cause = f"{lacks}, and no truth file was given"
    error = unclear(table, LOG_ROLES, cause, only="truth" if table.header else None)
    if others := [quote(title) for title in table.sheet_titles if title != table.sheet.title]:
        hint = f"or name the sheet that holds the truths: {one_of(others)}."
        error.problems.append(Problem("truth-sheet", hint))
    else:
        error.problems.append(Problem("truth", "or give a table of task and truth."))
    error.problems.append(OFFER_CONSENSUS)
    return error
