"""Reads a log, and its truth file, from whatever layout they are in."""

from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path

from simcore.errors import InputError, Problem, quote
from simcore.logs.answers import Log, join
from simcore.logs.label_options import LabelOptions
from simcore.logs.layouts.long import find_questions, possible_questions
from simcore.logs.layouts.questions import choose_name
from simcore.logs.names import LOG_ROLES, TRUTH_ROLES
from simcore.logs.recognition import Opened, open_log
from simcore.logs.records import OFFER_CONSENSUS, Records, layout_records, read_records
from simcore.logs.roles import unclear
from simcore.logs.source import LIMITS, Limits, Source
from simcore.logs.spelling import BLANKS
from simcore.logs.table import Table, one_of
from simcore.logs.truth_file import read_truths_for, read_truths_of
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
    truths = _source(truth) if truth else None
    records, key = _read(_source(log), truths, blanks, limits, consensus, options)
    return join(records, key, consensus, options)


def _source(file: Source | str | Path) -> Source:
    return file if isinstance(file, Source) else Source.open(file)


def _read(
    log: Source,
    truth: Source | None,
    blanks: Sequence[str],
    limits: Limits,
    consensus: bool,
    options: LabelOptions,
) -> tuple[Records, Records | None]:
    opened = open_log(log, LOG_ROLES, limits, chain.from_iterable(options.same))
    table, key = opened.table, None
    key_table = open_log(truth, TRUTH_ROLES, limits).table if truth else None
    given = truth.columns if truth else ()
    passed_over: Sequence[str] = ()
    if opened.layout:
        if not opened.questions:
            _refuse_a_question(opened)
        entries, export = opened.entries(options.several == "ticked"), opened.export
        records = layout_records(table, opened.layout, entries, export.furniture, blanks)
        passed_over = entries.passed_over
        if key_table:
            key = read_truths_for(export, entries, opened.question.name, key_table, given, blanks)
    else:
        records, key = _read_plain(opened, key_table, given, blanks, consensus)
    if not (key or consensus or ("truth" in records.columns and records.given("truth").any())):
        raise _no_truths(opened, records, passed_over)
    return records, key


def _read_plain(
    opened: Opened,
    key_table: Table | None,
    given: Sequence[str],
    blanks: Sequence[str],
    consensus: bool,
) -> tuple[Records, Records | None]:
    table, log, key = opened.table, opened.source, None
    if key_table and not table.header:  # Its truths help to tell the log's columns apart.
        key = read_records(key_table, TRUTH_ROLES, given, blanks, {})
    listed = truths_in(key) if key else {}
    records = read_records(table, LOG_ROLES, log.columns, blanks, listed, consensus=consensus)
    possible = possible_questions(table, records.places.values())
    workers, tasks = records.columns["worker"], records.columns["task"]
    if possible and (found := find_questions(table, possible, workers, tasks)):
        name = f"{table.name}, {table.describe(found.place)},"
        question = choose_name(name, found.names, log.question)
        if key_table:
            heading = opened.export.header[found.place]
            key = read_truths_of(question, heading, key_table, given, blanks)
        return found.only(records, question), key
    _refuse_a_question(opened)
    if key_table and not key:
        key = read_records(key_table, TRUTH_ROLES, given, blanks, {})
    return records, key


def _refuse_a_question(opened: Opened) -> None:
    log, name = opened.source, opened.table.name
    if (log.question or "").strip():
        cause = "is read by the columns that were given" if log.columns else "holds only one"
        raise InputError(f"{name} {cause}, so there is no question to choose.", "question")


def _no_truths(opened: Opened, records: Records, passed_over: Sequence[str]) -> InputError:
    table, lacks = opened.table, "has no column of truths"
    if "truth" in records.columns:
        lacks = f"has no truth in {records.describe('truth')}"
    if opened.layout:
        lacks = f"was recognised as {opened.layout}. It {lacks}"
    cause = f"{lacks}, and no truth file was given"
    cause += "".join(f". {why[0].upper()}{why[1:-1]}" for why in passed_over)
    error = unclear(table, LOG_ROLES, cause, only="truth" if table.header else None)
    if others := [quote(title) for title in table.sheet_titles if title != table.sheet.title]:
        hint = f"or name the sheet that holds the truths: {one_of(others)}."
        error.problems.append(Problem("truth-sheet", hint))
    else:
        error.problems.append(Problem("truth", "or give a table of task and truth."))
    error.problems.append(OFFER_CONSENSUS)
    return error
