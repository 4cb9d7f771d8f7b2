"""Defaults, round trips, and a clear message for every kind of bad value."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore import InputError, Scenario, Simulation
from simcore.scenario import Group, Master
from simcore.scenario.cautions import cautions
from simcore.scenario.keys import flatten, parse_setting, spell
from simcore.scenario.parameter import Number
from tests.engine.scenarios import group, pool, scenarios

S3 = Scenario.preset("s3")
NUMBERS = {
    prefix + key: parameter
    for prefix, table in (("", Scenario), ("master.", Master), ("workers.0.", Group))
    for key, parameter in table.parameters().items()
    if isinstance(parameter, Number) and key != "version"
}


def refusal(changes):
    with pytest.raises(InputError) as caught:
        S3.with_settings(changes)
    return str(caught.value)


def test_the_defaults_are_the_papers():
    scenario = Scenario.parse('[[workers]]\ntype = "rational"\ncount = 5')
    assert (scenario.version, scenario.name, scenario.seed, scenario.rounds) == (1, "", 1, 500)
    master = "paper linear reputation 5 0.5 0.01 0.1 0.5 0.5 10 0.9 1 0 20 25 0 0 3 100 0.1"
    master += " 0.1 1000 0.999 0.96 0.2 0.05 4"
    assert [spell(value) for key, value in scenario.master if key != "risk"] == master.split()
    first = "rational 1 1  0.5 0.1 0.1 0.1 10 0 20 true 1 1 0 0 0 1 1 0 false 1 0"
    assert [spell(value) for _, value in Group(type="rational")] == first.split(" ")


@settings(max_examples=60)
@given(scenarios() | scenarios(logged=True))
def test_a_scenario_survives_toml_json_and_typing(scenario):
    assert Scenario.parse(scenario.to_toml()) == scenario
    assert Scenario.parse(scenario.to_json()) == scenario
    values = flatten(scenario.to_dict())
    typed = {key: spell(value) for key, value in values if key.startswith(("master", "workers"))}
    assert scenario.with_settings(typed) == scenario


@pytest.mark.parametrize("name", ["run.toml", "run.JSON"])
def test_save_and_load(tmp_path, name):
    scenario = S3.with_settings({"name": 'τ, "quoted" \\ and 日本語'})
    scenario.save(tmp_path / name)
    assert Scenario.load(tmp_path / name) == scenario


@pytest.mark.parametrize("key", NUMBERS)
def test_a_bad_number_names_its_key_and_what_is_allowed(key):
    number = NUMBERS[key]
    for value in (number.low - 1, number.high + 1, math.nan, math.inf, "nan", "", True, None, {}):
        message = refusal({key: value})
        assert message.startswith(f"{key}: {value!r} is not allowed")
        assert number.allowed in message


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"master.tolerence": 1}, "master.tolerence: unknown key. Did you mean 'tolerance'?"),
        ({"sead": 1}, "sead: unknown key. Did you mean 'seed'?"),
        ({"workers.0.type": "malicous"}, "Did you mean 'malicious'?"),
        ({"master.reputation": "boink"}, "Did you mean 'boinc'?"),
        ({"master.select": 10}, "master.select: 10 is more than the pool has; give 1 to 9."),
        ({"master.select": 2.5}, "master.select: 2.5 is not allowed; give a whole number"),
        ({"master.epsilon": 1}, "above 0 and below 1"),
        ({"master.p_audit": 0}, "master.p_audit: 0.0 is below p_audit_min"),
        ({"workers": []}, "workers: the pool is empty"),
        ({"workers": [{"count": 9}]}, "workers.0.type: is required."),
        ({"workers": "many"}, "workers: 'many' is not allowed; give a list."),
        ({"workers.1.count": 5_000_000}, "the limit is 5,000,000"),
        ({"workers.2.count": 1}, "workers has no entry '2'; its entries are 0 to 1."),
        ({"workers.0.availability": [0.9, 0.1]}, "the wrong way round"),
        ({"workers.0.availability": [0.1, 2]}, "workers.0.availability: 2 is not allowed"),
        ({"workers.0.type": "recorded"}, "needs an answer log"),
        ({"master.reward": "1,000"}, "could be 1000 or 1.000"),
        ({"seed.low": 1}, "seed has no keys to set"),
        ({"version": 2, "future": 1}, "version: 2 is a newer format"),
    ],
)
def test_a_bad_setting_is_explained(changes, expected):
    assert expected in refusal(changes)


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        ({"round": 0}, "events.0.round: 0 is not allowed"),
        ({"round": 501}, "events.0.round: 501 is after the last round; give 1 to 500."),
        ({"workers": [9]}, "events.0.workers: there is no worker 9; give 0 to 8."),
        ({"workers": [-1]}, "events.0.workers.0: -1 is not allowed"),
        ({"workers": []}, "events.0.workers: is empty"),
        ({"set": {}}, "events.0.set: {} is not allowed"),
        ({"set": {"count": 2}}, "events.0.set.count: holds for the whole run"),
        ({"set": {"availability": 2}}, "events.0.set.availability: 2 is not allowed"),
        ({"workers": None}, "events.0.set.type: is a worker's key"),
        ({"workers": None, "set": {"select": 10}}, "events.0.set.select: 10 is more than"),
        ({"workers": None, "set": {"p_audit": 0}}, "events.0.set.p_audit: 0.0 is below"),
    ],
)
def test_a_bad_event_is_named(event, expected):
    good = {"round": 5, "workers": [0], "set": {"type": "malicious"}}
    assert expected in refusal({"events": [good | event]})


@pytest.mark.parametrize(
    ("tasks", "expected"),
    [
        ([], "log.tasks: is empty"),
        (["0 0:0", "yes"], "log.tasks.1: 'yes' is not allowed"),
        (["0 0:2"], "log.tasks.0: names a label that is not listed"),
        (["0 1:0 1:1"], "log.tasks.0: has two answers from worker 1"),
        (["0 9:0"], "the log has answers from worker 9"),
    ],
)
def test_a_bad_log_is_named(tasks, expected):
    assert expected in refusal({"log": {"labels": ["a", "b"], "tasks": tasks}})


@pytest.mark.parametrize(
    ("typed", "key", "value"),
    [
        ("Master.P-Audit = 0,25", "master.p_audit", 0.25),
        ("rounds=10,000", "rounds", 10_000),
        ("rounds=1e3", "rounds", 1000),
        ("master.reputation=' BOINC strict'", "master.reputation", "boinc-strict"),
        ("workers.01.availability=0.2 to 0.8", "workers.1.availability", [0.2, 0.8]),
        ("workers.0.aspiration=−1", "workers.0.aspiration", -1),
        ("seed=9007199254740991", "seed", 2**53 - 1),
    ],
)
def test_values_are_read_as_people_type_them(typed, key, value):
    scenario = S3.with_settings(dict([parse_setting(typed)]))
    assert dict(flatten(scenario.to_dict()))[key] == value


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner),
    max_leaves=4,
)
WITH_AN_EVENT = S3.with_settings({"events": [{"round": 2, "workers": [1], "set": {"p_cheat": 1}}]})
KEYS = [key for key, _ in flatten(WITH_AN_EVENT.to_dict())]
KEYS += ["master", "workers", "workers.0", "events", "events.0", "events.0.set", "log", "log.tasks"]
KNOCK_ONS = {
    "rounds": r"events\.0\.round: 2 is after",
    "workers": r"events\.0\.workers: there is no worker 1|master\.select: 5 is more than the pool",
}


@settings(max_examples=400)
@given(st.sampled_from(KEYS), ANYTHING)
def test_any_value_at_any_key_runs_or_is_refused_in_words(key, value):
    try:
        scenario = WITH_AN_EVENT.with_settings({key: value})
    except InputError as error:
        for blamed, message in error.problems:
            # A sound value can leave the event, or the master's team, outside the run.
            knock_on = KNOCK_ONS.get(key.partition(".")[0])
            is_knock_on = knock_on and re.match(knock_on, f"{blamed}: {message}")
            assert blamed.partition(".")[0] == key.partition(".")[0] or is_knock_on
    else:
        assert len(Simulation(scenario).run(3)) == 3


def test_low_pay_is_allowed_with_a_caution():
    workers = group("altruistic", aspiration=5), group("rational", 4)
    assert cautions(pool(*workers, reward=0.2)) == []
    (caution,) = cautions(pool(*workers, events=[{"round": 9, "set": {"reward": 0.15}}]))
    assert str(caution).startswith("workers.1.aspiration: from round 9, reward − task cost is 0.05")


def test_repeating_a_logs_tasks_is_allowed_with_a_caution():
    log = {"labels": ["a"], "tasks": ["0 0:0"] * 3}
    assert cautions(pool(group("recorded", 5), log=log, rounds=3)) == []
    assert "tasks repeat" in str(cautions(pool(group("recorded", 5), log=log, rounds=4))[0])
