"""A master's numbers that belong to no worker."""

from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from app.links import View, read_view, write_view
from app.player.overview import overview
from simcore import Simulation, load_rules
from simcore.explain import explain_round
from tests.classroom.players import Lecturer, through
from tests.engine.scenarios import group, pool
from tests.player.steps import visit

WORKERS = group("whitewasher"), group("altruistic", 8)


@pytest.fixture(autouse=True)
def wary():
    load_rules(Path(__file__).with_name("own_masters.py"))


def handing_over():
    events = [
        {"round": 20 * k, "set": {"mechanism": one}} for k, one in [(1, "gold"), (2, "own-wary")]
    ]
    return pool(*WORKERS, mechanism="own-wary", events=events, rounds=50)


def test_it_outlasts_any_worker_and_any_change_of_a_key():
    event = {"round": 100, "set": {"reward": 2}}
    history = Simulation(pool(*WORKERS, mechanism="own-wary", events=[event])).run()
    assert (history.cheated.any(axis=1) & history.audited).any()
    assert np.array_equal(history.memory["tasks"], history.round)
    assert 0.05 <= history.memory["rate"].min() < history.memory["rate"][1:].max() == 1


def test_it_begins_again_when_its_master_takes_over():
    tasks = Simulation(handing_over()).run().memory["tasks"]
    assert np.array_equal(tasks, [*range(1, 20), *[np.nan] * 20, *range(1, 12)], equal_nan=True)


def test_why_tells_how_it_changed():
    words = str(explain_round(pool(group("altruistic", 5), mechanism="own-wary"), 1))
    assert "It audits 100% of its tasks." in words
    assert "Audit rate went from 1 to 0.85" in words


def test_each_number_has_a_chart(page, site, axe):
    scenario = handing_over()
    charts = {
        one["title"]: one["figure"] for one in overview(View((scenario,)))["lanes"][0]["charts"]
    }
    line = charts["Tasks"]["data"][0]
    assert (line["y"][0], np.nanmax(np.array(line["y"], float))) == (0, 19)
    assert "Audit rate" in [
        one.text for one in Simulation(scenario).run().plot().layout.annotations
    ]
    visit(page, site + write_view(View((scenario,), round=50)))
    expect(page.get_by_test_id("chart-memory-own-wary-rate").locator("h2")).to_have_text(
        "Audit rate"
    )
    assert axe(page) == []


def test_a_class_carries_it_from_round_to_round(client):
    lecturer = Lecturer(through(client), phones=3, mechanism="own-wary").play(*["www"] * 12)
    lecturer.press("finish")
    replay = read_view(lecturer.ask("debrief")["replay"]).lanes[0]  # offered only if it repeats
    assert Simulation(replay).run().audited.sum() < 12
