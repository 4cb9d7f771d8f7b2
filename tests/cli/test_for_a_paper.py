"""Tables for LaTeX and as Markdown, and the files of `--html` and `--figure`."""

import json
import re
import shlex

import pytest
from markdown_it import MarkdownIt

from app.cli.tables import Table
from app.cli.tables.latex import latex_table
from app.cli.tables.latex_text import latex_text
from app.cli.tables.markdown import markdown_table
from simcore import Scenario
from tests.cli.printing import printed

ODD = r"[a] *b* _c_ <i> `d` | \ & $x$ 5% #1 ~~e~~ ^{f} &amp; http://g.example"


def read_markdown(text):
    """The rows and the captions that a reader sees, none of which may hold markup."""
    rows, captions, last = [], [], None
    for token in MarkdownIt("js-default", {"html": True}).parse(text):
        if token.type == "tr_open":
            rows.append([])
        elif token.type == "inline":
            assert {child.type for child in token.children} <= {"text"}
            shown = "".join(child.content for child in token.children)
            (captions if last == "paragraph_open" else rows[-1]).append(shown)
        last = token.type
    return rows, captions


def report_in(file):
    text = file.read_text(encoding="utf-8")
    return json.loads(re.search('<script id="data"[^>]*>(.*?)</script>', text)[1])


def test_text_stays_text_in_markdown():
    table = Table(ODD, [ODD, "Cost"], [[f"{ODD}\nmore", "1 ± 2"]], "Means.")
    rows, captions = read_markdown(markdown_table(table))
    assert rows == [[ODD, "Cost"], [f"{ODD} more", "1 ± 2"]]
    assert captions == [f"Table: {ODD}. Means."]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        (r"\input{a}_$&%#", r"\textbackslash{}input\{a\}\_\$\&\%\#"),
        ("τ ± −1 – “a”", r"\ensuremath{\tau} \ensuremath{\pm} \ensuremath{-}1 -- ``a''"),
        ("[1]* --b ''", "{[}1{]}{*} -{}-b '{}'"),
        ("Fernández Ç 中", r"Fern\'{a}ndez \c{C} {[}U+4E2D{]}"),
    ],
)
def test_text_stays_text_in_latex(text, written):
    assert latex_text(text) == written


def test_a_large_latex_table_is_cut_into_parts_that_lose_no_cell(capsys):
    rows = [[f"{row}.{column:09}" for column in range(30)] for row in range(300)]
    text = latex_table(Table("Large 中", ["A heading of many words"] * 30, rows))
    cells = re.findall(r"\d+\.\d{9}", text)
    assert set(cells) == {cell for row in rows for cell in row}
    assert max(part.count("\n") for part in text.split(r"\begin{table}")) < 60
    assert r"\clearpage" in text
    assert "cannot print 中" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "tables", "method"),
    [
        ("run bans --rounds 50 --seed 7", 2, "with seed 7"),
        ("batch s3 --rounds 30 --runs 3 --seed 4 --set master.select=3", 1, "master.select to 3"),
        ("batch s3 --rounds 30 --runs 3 --seed 4 --by group", 1, "seeds are 4 to 6"),
        ("arena --pool careless --pool selfish --rounds 20 --runs 2 --no-attack", 2, "costs 100"),
        ("arena s3 --rounds 9 --runs 2", 2, "The cartel joined"),
        ("batch s3 --rounds 9 --runs 2 --set workers.1.availability=0.9", 1, "ability to 0.9"),
        ("advise s3 --rounds 9 --max-wrong 50% --set master.mechanism=lead", 2, "at most 50%"),
        ("incentives bans --rounds 20 --runs 2", 1, "with 12 workers"),
        ("attack --rounds 20 --runs 2 --master majority", 2, "is “27 honest workers”"),
        ("paper --runs 1", 2, "all 90 settings"),
        ("import example --out a.toml --runs 2 --rounds 20", 3, "12 workers, 150 tasks"),
    ],
)
def test_every_command_prints_only_tables_with_their_method(
    capsys, tmp_path, monkeypatch, line, tables, method
):
    monkeypatch.chdir(tmp_path)
    has_report = not line.startswith(("run", "paper", "import"))
    html = " --html a.html --jobs=2" if has_report else ""
    rows, captions = read_markdown(printed(capsys, f"{line} --format markdown{html}"))
    assert len(captions) == tables
    assert all(one.startswith("Table: ") and method in one for one in captions)
    assert "Trustpool 1." in captions[0]
    latex = printed(capsys, f"{line} --format latex")
    assert latex.isascii() and latex.startswith(r"\begin{table}")
    assert latex.count(r"\caption") >= tables
    assert latex_text(rows[-1][1].split()[0]) in latex
    if has_report:
        report = report_in(tmp_path / "a.html")
        assert shlex.split(report["command"]) == ["trustpool", *shlex.split(line)]
        assert method in report["method"]
        assert "verdict" in [card["key"] for card in report["cards"]]


def test_a_typeset_batch_has_its_figures_names_its_failures_and_its_differences(capsys):
    line = "batch s3 --rounds 30 --runs 3 --vary master.reputation=linear,boinc --format markdown"
    rows, captions = read_markdown(printed(capsys, line))
    assert (rows[0][-1], rows[2][0]) == ("Failed tasks (%)", "BOINC rule")
    assert "paired by seed" in captions[1]
    assert all("Linear" in finding for _, finding in rows[4:])


def test_a_reports_command_names_the_files_that_a_reader_has(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("app.cli.options.use_rules", lambda files: None)
    (tmp_path / "mine").mkdir()
    Scenario.load("s3").save("mine/pool.toml")
    printed(capsys, "batch mine/pool.toml --rounds 9 --runs 2 --rule=mine/code.py --html a.html")
    command = "trustpool batch scenario.toml --rounds 9 --runs 2 --rule code.py"
    assert report_in(tmp_path / "a.html")["command"] == command


def test_listed_settings_in_every_output(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    listed = [f"{ODD}: master.select=3", *(f"{k}: master.reward={k}" for k in range(1, 10))]
    line = "batch s3 --rounds 20 --runs 2 " + " ".join(f"--setting '{one}'" for one in listed)
    data = json.loads(printed(capsys, f"{line} --format json --html a.html --figure a.svg"))
    assert [one["setting"] for one in data["statistics"]] == [ODD, *"123456789"]
    assert data["settings"][0] == {"name": ODD, "keys": {"master.select": "3"}}
    assert "mean of 2 runs" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    report = report_in(tmp_path / "a.html")
    assert shlex.split(report["command"])[1:] == shlex.split(line)
    assert report["csv"]["text"] == printed(capsys, f"{line} --format csv")


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--html pool.toml", "must end in .html"),
        ("--html no/a.html", "a folder that exists"),
        ("--figure a.png", "must end in .svg or .pdf"),
        ("--figure a.pdf --measure cots", "Did you mean 'cost'"),
        ("--measure cost", "give --figure"),
        ("--setting Few", "a name and its keys"),
    ],
)
def test_a_slip_is_refused_before_any_run(capsys, tmp_path, monkeypatch, options, complaint):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr("app.cli.batch.watch")
    assert complaint in printed(capsys, f"batch s3 {options}", status=2)
    assert list(tmp_path.iterdir()) == []
