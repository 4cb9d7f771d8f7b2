"""`trustpool batch`, `paper` and `advise`."""

import csv
import io
import json
import re
import shlex
import signal
import subprocess
import sys

import pytest

from app.links.experiments import experiment_of
from simcore import Scenario, run_batch
from tests.cli.printing import printed

VARY = "--vary master.reputation=linear,boinc"


def test_a_row_of_the_csv_is_repeated_by_run(capsys):
    rows = list(
        csv.DictReader(
            io.StringIO(printed(capsys, f"batch s3 --runs 4 --seed 8 {VARY} --format csv"))
        )
    )
    assert [row["seed"] for row in rows] == ["8", "9", "10", "11"] * 2
    run = printed(capsys, "run s3 --seed 11 --set master.reputation=boinc --format json")
    summary = json.loads(run)["summary"]
    assert list(rows[-1]) == ["master.reputation", "seed", *summary]
    assert {key: json.loads(rows[-1][key]) for key in summary} == summary


def test_the_table_and_json_agree(capsys):
    report = json.loads(printed(capsys, f"batch s3 --runs 30 {VARY} --format json"))
    table = printed(capsys, f"batch s3 --runs 30 {VARY}")
    assert len(report["rows"]) == 60
    costs = [row["cost"] for row in report["rows"][:30]]
    assert report["statistics"][0]["cost"]["mean"] == pytest.approx(sum(costs) / 30)
    assert "Never converged" in table
    assert [one["sentence"] in table for one in report["differences"]] == [True] * 10
    assert report["differences"][-1]["measure"] == "replies"


def test_a_master_that_audits_every_task_gets_no_credit_for_converging(capsys):
    line = "batch s3 --runs 5 --set master.p_audit=1 --vary master.p_audit_min=0.01,1"
    table = " ".join(printed(capsys, line).split())
    assert re.search("Rounds until convergence [0-9]+ ± [0-9]+ audits every task", table)
    assert "nothing to converge to" in table
    for text in table, printed(capsys, f"{line} --format json"):
        assert "on this, because p_audit_min 1 audits every task" in text
        assert not re.search("fewer [a-z ]+ convergence", text)
        assert "fewer audits in all" in text
    assert "nothing to converge to" not in printed(capsys, "batch s3 --runs 2")


@pytest.mark.parametrize("changes", [{"master.select": 3}, {"name": "it's $(odd)"}])
def test_an_experiments_link_and_its_command_run_that_experiment(capsys, changes):
    scenario = Scenario.preset("s3").with_settings(changes)
    experiment = experiment_of(
        scenario, [("runs", "3"), ("vary", "workers.1.availability=[0, 1],1")]
    )
    expected = run_batch(scenario, 3, experiment.vary).to_csv()
    link = shlex.quote(f"https://example.org/lab{experiment.address}")
    assert printed(capsys, f"batch {link} --format csv") == expected
    assert (
        printed(capsys, f"{experiment.command.removeprefix('trustpool')} --format csv") == expected
    )


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("batch s3 --runs many", "runs: 'many'"),
        ("batch s3 --vary 'rounds=750, 1,500'", "'1,500' could be one number or several"),
        ("advise s3 --max-wrong 1% --max-penalty 1,000", "could be 1000 or 1.000"),
        ("batch s3 --runs 5 --jobs 0", "jobs: '0'"),
        ("batch s3 --runs 5 --vary master.select=5,50", "master.select: 50"),
        ("batch s3 --runs 5 --scheduler nowhere", "scheduler: 'nowhere'"),
        ("paper --runs 0", "runs: '0'"),
        (f"paper --out {shlex.quote(__file__)}", "--out: cannot write"),
        ("advise s3", "--max-wrong: is required"),
        ("advise s3 --max-wrong 5", "1% is 0.01"),
    ],
)
def test_bad_input_exits_with_2(capsys, line, named):
    assert named in printed(capsys, line, status=2)


# Says when the first rows are in, so that the signal comes midway however slow the machine.
_ANNOUNCING = """
import signal, sys
from app.cli import main
from tests.cli.printing import printed
from simcore import Results
signal.signal(signal.SIGINT, signal.default_int_handler)
add = Results.add
Results.add = lambda *given: (add(*given), print("added", file=sys.stderr, flush=True))
main()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_prints_the_finished_rows():
    words = [
        sys.executable,
        "-c",
        _ANNOUNCING,
        *["batch", "s3", "--runs", "5000000", "--format", "csv"],
    ]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if line == "added\n")
        process.send_signal(signal.SIGINT)
        rows, warning = process.communicate(timeout=60)
    count = rows.count("\n") - 1
    assert process.returncode == 130
    assert f"{count:,} of 5,000,000 runs" in warning
    assert rows == run_batch(Scenario.preset("s3"), count).to_csv()


def test_paper_writes_its_files_without_dash(tmp_path):
    program = "import sys; sys.modules['dash'] = None; from app.cli import main; main()"
    words = [sys.executable, "-c", program, "paper", "--runs", "20", "--out", tmp_path / "new"]
    said = " ".join(subprocess.check_output(words, text=True).split())
    assert "not with its plotted values" in said
    tables = {
        file.stem: list(csv.DictReader(file.read_text().splitlines()))
        for file in tmp_path.glob("new/*.csv")
    }
    assert (len(tables["settings"]), len(tables["runs"])) == (90, 1800)
    assert {row["number"] for row in tables["claims"]} == {str(n) for n in range(1, 17)}
    audits = [int(row["audits_to_converge"]) for row in tables["runs"][:20]]
    assert float(tables["settings"][0]["audits_to_converge_mean"]) == pytest.approx(
        sum(audits) / 20
    )


def test_the_advised_options_give_the_advised_master(capsys):
    line = "advise s3 --rounds 60 --max-wrong 5% --max-penalty 0"
    table, report = printed(capsys, line), json.loads(printed(capsys, f"{line} --format json"))
    assert "extension" in table
    run = json.loads(printed(capsys, f"run s3 --format json {table.splitlines()[-1]}"))
    assert run["scenario"]["master"] == report["recommendation"]
    assert report["recommendation"]["penalty"] == 0
