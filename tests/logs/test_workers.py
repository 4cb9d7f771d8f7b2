"""The table of a log's workers."""

import csv
import io
from dataclasses import replace

import pytest
from scipy.stats import binomtest

from simcore.logs import replay_scenario
from simcore.logs.report import Workers
from tests.logs.tables import HEADER, read

RECORDS = {"good": "aaaab", "mute": "--", "once": "b", "=1+1": "aa-", "bad": "bbb", "half": "abab"}


@pytest.fixture(scope="module")
def log():
    rows = [
        [worker, f"t{task}", answer.strip("-"), "a"]
        for worker, answers in RECORDS.items()
        for task, answer in enumerate(answers)
    ]
    return read([HEADER, *rows])


def test_the_worst_come_first_and_those_without_answers_last(log):
    workers = Workers(log).worst()
    assert [(one.id, one.answers, one.blanks, one.accuracy) for one in workers] == [
        ("bad", 3, 0, 0),
        ("once", 1, 0, 0),
        ("half", 4, 0, 0.5),
        ("good", 5, 0, 0.8),
        ("=1+1", 2, 1, 1),
        ("mute", 0, 2, None),
    ]
    ids = replay_scenario(log, keep_ids=True).log.worker_ids
    assert [ids[one.number] for one in workers] == [one.id for one in workers]


def test_the_interval_is_wilsons(log):
    for one in Workers(log).worst(5):
        expected = binomtest(one.correct, one.answers).proportion_ci(method="wilson")
        assert (one.low, one.high) == pytest.approx(tuple(expected), abs=1e-12)


def test_a_cut_table_says_so(log):
    workers = Workers(log)
    assert workers.table(1)[1] == [["bad", "0.0", "0.0 to 56.1", "3", "0", "4"]]
    assert workers.table()[1][-1] == ["mute", "–", "–", "0", "2", "1"]
    assert "only the first 2 of 6 workers" in workers.note(2)
    assert "only the first" not in workers.note(6)
    assert workers.note().endswith("Worker “bad” gave the most wrong answers: 3 of its 3.")


def test_the_csv_has_everyone_and_runs_no_formula(log, tmp_path):
    text = Workers(log).to_csv(tmp_path / "workers.csv")
    assert (tmp_path / "workers.csv").read_text(encoding="utf-8") == text
    lines = text.splitlines()
    assert lines[0] == "worker,number,answers,blanks,correct,accuracy,accuracy_low,accuracy_high"
    assert lines[-2:] == ["'=1+1,3,2,1,2,1,0.34238,1", "mute,1,0,2,0,,,"]
    assert len(lines) == 1 + len(RECORDS)


def test_against_a_consensus_the_columns_say_agreement(log):
    row = next(csv.DictReader(io.StringIO(Workers(replace(log, consensus=True)).to_csv())))
    assert list(row)[4:6] == ["agree_with_consensus", "agreement_with_consensus"]
