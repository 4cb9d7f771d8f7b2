"""Likely slips in a notebook get a message that says what to give instead."""

import numpy as np
import pytest

from simcore import InputError, Scenario, Simulation, advise, load_rules, run_batch
from simcore.logs import EXAMPLE, read_log

S3 = Scenario.preset("s3")


def results():
    return run_batch(S3, 5, {"master.reputation": ["linear", "boinc"]})


def with_event(**event):
    return S3.with_settings({"events": [{"round": 2} | event]})


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda: Simulation("s3"), "use Scenario.load"),
        (lambda: advise("s3", 0.1), "use Scenario.load"),
        (lambda: run_batch("s3", 2), "use Scenario.load"),
        (lambda: Scenario.load("https://example.org/?preset=s3"), "scenario_from_link"),
        (lambda: Scenario.parse("[]", "list.json"), "list.json holds"),
        (lambda: results().estimate("linear", "cost"), "give 0 for Linear, 1 for BOINC"),
        (lambda: results().difference(0, 2, "cost"), "give 0 for Linear, 1 for BOINC"),
        (lambda: with_event(set={"type": "malicious"}), "is a worker's key; add workers"),
        (lambda: with_event(workers=[0], set={"reward": 2}), "is the master's key"),
    ],
)
def test_a_slip_is_named(slip, message):
    with pytest.raises(InputError, match=message):
        slip()


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_rule_file_in_another_encoding(tmp_path, encoding):
    (tmp_path / "rule.py").write_text("name = 'é'", encoding=encoding)
    with pytest.raises(InputError, match="save it as UTF-8"):
        load_rules(tmp_path / "rule.py")


def test_paths_and_arrays_are_taken_as_meant():
    assert read_log(str(EXAMPLE)).counts().startswith("12 workers, 150 tasks")
    changed = S3.with_settings({"workers.0.availability": np.array([0.2, 0.8])})
    assert changed.workers[0].availability == (0.2, 0.8)


@pytest.mark.parametrize("total", ["audits", "wrong", "unanswered"])
def test_every_total_has_statistics(total):
    batch = run_batch(Scenario.preset("s5"), 5)
    assert batch.estimate(0, total).mean == pytest.approx(np.mean([row[total] for row in batch]))
