"""A behaviour is told the truth, and only what a worker could know."""

import numpy as np
import pytest

from simcore import InputError, Simulation, behaviour
from simcore.engine.behaviours.turn import OpenResult, OpenTurn
from simcore.engine.linking import forcing
from simcore.masters import find_master
from simcore.scenario import Group
from simcore.workers import HONEST, Kept, Key, Result, Turn
from tests.engine.scenarios import group, pool

GROUPS = range(4), range(4, 7)


def public(kind):
    return {name for name in dir(kind) if not name.startswith("_")}


def test_it_has_only_the_documented_members():
    assert (public(OpenTurn), public(OpenResult)) == (public(Turn), public(Result))


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("mechanism", ["paper", "gold"])
def test_every_member_is_as_the_round_went(mechanism, compiled):
    workers = group("witness", 4), group("witness", 3), group("altruistic", 2)
    scenario = pool(*workers, mechanism=mechanism, penalty=2, reward=3, p_audit_min=0.3)
    has_team, flags = find_master(mechanism).has_team, set()
    with forcing(compiled):
        simulation = Simulation(scenario)
        for number in range(1, 300):
            rank, history = simulation.pool().rank, simulation.run(1)
            own, team = simulation.pool().own, [one for one in history.workers[0] if one >= 0]
            order = sorted(team, key=lambda one: -rank[one]) if has_team else team
            for members in GROUPS:
                allies = [one for one in order if one in members]
                assert own["allies"][allies].tolist() == [*range(1, len(allies) + 1)]
                chosen = [len(allies)] * len(allies) if has_team else own["allies"][allies]
                assert np.array_equal(own["chosen"][allies], chosen)
                assert set(own["seen_in"][allies]) <= {number}
                assert len(set(own["shared"][allies])) <= 1
            for place, one in enumerate(team):
                if one < 7 and (answer := history.answer[0, place]) >= 0:
                    told = answer > 0, answer == history.accepted[0], history.audited[0]
                    bits = np.dot([*told, history.banned[0, place]], [1, 2, 4, 8])
                    assert (own["pay"][one], own["flags"][one]) == (history.payoff[0, place], bits)
                    flags.add(bits)
    assert flags >= ({1, 2, 3, 5, 6} if has_team else {1, 2, 6, 13})


def test_each_draw_is_its_own_and_has_its_chance():
    history = Simulation(pool(group("witness", 5), rounds=2000)).run()
    assert 1 - history.replied.mean() == pytest.approx(0.2, abs=0.015)
    assert history.cheated.sum() / history.replied.sum() == pytest.approx(0.3, abs=0.02)


def test_a_gang_shares_its_memory_and_comes_back_as_strangers():
    workers = group("gang", 2, pause=3), group("gang"), group("altruistic", 2)
    simulation = Simulation(pool(*workers, p_audit=1, p_audit_min=1))
    history, after = simulation.run(9), simulation.pool()
    assert history.round[history.cheated.any(axis=1)].tolist() == [1, 5, 9]
    assert after.own["failures"][:3].sum() == 3
    assert after.of_group["quiet_until"][:3].tolist() == [12, 12, 0]
    assert np.isnan(after.own["failures"][3:]).all()
    liar = history.workers[-1][history.cheated[-1]][0]
    assert (after.records["selected"][liar], after.reputation[liar]) == (0, 1)


def test_coming_back_lifts_a_ban():
    scenario = pool(group("gang", 3, pause=0), group("altruistic", 3), mechanism="gold")
    simulation = Simulation(scenario.with_settings({"master.gold_rate": 1}))
    simulation.advance()
    assert simulation.pool().own["failures"][:3].min() > 5
    assert not simulation.pool().banned.any()


def test_an_event_changes_a_key_and_keeps_the_numbers():
    event = {"round": 3, "workers": [0, 1], "set": {"pause": 50}}
    scenario = pool(group("gang", 2, pause=1), select=2, p_audit=1, p_audit_min=1, events=[event])
    simulation = Simulation(scenario)
    history = simulation.run(60)
    assert history.round[history.cheated.any(axis=1)].tolist() == [1, 3, 54]
    assert simulation.pool().own["failures"].sum() == 3


def test_its_keys_are_checked_and_stay_out_of_other_groups():
    with pytest.raises(InputError, match=r"workers\.0\.pause: 2\.5 .* a whole number from 0"):
        pool(group("gang", 9, pause=2.5))
    with pytest.raises(InputError, match="Did you mean 'pause'"):
        pool(group("gang", 9, pauze=2))
    with pytest.raises(InputError, match=r"workers\.0\.type: .*Did you mean 'gang'"):
        pool(group("gangs", 9, its_key=2))
    assert "pause" not in pool(group("rational", 9)).to_toml()


def honest(turn, me, group, settings):
    return HONEST


@pytest.mark.parametrize(
    ("name", "declared", "message"),
    [
        ("sleeper", {}, "already a type"),
        ("rational", {}, "already a type"),
        ("My Gang", {}, "lower-case letters"),
        ("mine", {"keys": [Key("pause", 6)]}, "already means something else"),
        ("mine", {"keys": [Key("p_cheat", 0.5)]}, "list it in `shares`"),
        ("mine", {"shares": ["count"]}, "can share only"),
        ("mine", {"group_keeps": [Kept(f"a{k}") for k in range(9)]}, "the limit is 8"),
        ("mine", {"group_keeps": [Kept("a")], "alone": True}, "cannot both"),
        ("mine", {"learn": "slowly"}, "must give functions"),
        ("mine", {"colour": "red;x"}, "needs a colour"),
    ],
)
def test_a_bad_declaration_is_refused(name, declared, message):
    with pytest.raises(InputError, match=message):
        behaviour(name, **declared)(honest)


def test_no_key_of_a_group_can_be_declared_again():
    for key in Group.model_fields:
        with pytest.raises(InputError, match="already means something else"):
            behaviour("mine", keys=[Key(key, 1)])(honest)
