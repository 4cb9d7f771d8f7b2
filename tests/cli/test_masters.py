"""The commands, under rival masters."""

import csv
import io
import json
import os
import shlex

import pytest

from app.cli import main
from app.links import View, read_view, scenario_from_link, write_view
from app.links.experiments import read_experiment
from simcore import Scenario, Simulation
from simcore.logs.comparison import compare_with_majority
from simcore.masters import BUILT_IN
from tests.experiments.users_masters import loaded

UNDER = "--set master.mechanism="


def streams(capsys, line, status=0):
    with pytest.raises(SystemExit) as stop:
        main(shlex.split(line))
    out, err = capsys.readouterr()
    assert stop.value.code == status, err
    return out, [one for one in err.splitlines() if not one.startswith("Compiling")]


def flowed(capsys, line):
    return " ".join(streams(capsys, line)[0].split())


@pytest.mark.parametrize("name", BUILT_IN[1:])
def test_a_run_says_only_what_holds_of_its_master(capsys, name):
    scenario = Scenario.preset("s3").with_settings({"master.mechanism": name})
    text = flowed(capsys, f"run s3 {UNDER}{name}")
    assert f"master {name} (" in text
    assert f"Replies {Simulation(scenario).advance().replies:,} " in text
    assert ("Audits" in text) == scenario.master.kind.audits
    for word in ("reputation", "converge", "floor", "audit probability", "Eventual", "Theorem"):
        assert word not in text


def test_a_handover_is_told_and_never_split_at_convergence(capsys, tmp_path):
    events = [{"round": 400, "set": {"mechanism": "lead"}}]
    Scenario.preset("s3").with_settings({"events": events}).save(tmp_path / "swap.json")
    text = flowed(capsys, f"run {shlex.quote(str(tmp_path / 'swap.json'))}")
    assert "The master changed to lead in round 400." in text
    assert "convergence" not in text


def test_the_csv_has_every_round_even_once_all_are_banned(capsys):
    line = f"run s3 {UNDER}gold --set workers.0.type=malicious --set master.gold_rate=1 --rounds 99"
    rows = list(csv.reader(io.StringIO(streams(capsys, f"{line} --format csv")[0])))
    assert rows[0][-3:] == ["p_cheat", "standing", "banned"]
    assert {len(row) for row in rows} == {13}
    assert {int(row[0]) for row in rows[1:]} == set(range(1, 100))
    assert ([row[-1] for row in rows].count("true"), rows[-1][4]) == (9, "")


def test_a_batch_of_masters_compares_whole_runs(capsys):
    line = "batch s3 --runs 5 --vary master.mechanism=paper,lead --set master.lead=2"
    table, warnings = streams(capsys, line)
    assert warnings == []
    assert "converge" not in table
    assert "never audits" in table
    report = json.loads(streams(capsys, f"{line} --format json")[0])
    compared = [one["measure"] for one in report["differences"]]
    assert compared == ["cost", "wrong", "unanswered", "replies"]
    assert report["statistics"][1]["rounds_to_converge"]["mean"] is None


def test_an_ignored_key_is_warned_of_once_unless_another_lane_or_setting_reads_it(capsys):
    [warning] = streams(capsys, f"batch s3 --runs 1 {UNDER}lead --vary master.select=1,2,3")[1]
    assert warning.startswith("Warning: master.select: the master 'lead' ignores")
    for link in (
        "compare?preset=s3&master.p_audit=1&lane2.master.mechanism=lead",
        "experiments?preset=s3&master.lead=2&vary=master.mechanism=paper,lead",
        "experiments?view=arena&master.lead=2",
    ):
        assert streams(capsys, f"link 'http://127.0.0.1/{link}'")[1] == []


def test_a_link_to_the_built_in_arena_stays_whole_and_is_no_run(capsys):
    link = "http://127.0.0.1/experiments?view=arena"
    assert read_experiment(streams(capsys, f"link {link}")[0].strip()) == read_experiment(link)
    for command in ("run", "batch", "advise"):
        assert "give it to `trustpool arena`" in streams(capsys, f"{command} {link}", 2)[1][0]


def test_a_link_keeps_the_masters_keys_and_the_workers(capsys):
    changes = {"master.mechanism": "iexec", "master.trust": 10**12, "workers.1.colludes": False}
    line = " ".join(f"--set {key}={value}" for key, value in changes.items())
    scenario = scenario_from_link(streams(capsys, f"link s3 {line}")[0].strip())
    assert scenario == Scenario.preset("s3").with_settings(changes)
    unnamed = scenario.with_settings({"name": "", "workers.0.spell": 7})
    back = unnamed.with_settings({"master.trust": 100, "workers.1.colludes": True})
    for view in (View((unnamed, back)), View((back, scenario))):
        assert read_view(write_view(view)) == view


def test_the_advisors_line_plays_the_setting_that_it_chose(capsys):
    given = f"faulty --rounds 30 {UNDER}majority"
    text = streams(capsys, f"advise {given} --max-wrong 0.15")[0]
    assert "It varies “Workers chosen”." in " ".join(text.split())
    [line] = [one for one in text.splitlines() if one.startswith("--set")]
    report = json.loads(streams(capsys, f"advise {given} --max-wrong 0.15 --format json")[0])
    run, warnings = streams(capsys, f"run faulty {line} --format json")
    assert (json.loads(run)["scenario"]["master"], warnings) == (report["recommendation"], [])


@pytest.mark.parametrize("name", BUILT_IN[1:])
def test_an_import_is_written_under_a_rival_and_still_reports_every_master(capsys, tmp_path, name):
    file = tmp_path / "replay.toml"
    text = flowed(capsys, f"import example --out {shlex.quote(str(file))} --runs 2 {UNDER}{name}")
    scenario = Scenario.load(file)
    assert scenario.master.mechanism == name
    assert all(row in text for row in ("Paper (Linear)", "Gold questions", "Dawid-Skene"))
    (verdict,) = compare_with_majority({"Replay": scenario}, runs=2).verdicts
    assert verdict.startswith(f"Replay: “{scenario.master.kind.title}” ")


def test_a_users_faulty_master_stops_each_command_by_name(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "environ", dict(os.environ))
    with loaded(tmp_path, result="7") as name:
        for command in ("run s3", "batch s3", "advise s3 --max-wrong 0.1"):
            [error] = streams(capsys, f"{command} {UNDER}{name}", 2)[1]
            assert "the master 'first-few' accepted answer 7, which nobody sent" in error
