"""What version 1 promised: its files give the same runs, and its names still exist.

A failure here breaks somebody's saved run, link or script. Add fixtures; never regenerate them.
"""

import inspect
import json
from dataclasses import fields
from pathlib import Path

import pytest
import typer

import simcore
from app.cli import cli
from simcore import History, Round, Scenario, Simulation, Summary
from simcore.history import ChosenWorker
from simcore.presets import preset_files
from simcore.reputation import RuleSettings, TrackRecord
from tests.engine.fingerprint import fingerprint
from tests.engine.test_against_the_paper import assert_agrees

V1 = Path(__file__).parents[1] / "fixtures" / "v1"
RUNS = json.loads((V1 / "fingerprints.json").read_text())
SCENARIO_FLAGS = "--seed --rounds --set --rule"
FLAGS = {
    "serve": "--host --port --no-browser --rule",
    "presets": "",
    "run": f"--format {SCENARIO_FLAGS}",
    "batch": f"--runs --vary --jobs --scheduler --format {SCENARIO_FLAGS}",
    "paper": "--runs --out",
    "link": f"--base {SCENARIO_FLAGS}",
    "import": "--truth --columns --out --fit",
    "advise": f"--max-wrong {SCENARIO_FLAGS}",
}


@pytest.mark.parametrize("name", sorted(RUNS["presets"].keys() | preset_files().keys()))
def test_a_preset_gives_the_run_it_always_gave(name):
    assert fingerprint(Scenario.preset(name)) == RUNS["presets"].get(name)


@pytest.mark.parametrize("name", sorted(file.name for file in (V1 / "scenarios").iterdir()))
def test_a_saved_file_gives_the_run_it_always_gave(name):
    scenario = Scenario.load(V1 / "scenarios" / name)
    assert fingerprint(scenario) == RUNS["scenarios"][name]
    assert_agrees(scenario)


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command):
    parameters = typer.main.get_command(cli).commands[command].params
    assert set(FLAGS[command].split()) <= {flag for one in parameters for flag in one.opts}


@pytest.mark.parametrize(
    ("path", "parameters"),
    [
        ("Scenario.load", "source"),
        ("Scenario.preset", "name"),
        ("Scenario.parse", "content name"),
        ("Scenario.from_dict", "data"),
        ("Scenario.with_settings", "self settings"),
        ("Scenario.save", "self path"),
        ("Scenario.to_dict", "self"),
        ("Scenario.to_toml", "self"),
        ("Scenario.to_json", "self"),
        ("Simulation", "scenario"),
        ("Simulation.step", "self"),
        ("Simulation.run", "self rounds"),
        ("Simulation.stream", "self rounds"),
        ("Simulation.advance", "self rounds"),
        ("Simulation.pool", "self workers"),
        ("run_batch", "scenario runs vary"),
        ("advise", "scenario"),
        ("rule", "name title formula"),
        ("load_rules", "path"),
    ],
)
def test_a_function_keeps_its_parameters(path, parameters):
    function = simcore
    for name in path.split("."):
        function = getattr(function, name)
    names = parameters.split()
    assert list(inspect.signature(function).parameters)[: len(names)] == names


def test_results_keep_their_fields():
    def names(kind):
        return " ".join(field.name for field in fields(kind))

    assert names(Round) == "round audited outcome p_audit workers"
    assert names(ChosenWorker) == "id replied cheated payoff responsiveness truthfulness p_cheat"
    assert names(Summary) == (
        "converged rounds_to_converge audits_to_converge wrong_before wrong_after "
        "unanswered_after audits wrong unanswered cost"
    )
    history = Simulation(Scenario.load("s3")).run(7)
    assert isinstance(history, History)
    for name in ("round", "p_audit", "audited", "outcome", "cost"):
        assert getattr(history, name).shape == (7,)
    for name in ["workers", *names(ChosenWorker).split()[1:]]:
        assert getattr(history, name).shape == (7, 5)


def test_rules_keep_their_inputs():
    record = "audited correct streak unbroken_streak missed recent_correct recent_caught"
    assert set(record.split()) <= set(TrackRecord._fields)
    assert {"epsilon", "streak_threshold", "forgetting"} <= set(RuleSettings._fields)
