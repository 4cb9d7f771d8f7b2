"""Logs as people save them give the clean file's result, or a message that names the cause."""

import csv
import io
import unicodedata
import zipfile

import pytest

from simcore.errors import InputError
from simcore.logs import read_log
from simcore.logs.source import Limits
from simcore.logs.spelling import clean_id, clean_label
from simcore.logs.workbook import read_workbook
from tests.logs.tables import (
    HEADER,
    ROWS,
    TASKS,
    TRUTHS,
    as_text,
    as_workbook,
    assert_is_the_log,
    read,
    source,
)

TABLE = [HEADER, *ROWS]
CLEAN = as_text(TABLE)
KEY = [list(pair) for pair in TRUTHS.items()]
WITHOUT_TRUTH = [row[:3] for row in TABLE]
SAVED = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    **{repr(sign): as_text(TABLE, sign) for sign in "\t;| "},
    "old Mac newlines": CLEAN.replace("\r\n", "\r"),
    "all quoted and spaced": as_text(TABLE, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "separator hint": "sep=;\n" + as_text(TABLE, ";"),
    "trailing separators": CLEAN.replace("\r\n", ",,\r\n"),
    "decimal commas": as_text([HEADER] + [[*r[:2], f"{r[2]},0", r[3]] for r in ROWS], ";"),
    "floats": [HEADER] + [[r[0], f"{r[1]}.0", f" {r[2]}", f"{r[3]}.00"] for r in ROWS],
    "title": [["Answers, week 3"], [], ["Exported", "Monday"], *TABLE],
    "title, no header": [["Answers"], [], *ROWS],
    "units": [HEADER, ["", "(id)", "-", "-"], *ROWS],
    "blank rows": [HEADER, [], *ROWS[:3], ["", "", "", ""], [" "], *ROWS[3:], []],
    "total": [*TABLE, ["Total", "1435", "13", "14"]],
    "joined files": [*TABLE[:5], ["\ufeffworker", *HEADER[1:]], *TABLE[5:]],
    "other names": [[" Annotator ID", "QUESTION", "label", "Gold_Label"], *ROWS],
    "Turk's names": [["WorkerId", "HITId", "Answer.animal", "ground truth"], *ROWS],
    "other order": [["x", *row[::-1]] for row in TABLE],
    "accent apart": CLEAN.replace("Zoë,103", unicodedata.normalize("NFD", "Zoë,103")),
    "worker in capitals": CLEAN.replace("Bo,103", "BO,103"),
    "truth given once": CLEAN.replace("Bo,101,0,1", "Bo,101,0,"),
    "stray quote in TSV": as_text(TABLE, "\t").replace("\r\n", '\t"so" she said\n'),
    "no header": ROWS,
    "no header, a number more": [[*row, str(7 + n % 2)] for n, row in enumerate(ROWS)],
    "no header, task first": [[t, w, a, g] for w, t, a, g in ROWS],
    "workbook": as_workbook(Log=TABLE),
    "later sheet": as_workbook(Notes=[["About"], ["Week 3"]], Log=[[], *(["", *r] for r in TABLE)]),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_log_as_saved(name):
    assert_is_the_log(read(SAVED[name]))


@pytest.mark.parametrize("log", [WITHOUT_TRUTH, WITHOUT_TRUTH[1:], TABLE])
@pytest.mark.parametrize(
    "truth",
    [
        KEY,
        [["question", "truth"], *KEY],
        [["label", "item"], *(pair[::-1] for pair in KEY)],
        [["id", "gold"], *KEY],
        as_text([["Key"], ["task", "truth"], *KEY], ";").encode("utf-16"),
        as_workbook(Log=WITHOUT_TRUTH, Key=[["task", "truth"], *KEY]),
    ],
    ids=range(6),
)
def test_truth_in_a_second_file(log, truth):
    assert_is_the_log(read(log, truth))


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        (ROWS, "1,2,3,4"),
        (ROWS, "worker,task,answer,truth"),
        ([["x", t, w, a, g] for w, t, a, g in ROWS], "-,task,worker,answer,truth"),
        ([["b", "a", "c", "d"], *([t, w, a, g] for w, t, a, g in ROWS)], "A, b,c,d"),
        ([["a", "b", "c", "d"], *ROWS], "worker,task,answer,truth"),
        ([[t, w, a, g] for w, t, a, g in TABLE], "task,worker,answer,truth"),
        ([[t, w, a, g] for w, t, a, g in TABLE], "worker,task,answer,truth"),
        ([["worker", "task", "label", "answer"], *ROWS], "worker,task,label,answer"),
        ([["worker", "task", "label", "answer"], *ROWS], "truth=answer"),
    ],
)
def test_columns_by_name_number_or_order(table, columns):
    assert_is_the_log(read(table, columns=columns.split(",")))


def test_what_was_assumed_is_said():
    assert read(as_text(ROWS).encode("cp1252")).notes == [
        "log.csv is not UTF-8; it was read as cp1252.",
        "log.csv has no header. Assumed from its content: worker in column 1, task in column 2, "
        "answer in column 3, truth in column 4.",
    ]


def test_every_row_is_accounted_for():
    extra = [
        ["Zoë", "101", "0", "1"],
        ["Zoë", "102", "0", "0"],
        ["Ed", "105", "1", ""],
        ["Di", "101", "", "1"],
        ["Cy", "104", "N/A", "1"],
        ["", "101", "1", "1"],
        [],
    ]
    log = read([*TABLE, *extra])
    assert_is_the_log(log, (f"{TASKS[0]} 3:-", *TASKS[1:3], f"{TASKS[3]} 2:-"))
    assert (
        log.rows == len(ROWS) + len(extra) == len(log.answers) + sum(s.rows for s in log.set_aside)
    )
    assert log.account()[1:] == [
        "Blank rows: 1 (first at row 22).",
        "Rows without a worker or a task: 1 (first at row 21).",
        "Rows of tasks without truth: 1 (tasks: 1; first at row 18).",
        "Blank answers: 2 (first at row 19).",
        "Repeated worker-task pairs: 2 (the first answer was kept; 1 differed from it; "
        "first at row 16).",
        "log.csv was read as a table with one answer in each row: worker in column 1 ('worker'); "
        "task in column 2 ('task'); answer in column 3 ('answer'); truth in column 4 ('truth').",
        "log.csv: 'N/A' counted as a blank answer.",
        "Workers who had only tasks without truth, left out: 1.",
    ]


def test_na_can_be_a_label():
    table = source([HEADER, ["a", "1", "NA", "NA"], ["b", "1", "EU", "NA"]])
    assert read_log(table, blanks=()).labels == ["eu", "na"]


def test_ids_alike_but_for_case_stay_apart_if_they_share_a_task():
    log = read([HEADER, ["a", "1", "x", "x"], ["A", "1", "y", "x"]])
    assert log.worker_ids == ["a", "A"]
    assert "kept apart" in log.notes[1]


@pytest.mark.parametrize(
    ("label", "spellings"),
    [
        ("1", ["1.0", " 1", "+1", "01", "1,0", "1e0", "\uff11"]),
        ("0", ["-0.0", "0.00"]),
        ("-1.5", ["−1,50"]),
        ("1000", ["1,000", "1 000", "1E+03"]),
        ("12345678901234567891", ["12345678901234567891.0"]),
        ("big cat", ["Big\u00a0 CAT", "big cat."]),
    ],
)
def test_one_label(label, spellings):
    assert {clean_label(spelling) for spelling in spellings} == {label}


def test_ids_are_not_numbers():
    ids = ["007", "7", "1.1", "1.10", "1e5", "aB", "Ab"]
    assert list(map(clean_id, ids)) == ids


@pytest.mark.parametrize(
    ("table", "truth", "message"),
    [
        ([*TABLE, ["Ed", "102", "0", "2"]], None, r"row 16, column 4 .*'102', '2' here.*row 5"),
        (WITHOUT_TRUTH, [*KEY, ["101", "0"]], r"truth.csv, row 5, .*conflicting truths.*row 1"),
        (TABLE, [["101", "0"]], r"'1' in log.csv, row 2, and '0' in truth.csv, row 1"),
        (WITHOUT_TRUTH, None, "no column of truths"),
        (WITHOUT_TRUTH, [["t1", "1"]], "tasks are like '101'; those with a truth, 't1'"),
        (WITHOUT_TRUTH[1:], None, "cannot be told apart safely without a truth file"),
        ([[r[1], r[0], r[0] + "x", *r[2:]] for r in ROWS], None, "cannot be told apart safely"),
        ([[*HEADER, "label"], *ROWS], None, r"column 3 \('answer'\) or column 5 \('label'\)"),
        ([[*HEADER[:3], "correct"], ["a", "1", "3", "1"]], None, "may mark answers right or wrong"),
        ([["a", "b", "c", "d"], *ROWS], None, "named as the worker.*1 'a', 2 'b'"),
        ([*TABLE, ["Smith", " Jo", "101", "1", "1"]], None, "row 16, has 5 cells"),
        (CLEAN.replace("Cy,102", '"Cy,102'), None, "line 7, has a quote that is not closed"),
        ([*TABLE, ["Ed", "1.23457E+17", "1", "1"]], None, "row 16, column 2 .*has rounded"),
        ([HEADER, ["", "1", "1", "1"]], None, r"column 1 \('worker'\), has no worker"),
        ([HEADER, ["a", "1", "", "1"]], None, "only blank answers"),
        (as_text([HEADER, ["a", "1", "안녕", "안녕"]]).encode("cp949"), None, "Give its encoding"),
        ([HEADER], None, "a header but no rows"),
        ("\n\n", None, "is empty"),
        ("<html>\n<p>", None, "holds XML or HTML"),
        (as_workbook(One=TABLE, Two=TABLE), None, "tables on 'One' and 'Two'; choose one"),
        (as_workbook(Log=TABLE)[:-50], None, "not a readable xlsx"),
    ],
    ids=range(21),
)
def test_a_message_names_the_row_or_column(table, truth, message):
    with pytest.raises(InputError, match=message):
        read(table, truth)


def test_a_sheet_by_name():
    content = as_workbook(One=TABLE[:3], Two=TABLE)
    assert_is_the_log(read(content, sheet="two"))
    with pytest.raises(InputError, match="no sheet 'Twoo'. Did you mean 'Two'"):  # noqa: RUF043
        read(content, sheet="Twoo")


def test_a_workbooks_rows_and_columns_keep_their_numbers():
    content = as_workbook(Log=[[], [], *([None, None, *row] for row in TABLE)])
    (sheet,) = read_workbook(source(content), Limits())
    rows = list(sheet.rows())
    assert rows[2] == ["", "", *TABLE[0]]
    assert not any(rows[0] + rows[1])


def test_a_workbooks_values_read_as_they_are_shown():
    cells = [7, 123456789012345, 0.5, True, "7a", None, "é"]
    (sheet,) = read_workbook(source(as_workbook(Log=[cells])), Limits())
    assert list(sheet.rows()) == [["7", "123456789012345", "0.5", "True", "7a", "", "é"]]


def with_part(name, content):
    with zipfile.ZipFile(file := io.BytesIO(as_workbook(Log=TABLE)), "a") as archive:
        archive.writestr(name, content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def test_a_workbook_that_would_swell_is_refused():
    with pytest.raises(InputError, match="unpacks to 20 MB, over the limit"):
        read(with_part("xl/padding.xml", b" " * 20_000_000))
    with pytest.raises(InputError, match="XML entities"):
        read(with_part("xl/more.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'))


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (Limits(file_bytes=100), "over the limit"),
        (Limits(rows=13, advice="Split it."), "over 13 rows, which is the limit. Split it."),
        (Limits(cells=55), "over 55 cells"),
    ],
)
def test_limits(limits, message):
    assert_is_the_log(read_log(source(TABLE), limits=Limits(rows=14, cells=56)))
    with pytest.raises(InputError, match=message):
        read_log(source(TABLE), limits=limits)


def test_the_column_numbers_that_pandas_writes_are_no_answer():
    assert_is_the_log(read([["0", "1", "2", "3"], *ROWS]))
    numbered = [[str(n % 5), str(n // 5 + 9), str(n % 2), str(n // 5 % 2)] for n in range(50)]
    columns = ["1", "2", "3", "4"]
    assert read([["0", "1", "2", "3"], *numbered], columns=columns).rows == 50
    real = [["0", "1", "2", "3"], ["1", "1", "3", "3"], *numbered]
    assert read(real, columns=columns).rows == 52
