"""A run is a pure function of its scenario, however it is cut up."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore import InputError, Scenario, Simulation, Summary
from tests.engine.scenarios import group, many_runs, pool, scenarios

ANY = scenarios() | scenarios(logged=True)
WAYS = st.sampled_from(["run", "step", "stream", "advance", "peek"])


@settings(max_examples=80)
@given(ANY, st.lists(st.tuples(WAYS, st.integers(0, 9)), max_size=8))
def test_any_way_of_cutting_a_run_gives_the_same_rounds(scenario, cuts):
    whole = Simulation(scenario).run()
    simulation, seen = Simulation(scenario), []
    for way, wanted in cuts:
        length = min(wanted, scenario.rounds - simulation.round)
        if way == "run":
            seen += simulation.run(length)
        elif way == "step":
            seen += [simulation.step() for _ in range(length)]
        elif way == "stream":
            seen += [played for history in simulation.stream(length) for played in history]
        elif way == "advance":
            simulation.advance(length)
        else:
            simulation.begin_round()
    seen += simulation.run()
    assert seen == [whole[played.round - 1] for played in seen]
    assert simulation.summary == whole.summary


@settings(max_examples=60)
@given(ANY)
def test_a_run_in_a_batch_owes_nothing_to_the_run_before(scenario):
    for seed, row in enumerate(many_runs(scenario, 3), 1):
        alone = Simulation(scenario.with_settings({"seed": seed})).advance()
        assert Summary.from_row(row) == alone


@settings(max_examples=80)
@given(ANY.filter(lambda scenario: scenario.events))
def test_an_event_never_changes_the_past(scenario):
    *earlier, last = scenario.timeline()
    without = scenario.model_copy(update={"events": tuple(earlier)})
    past = last.round - 1
    assert list(Simulation(scenario).run())[:past] == list(Simulation(without).run())[:past]


def test_an_event_takes_effect_as_its_round_begins():
    events = [{"round": 20, "workers": [0, 3], "set": {"type": "malicious"}}]
    cheated = Simulation(pool(group("altruistic", 5), events=events)).run().cheated
    assert not cheated[:19].any()
    assert (cheated[19:] == [True, False, False, True, False]).all()


def test_an_event_that_changes_nothing_changes_nothing():
    scenario = Scenario.preset("s5")
    events = [
        {"round": 30, "set": {"reward": 1}},
        {"round": 60, "workers": [1, 2], "set": {"availability": 0.5}},
    ]
    same = scenario.with_settings({"events": events})
    assert list(Simulation(same).run()) == list(Simulation(scenario).run())


def test_a_new_rule_judges_the_old_records():
    events = [{"round": 4, "set": {"reputation": "exponential"}}]
    simulation = Simulation(pool(group("malicious", 5), events=events, p_audit=1))
    simulation.advance(3)
    assert set(simulation.pool().truthfulness) == {1 / 4}
    simulation.begin_round()
    assert set(simulation.pool().truthfulness) == {1 / 8}


def test_a_longer_run_begins_with_the_shorter_one():
    scenario = Scenario.preset("s6")
    simulation = Simulation(scenario)
    continued = [*simulation.run(), *simulation.run(100)]
    assert continued == list(Simulation(scenario.with_settings({"rounds": 600})).run())


def test_threads_do_not_disturb_each_other():
    scenario = Scenario.preset("paradox").with_settings({"rounds": 50_000})
    with ThreadPoolExecutor(4) as threads:
        summaries = list(threads.map(lambda _: Simulation(scenario).advance(), range(4)))
    assert summaries == [Simulation(scenario).advance()] * 4


def test_a_stream_comes_in_bounded_pieces():
    scenario = pool(group("altruistic", 1000), select=1000, rounds=250)
    pieces = list(Simulation(scenario).stream())
    assert [len(piece) for piece in pieces] == [100, 100, 50]
    assert np.array_equal(np.concatenate([piece.round for piece in pieces]), np.arange(1, 251))


@pytest.mark.parametrize("rounds", [-1, 2.5, "7", float("nan"), 10**9])
def test_an_impossible_number_of_rounds_is_refused(rounds):
    with pytest.raises(InputError, match=r"rounds: .* give a whole number from 0 to 100,000,000"):
        Simulation(Scenario.preset("s1")).run(rounds)


def test_a_history_too_large_for_memory_is_refused_at_once():
    with pytest.raises(InputError, match=r"stream\(\) or advance\(\)"):
        Simulation(Scenario.preset("s1")).run(50_000_000)
