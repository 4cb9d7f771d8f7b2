"""What a class's lines add up to, in Python and from the command."""

import csv
import io
import json

import pytest

import app.cli
from simcore.lessons import load_lessons, score_challenge, score_cheat
from simcore.lessons.version import version_of
from simcore.marking import mark
from tests.marking.lines import LINES, TEXT, V1, line

ODD = "=1+1 [b]_x_ 100%"


def test_the_first_formats_lines_are_marked():
    marks = mark(V1 / "lines.txt")
    rows = {row["student"]: row for row in marks.rows()}
    assert marks.notes == []
    assert {name: (row["quiz.right"], row["quiz.made"]) for name, row in rows.items()} == {
        "Ada Lovelace": (2, 2),
        "José O'Brien-Núñez": (1, 2),
        "李明": (0, 1),
        "Οδυσσέας Straße": (1, 2),
        "مریم": (0, 0),
        ODD: (1, 2),
        "Иван": (None, None),
    }
    assert rows["李明"]["quiz.entry"] == "reputation=boinc-strict, p_audit_min=1e-7"
    assert [(one["step"], one["chose"], one["not_made"]) for one in marks.questions()] == [
        (1, [2, 1, 2], 1),
        (3, [1, 3], 2),
    ]
    plot, quiz = load_lessons()[0][-2:]
    score = score_challenge(quiz.challenge, {"select": 2})
    ada = rows["Ada Lovelace"]
    assert (ada["quiz.cost"], ada["quiz.error"], ada["quiz.won"]) == (score.cost, score.error, True)
    assert ada["plot.failed"] == score_cheat(plot.cheat, {"boldness": 0.5}).failed
    assert [one[:2] for one in marks.ranking("plot")] == [(1, "Иван"), (2, "Ada Lovelace")]
    assert [(rank, name[:3], result.won) for rank, name, _, result in marks.ranking("quiz")] == [
        (1, "Jos", True),
        (2, "=1+", True),
        (2, "Ada", True),
        (4, "Οδυ", False),
        (5, "李明", False),
    ]


def test_repeats_other_versions_and_refused_entries_are_pointed_out():
    lines = [
        *(line("Al Bo", "1,2", "select=2"), line("al  bo.", "2,2"), line("Al Bo", "2,2")),
        line("Al Bo", version="000000"),
        *[line("Cy")] * 2,
        line("Di", entry="select=2", version="000000"),
        line("Ed", lesson="lost"),
        line("Flo", entry="select=99"),
        line("Gus", entry="audit_cost=0"),
    ]
    marks = mark(text="\n".join(lines))
    assert [(r["student"], r["right"], r["quiz.status"], r["quiz.rank"]) for r in marks.rows()] == [
        ("Al Bo", 1, "marked", None),
        ("Cy", 2, "marked", None),
        ("Di", 0, "another version", 1),
        ("Flo", 2, "marked", None),
        ("Gus", 2, "marked", None),
    ]
    expected = [
        "line 8: “Ed” did the lesson 'lost', which is not here",
        "3 different lines for quiz. This one counts: the text, line 3 (1 right). Left out: the "
        "text, line 1 (2 right, select=2)",
        "line 7: “Di” did another version of quiz",
        "line 9: the entry of “Flo” is not allowed. master.select: 99",
        "does not offer 'audit_cost'",
    ]
    for words, note in zip(expected, marks.notes, strict=True):
        assert words in note


@pytest.mark.parametrize(
    ("old", "new", "is_same"),
    [
        ("Audits are dear.", "Audits cost much.", True),
        ("max_cost = 4.6", "max_cost = 5", True),
        ("Is it cheap?", "Is it dear?", False),
        ('["Yes", "No"]', '["No", "Yes"]', False),
        ("answer = 1", "answer = 0", False),
        ("rounds = 100", '"master.select" = 4', False),
    ],
)
def test_a_version_changes_with_what_a_line_means(tmp_path, monkeypatch, old, new, is_same):
    (tmp_path / "quiz.toml").write_text((V1 / "quiz.toml").read_text().replace(old, new))
    monkeypatch.setenv("TRUSTPOOL_LESSONS", str(tmp_path))
    assert (version_of(load_lessons()[0][-1]) == "cabd07") == is_same


@pytest.fixture
def command(capsys, monkeypatch):
    def call(text, *arguments):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        with pytest.raises(SystemExit) as stopped:
            app.cli.main(["mark", *map(str, arguments)])
        return stopped.value.code or 0, *capsys.readouterr()

    return call


def test_the_command_keeps_names_as_text_in_every_format(command):
    text = f"{TEXT}{line('Eve' + chr(27) + '[2J' + chr(0x202E))}\n{LINES[0][:-2]}"
    printed = {}
    for kind in ("table", "csv", "json", "latex", "markdown"):
        status, printed[kind], err = command(text, "-", "--format", kind)
        assert status == 0
        assert "standard input, line 10: this line is not marked" in err
        assert not {"\x1b", "\u202e"} & set(printed[kind] + err)
    assert all(words in printed["table"] for words in (ODD, "2 of 2, won", "taken on trust"))
    assert next(csv.DictReader(io.StringIO(printed["csv"])))["student"] == f"'{ODD}"
    assert json.loads(printed["json"])["students"][0]["student"] == ODD
    assert r"\_x\_ 100\%" in printed["latex"]
    assert r"\[b\]\_x\_" in printed["markdown"]


@pytest.mark.parametrize(
    ("file", "expected"), [("-", "there is no line to mark"), ("nowhere.csv", "cannot read")]
)
def test_the_command_fails_with_nothing_to_mark(command, file, expected):
    status, out, err = command("Hello", file)
    assert (status, out) == (2, "")
    assert expected in err
