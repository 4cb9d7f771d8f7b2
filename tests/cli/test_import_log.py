"""`trustpool import`."""

import pytest

from app.cli import main
from simcore import Scenario
from tests.logs.tables import HEADER, ROWS, TASKS, TRUTHS, as_text, as_workbook


@pytest.fixture
def run_import(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    log, key = [row[:3] for row in [HEADER, *ROWS]], [["task", "truth"], *map(list, TRUTHS.items())]
    (tmp_path / "log.csv").write_bytes(as_text(log).encode())
    (tmp_path / "truth.csv").write_bytes(as_text(key).encode())
    (tmp_path / "book.xlsx").write_bytes(as_workbook(Log=log, Key=key))

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(["import", *line.split()])
        return stop.value.code, *capsys.readouterr()

    return run


def test_it_writes_the_replay_and_reports_both_pools(run_import):
    status, out, _ = run_import("log.csv --truth truth.csv --out a.toml")
    assert (status, out.splitlines()[0]) == (0, "4 workers, 4 tasks, 14 answers")
    rows = [line.split()[:2] for line in out.splitlines() if line.count("±") == 4]
    assert rows == [[p, m] for p in ("Replay", "Fitted") for m in ("Mechanism", "Majority")]
    log = Scenario.load("a.toml").log
    assert (log.tasks, log.worker_ids) == (TASKS, ())


def test_it_keeps_ids_and_says_when_tasks_repeat(run_import):
    _, out, err = run_import(
        "book.xlsx --truth-sheet key --keep-ids --rounds 9 --runs 0 --out a.json"
    )
    assert Scenario.load("a.json").log.worker_ids == ("Zoë", "Bo", "Cy", "Di")
    assert "tasks repeat" in err
    assert "majority" not in out


def test_it_writes_the_fitted_pool_with_settings(run_import):
    run_import("example --fit --set master.select=3 --set workers.5.type=malicious --out a.toml")
    scenario = Scenario.load("a.toml")
    assert (scenario.log, scenario.master.select) == (None, 3)
    assert [group.type for group in scenario.workers[4:6]] == ["faulty", "malicious"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("log.csv --out a.toml", "no truth file was given"),
        ("log.csv --out a.toml", "--truth: or give a table"),
        ("book.xlsx --out a.toml", "--truth-sheet: or name the sheet that holds the truths: 'Key'"),
        ("example --out truth.csv", "is no scenario, and would be lost"),
        ("none.csv --out a.toml", "cannot read 'none.csv'"),
        ("log.csv --truth truth.csv --columns 0,1,2 --out a.toml", "--columns: log.csv has no"),
        ("log.csv --truth truth.csv --encoding x --out a.toml", "--encoding: 'x' is not known"),
        ("log.csv --truth truth.csv --out truth.csv", "is an input, and would be lost"),
        ("example --out no/a.toml", "a folder that exists"),
        ("example --set master.select=13 --out a.toml", "master.select: 13 is more than the pool"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(run_import, tmp_path, line, message):
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    status, out, err = run_import(line)
    assert (status, out) == (2, "")
    assert message in err
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
