"""How a user's rule gets in, and what is said when it is broken."""

import os
import subprocess
import sys

import pytest

from simcore import InputError, Scenario, Simulation, load_rules, rule
from simcore.engine.machine import engine_version
from simcore.reputation import available_rules
from tests.engine.scenarios import group, pool

IN_A_NEW_PROCESS = "from simcore.reputation import available_rules; print(*available_rules())"


def rule_file(folder, body, name="mine"):
    file = folder / f"{name}.py"
    head = "from simcore import rule\nfrom simcore.reputation import Ratio\n"
    file.write_text(f"{head}@rule({name!r})\ndef mine(worker, master):\n    {body}\n")
    return file


def rules_of_a_new_process(**environment):
    command = [sys.executable, "-c", IN_A_NEW_PROCESS]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_rules_named_in_the_environment(tmp_path):
    files = [str(rule_file(tmp_path, "return 1", name)) for name in ("one", "other")]
    found = rules_of_a_new_process(TRUSTPOOL_RULES=os.pathsep.join(files)).stdout.split()
    assert found[-2:] == ["one", "other"]


def test_an_installed_rule(tmp_path):
    rule_file(tmp_path, "return 1", "installed")
    package = tmp_path / "installed-1.0.dist-info"
    package.mkdir()
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: installed\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text("[trustpool.reputation]\ninstalled = installed\n")
    assert "installed" in rules_of_a_new_process(PYTHONPATH=str(tmp_path)).stdout.split()
    (tmp_path / "installed.py").write_text("1 / 0")
    broken = rules_of_a_new_process(PYTHONPATH=str(tmp_path)).stderr
    assert "cannot load the installed rule 'installed': division by zero" in broken


def test_a_scenario_cannot_load_a_rule(tmp_path):
    file = rule_file(tmp_path, "return 1")
    for name in ("mine", str(file)):
        with pytest.raises(
            InputError, match=r"master\.reputation: .* not loaded here.*--rule FILE"
        ):
            Scenario.preset("s1").with_settings({"master.reputation": name})
    assert "mine" not in available_rules()


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return float('nan')", "returned nan by round 0"),
        ("return 1.5 if worker.audited == 3 else 1.0", "returned 1.5 by round 3 of seed 1"),
        ("return 1 - worker.audited, 2", "returned -0.5 by round 2"),
        ("return 1, worker.audited", "returned inf"),
        ("return Ratio(1, 1, -1)", "returned nan"),
        ("raise ValueError('no')\n    return 1", "raised an error in line .*ValueError: no"),
        ("return worker.corect", "raised an error in line .*corect"),
        ("return open('x').read()", "raised an error in line .*FileNotFoundError"),
        ("return 'high'", "ended without a `return`, or returned something that is not a number"),
    ],
)
def test_a_broken_rule_is_named(tmp_path, body, message):
    load_rules(rule_file(tmp_path, body))
    with pytest.raises(InputError, match=f"the reputation rule 'mine' ({message})"):
        Simulation(pool(group("altruistic", 5), reputation="mine", p_audit=1, p_audit_min=1)).run()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "cannot load the rule file"),
        ("def broken(:", "cannot load the rule file .*line 1"),
        ("x = 1", "defines no rule"),
        ("from simcore import rule\nrule('linear')(lambda w, m: 1)", "already a reputation rule"),
        ("from simcore import rule\nrule('My Rule')", "lower-case letters"),
        ("from simcore import rule\nrule('a', formula='{lies}')", "may only name audited"),
    ],
)
def test_a_broken_file_is_named(tmp_path, source, message):
    file = tmp_path / "mine.py"
    if source:
        file.write_text(source)
    with pytest.raises(InputError, match=message):
        load_rules(file)


def test_editing_a_rule_changes_the_key_of_cached_results():
    versions = {engine_version()}
    for function in (lambda worker, master: 0.25, lambda worker, master: 0.75):
        rule("edited")(function)
        versions.add(engine_version())
    assert len(versions) == 3
