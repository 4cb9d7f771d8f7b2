"""A batch of a plain list of settings."""

import pickle

import pytest

from simcore import InputError, Scenario, run_batch
from simcore.experiments.listed import parse_listed

POOL = Scenario.preset("faulty").with_settings({"rounds": 30})
MASTERS = {
    "Paper": {"master.select": 3},
    "=Gold, 10%": {"master.mechanism": "gold", "master.gold_rate": 0.1},
    "Lead": {"master.mechanism": "lead", "master.lead": 5},
    "Majority": {"master.mechanism": "majority"},
}


def test_four_masters_are_four_settings_that_each_play_as_they_would_alone():
    results = run_batch(POOL, 3, settings=[{"name": name} | keys for name, keys in MASTERS.items()])
    assert [one.label for one in results.settings] == list(MASTERS)
    for place, keys in enumerate(MASTERS.values()):
        alone = run_batch(POOL.with_settings(keys), 3)
        assert results.rows_of(place).tolist() == alone.rows_of(0).tolist()
    assert results.to_csv() == run_batch(POOL, 3, settings=MASTERS).to_csv()
    assert results.columns[:2] == ["setting", "seed"]
    assert '"\'=Gold, 10%",1,' in results.to_csv()
    assert pickle.loads(pickle.dumps(results.settings))[1].changes == MASTERS["=Gold, 10%"]


def test_each_is_played_under_what_is_varied_and_is_named_if_it_has_no_name():
    listed = [{}, {"master.mechanism": "lead", "master.lead": 5}]
    results = run_batch(POOL, 2, {"master.reward": [1, 2]}, settings=listed)
    assert [tuple(one.values.values()) for one in results.settings] == [
        (name, reward) for name in ("As given", "Vote to a lead (lead 5)") for reward in (1, 2)
    ]
    for view in ("distributions", "sweep", "heatmap"):
        assert "As given" in results.plot("cost", view).to_json()


def test_a_key_that_no_master_reads_gets_a_warning():
    with pytest.warns(UserWarning, match="master.lead"):
        run_batch(POOL, 1, settings=[{}, {"master.lead": 5}])


@pytest.mark.parametrize(
    ("text", "name", "changes"),
    [
        ("Few: master.select=3  master.penalty=1", "Few", {"select": "3", "penalty": "1"}),
        ("n=3: a: master.select=3,master.penalty=1", "n=3: a", {"select": "3", "penalty": "1"}),
        ("master.select=[1, 2] master.x=a:b", "", {"select": "[1, 2]", "x": "a:b"}),
        ("As it\nis:", "As it is", {}),
    ],
)
def test_a_typed_setting(text, name, changes):
    assert parse_listed(text) == (name, {f"master.{key}": one for key, one in changes.items()})


@pytest.mark.parametrize("text", ["", "Few", "Few master.select=3", "a: rounds=1 rounds=2"])
def test_a_badly_typed_setting_is_refused(text):
    with pytest.raises(InputError):
        parse_listed(text)


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ([], "is empty"),
        ("master.select=3", "give a list of dicts"),
        ({"master.select": 3}, "3 is no setting"),
        ([{"name": 5}], "is no name"),
        ([{"name": "A"}, {"name": "A", "rounds": 5}], "two are named 'A'"),
        ([{"events": []}], "name: is needed"),
        ([{"seed": 2}], "same for every setting"),
        ([{"master.reward": 2}], "both set and varied"),
        ([{"name": "A", "master.selct": 3}], r"select.*\(In the setting 'A'\.\)"),
        ([{}, {"master.select": 0}], "In setting number 2"),
        ([{}] * 5_001, "limit of 10,000"),
    ],
)
def test_a_bad_list_is_refused(settings, complaint):
    with pytest.raises(InputError, match=complaint):
        run_batch(POOL, 1, {"master.reward": [1, 2]}, settings=settings)
