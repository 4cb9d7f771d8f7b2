"""`trustpool run`, `presets` and `link`, and what all commands share."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
from importlib import metadata

import pytest

import app.cli
from app.links import read_view
from app.links.experiments import read_experiment
from simcore import Scenario, Simulation
from simcore.presets import preset_files

PROGRAM = [sys.executable, "-m", "app.cli"]
ENDLESS = [*PROGRAM, "run", "s1", "--rounds", "100000000", "--format", "csv"]


@pytest.fixture
def trustpool(capsys):
    def call(*arguments):
        with pytest.raises(SystemExit) as stopped:
            app.cli.main([str(argument) for argument in arguments])
        return stopped.value.code, *capsys.readouterr()

    return call


def test_json_is_the_run(trustpool):
    changes = ["--seed", 7, "--rounds", 40, "--set", "master.reputation=boinc"]
    status, out, _ = trustpool("run", "s3", "--format", "json", *changes)
    printed = json.loads(out)
    settings = {"seed": 7, "rounds": 40, "master.reputation": "boinc"}
    scenario = Scenario.load("s3").with_settings(settings)
    history = Simulation(scenario).run()
    assert status == 0
    assert printed.keys() >= {"scenario", "guarantee", "summary", "rounds"}
    assert Scenario.from_dict(printed["scenario"]) == scenario
    assert printed["guarantee"]["verdict"] == "guaranteed"
    assert printed["summary"] == dict(history.summary)
    assert printed["rounds"] == [played.to_dict() for played in history]


def test_csv_has_a_row_for_each_chosen_worker(trustpool):
    rows = list(csv.DictReader(io.StringIO(trustpool("run", "s5", "--format", "CSV")[1])))
    history = Simulation(Scenario.load("s5")).run()
    assert [int(row["worker"]) for row in rows] == history.workers.ravel().tolist()
    assert [float(row["p_cheat"]) for row in rows] == history.p_cheat.ravel().tolist()
    assert [row["audited"] == "true" for row in rows[::5]] == history.audited.tolist()


def test_the_table_has_the_summary_and_shows_a_name_as_text(trustpool):
    summary = Simulation(Scenario.load("s3")).advance()
    words = " ".join(trustpool("run", "s3", "--set", "name=[/bold] :smile:")[1].split())
    before, total = summary.audits_to_converge, summary.audits
    assert words.startswith("[/bold] :smile:")
    assert f"Audits {before} {total - before} {total}" in words
    assert f"floor in round {summary.rounds_to_converge}." in words
    short = trustpool("run", "s3", "--rounds", 5)[1]
    assert "never reached its floor" in short
    assert "Until convergence" not in short


def test_a_master_that_starts_at_its_floor_is_not_said_to_reach_it(trustpool):
    always = ["s3", "--set", "master.p_audit=1", "--set", "master.p_audit_min=1"]
    words = " ".join(trustpool("run", *always)[1].split())
    assert "Audits 500 Wrong results 0" in words
    assert "The master audited every task." in words
    assert "reached" not in words
    assert "convergence" not in words
    printed = json.loads(trustpool("run", *always, "--format", "json")[1])
    assert printed["summary"]["rounds_to_converge"] == 1


def test_a_caution_stays_out_of_the_results(trustpool):
    status, out, err = trustpool("run", "s4", "--set", "master.reward=0.1", "--format", "json")
    assert (status, len(json.loads(out)["rounds"])) == (0, 500)
    assert "Warning: workers.0.aspiration" in err


def test_a_file_a_link_and_a_preset_give_the_same_run(trustpool, tmp_path):
    Scenario.load("s6").with_settings({"seed": 4}).save(tmp_path / "mine.toml")
    link = trustpool("link", "s6", "--seed", 4, "--base", "https://example.org/sim/")[1]
    assert link.startswith("https://example.org/sim/?v=1&")
    expected = trustpool("run", "s6", "--seed", 4, "--format", "json")[1]
    for source in (tmp_path / "mine.toml", link):
        assert trustpool("run", source, "--format", "json")[1] == expected


def test_presets_lists_them_all(trustpool):
    first_words = {line.split()[0] for line in trustpool("presets")[1].splitlines() if line.strip()}
    assert set(preset_files()) <= first_words


def test_version(trustpool):
    assert trustpool("--version")[:2] == (0, f"trustpool {metadata.version('trustpool')}\n")


@pytest.mark.parametrize("options", [[], ["--port", "0"]])
def test_no_command_means_serve(monkeypatch, options):
    calls = []
    monkeypatch.setattr("app.cli.commands.cli", lambda words, **_: calls.append(words))
    app.cli.main(options)
    assert calls == [["serve", *options]]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("run s33", "Did you mean 's3'?"),
        ("run missing.toml", "missing.toml"),
        ("run s3 --seed -1", "seed: '-1' is not allowed; give a whole number from 0 to"),
        ("run s3 --rounds nan", "rounds: 'nan' is not allowed"),
        ("run s3 --set master.select", "is not KEY=VALUE"),
        ("run s3 --set master.selct=3", "Did you mean 'select'?"),
        ("run s3 --seed 1 --set seed=2", "keep one"),
        ("run s3 --format xml", "xml"),
        ("run s3 --rule missing.py", "cannot load the rule file missing.py"),
        ("run /?v=1&preset=nope", "Error: "),
        ("run https://example.org/files/mine.toml", "holds no run"),
        ("run https://example.org/learn/paradox?step=2", "holds no run"),
        ("batch https://example.org/lab/paper/", "holds no run"),
        ("run s3 --set tolerance=0.3", "Did you mean 'master.tolerance'?"),
        ("run s3 --set availability=1", "Did you mean 'workers.0.availability'?"),
        ("run s3 --set workers.-1.count=1", "workers has no entry '-1'"),
        ("link s3 --base example.org", "--base: 'example.org' is not allowed"),
        ("link s3 --base http://[", "--base: 'http://[' is not allowed"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(trustpool, arguments, expected):
    status, out, err = trustpool(*arguments.split())
    assert (status, out) == (2, "")
    assert expected in err


def test_a_broken_rule_is_named_before_anything_is_printed(tmp_path):
    file = tmp_path / "late.py"
    file.write_text("import simcore\nsimcore.rule('late')(lambda w, m: 0.1 * w.audited)")
    options = ["--rule", str(file), "--set", "master.reputation=late", "--format", "json"]
    done = subprocess.run([*PROGRAM, "run", "s1", *options], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert "the reputation rule 'late' returned 1.1" in done.stderr


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize(("interrupt", "status"), [(False, 1), (True, 130)])
def test_a_closed_pipe_and_ctrl_c_are_quiet(interrupt, status):
    Simulation(Scenario.load("s1"))  # so that there is no notice about compiling
    # A shell starts background jobs with Ctrl-C ignored, and a child would inherit that.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(ENDLESS, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        signal.signal(signal.SIGINT, inherited)
        process.stdout.read(100_000)
        if interrupt:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(30)) == (b"", status)


def test_a_terminal_without_greek_letters_still_gets_its_table():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    command = [*PROGRAM, "run", "s1", "--set", "master.tolerance=0"]
    assert b"tolerance ? of 0" in subprocess.check_output(command, env=environment)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--help", {"dash", "flask", "numba", "numpy"}),
        ("presets", {"dash", "flask", "numba"}),
        ("link s3", {"dash", "flask", "numba"}),
        ("run s3 --format json", {"dash", "flask", "plotly"}),
    ],
)
def test_a_command_imports_only_what_it_needs(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", *PROGRAM[1:], *arguments.split()]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "typer" in imported
    assert not imported & unwanted


@pytest.mark.parametrize("link", ["https://example.org", "https://paper/lab/", "/lab?seed=1"])
def test_a_link_to_the_live_page_is_a_run_under_any_prefix(trustpool, link):
    assert trustpool("run", link) == trustpool("run", "r5m4-p9")


def test_no_command_drops_a_comparisons_lanes_silently(trustpool):
    link = "https://example.org/compare?preset=s3&round=40"
    view = read_view(trustpool("link", link, "--seed", 3)[1])
    rules = ["linear", "exponential", "boinc"]
    assert [(lane.master.reputation, lane.seed) for lane in view.lanes] == [(r, 3) for r in rules]
    assert view.round == 40
    assert "3 lanes; using only the first, Linear" in trustpool("run", link)[2]

    printed = trustpool("batch", link, "--seed", 3, "--runs", 1, "--format", "csv")[1]
    costs = {row["lane"]: float(row["cost"]) for row in csv.DictReader(io.StringIO(printed))}
    assert list(costs) == ["Linear", "Exponential", "BOINC"]
    assert list(costs.values()) == [Simulation(lane).advance().cost for lane in view.lanes]


def test_a_link_to_an_experiment_stays_one(trustpool):
    printed = trustpool("link", "/experiments?preset=s3&runs=7&vary=master.select=1,3", "--seed", 5)
    experiment = read_experiment(printed[1])
    assert (experiment.runs, experiment.scenario.seed) == (7, 5)
    assert experiment.vary == {"master.select": ["1", "3"]}


def test_a_printed_run_repeats_itself(trustpool, tmp_path):
    printed = trustpool("run", "s3", "--seed", 9, "--rounds", 5, "--format", "json")[1]
    (tmp_path / "run.json").write_text(printed, encoding="utf-8")
    assert trustpool("run", tmp_path / "run.json", "--format", "json")[1] == printed
