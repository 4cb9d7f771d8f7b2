"""The cartel against a plain version, and against a trial that was written in C++."""

import numpy as np
import pytest

from simcore import InputError, Scenario, Simulation, behaviour, run_batch
from simcore.experiments.batch import play
from simcore.experiments.entrants import every_entrant
from simcore.explain import explain_round, explain_worker
from simcore.workers import HONEST, LIE, Key
from tests.engine.scenarios import group, pool
from tests.engine.test_against_the_paper import assert_agrees
from tests.masters.plain import PlainRun

PLANS = [
    {"earn": 3, "allies": 2, "rejoins": True},
    {"boldness": 0.6, "lie_low": 4, "start": 9},
    {"earn": 1, "most_liars": 1, "lie_low": 1, "rejoins": True},
    {"allies": 3, "most_liars": 2, "boldness": 0.9},
]
# The percentage of tasks that failed in that trial, with 24 honest workers and 6 members.
MASTERS = "paper:linear paper:exponential paper:boinc majority lead boinc-adaptive iexec gold"
TRIAL = [
    ({}, [0.05, 0.05, 0.3, 5.7, 1.0, 10.6, 0.0, 0.2, 0.7]),
    ({"lie_low": 5, "rejoins": True}, [58, 59, 0.2, 1.3, 0.3, 5.3, 0.0, 0.5, 0.7]),
    ({"earn": 10, "rejoins": True}, [4.3, 4.3, 0.2, 0.0, 0.0, 3.2, 0.0, 0.0, 2.2]),
]


@pytest.mark.parametrize("mechanism", ["paper", "majority", "boinc-adaptive", "gold", "sprt"])
def test_it_plays_every_round_as_the_plain_version_does(mechanism):
    """That is `Cartel` in `tests/engine/literal.py`, which any scenario is also played against."""
    for seed, keys in enumerate(PLANS):
        members = group("cartel", 5, availability=0.8, **keys)
        honest = group("altruistic", 6, availability=0.7)
        scenario = pool(honest, members, mechanism=mechanism, seed=seed, rounds=80)
        assert_agrees(scenario, PlainRun)
    assert Simulation(scenario.with_settings({"workers.1.allies": 1})).run().cheated.any()


@pytest.mark.parametrize(("keys", "percentages"), TRIAL)
def test_it_meets_the_trial(keys, percentages):
    changes = {"workers.0.count": 24, "workers.1.count": 6, "workers.1.rejoins": False}
    changes |= {f"workers.1.{key}": value for key, value in keys.items()}
    scenario, entrants = Scenario.preset("cartel").with_settings(changes), every_entrant()
    names = [*MASTERS.split(), "confidence"]
    rows = play([entrants[name].playing(scenario) for name in names], range(150))
    for name, row, wanted in zip(names, rows, percentages, strict=True):
        failed = (row["wrong"] + row["unanswered"]) / 10
        # The trial's figures are rounded, and good to about a tenth of themselves.
        room = 0.05 + wanted / 10 + 2 * failed.std() / np.sqrt(len(failed))
        assert failed.mean() == pytest.approx(wanted, abs=room), name


def test_with_its_defaults_it_is_malicious():
    for master in ("paper", "iexec", "sprt"):
        runs = [
            list(run_batch(pool(group("faulty", 6), group(kind, 3), mechanism=master), 3))
            for kind in ("cartel", "malicious")
        ]
        assert runs[0] == runs[1]


def test_why_and_the_inspector_say_what_it_is_doing():
    keys = {"start": 3, "earn": 4, "lie_low": 200}
    scenario = pool(group("altruistic", 3), group("cartel", 2, **keys), rounds=20)
    said = [str(explain_round(scenario, number)) for number in (2, 4, 5, 6)]
    phrases = "waiting for round 3", "earning trust, 3 of 4", "ready to lie", "until round 205"
    assert all(phrase in text for phrase, text in zip(phrases, said, strict=True))
    assert "lying low until round 205" in str(explain_worker(scenario, 9, 4))
    assert "counted in" not in "".join(said).lower()


@pytest.mark.parametrize(
    ("key", "value"),
    [("boldness", 1.5), ("allies", 0), ("earn", 2.5), ("start", 0), ("rejoins", "maybe")],
)
def test_a_key_out_of_range_is_named(key, value):
    with pytest.raises(InputError, match=rf"workers.1.{key}: .* is not allowed; give"):
        Scenario.preset("cartel").with_settings({f"workers.1.{key}": value})


def test_a_switch_reads_as_people_write_it_and_is_saved_as_one():
    wanted = Scenario.preset("cartel")
    for typed in ("TRUE", " yes", 1):
        assert wanted.with_settings({"workers.1.rejoins": typed}) == wanted
    assert "rejoins = true" in wanted.to_toml() and '"rejoins": true' in wanted.to_json()


def test_a_users_behaviour_keeps_the_names_that_it_had():
    @behaviour("late", keys=[Key("start", 0.5, high=1), Key("boldness", 7, high=9)])
    def late(turn, me, group, settings):
        return LIE if turn.round > settings.boldness + 10 * settings.start else HONEST

    both = pool(group("late", 1, start=0.2), group("cartel", 1, start=4), select=2, rounds=12)
    lied = Simulation(both).run().cheated
    assert (lied.argmax(axis=0) + 1).tolist() == [10, 4]
    with pytest.raises(InputError, match="boldness"):
        both.with_settings({"workers.1.boldness": 5})

    @behaviour("cartel")
    def cartel(turn, me, group, settings):
        return HONEST

    assert not Simulation(pool(group("cartel", 5), rounds=5)).run().cheated.any()
