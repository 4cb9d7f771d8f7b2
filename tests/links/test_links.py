import base64
import json
import zlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.links import LinkError, View, link_to, read_view, scenario_from_link, write_view
from app.links.packing import MAX_UNPACKED_BYTES
from simcore import InputError, Scenario
from tests.engine.fingerprint import fingerprint
from tests.engine.scenarios import scenarios

V1 = Path(__file__).parents[1] / "fixtures" / "v1"
S3 = Scenario.preset("s3")
CUSTOM = Scenario.load(V1 / "scenarios" / "events.json")


def test_a_preset_with_a_few_changes_is_readable():
    changed = S3.with_settings({"seed": 7, "master.reputation": "boinc", "workers.1.count": 90})
    assert link_to(changed, round=40) == (
        "/?v=1&preset=s3&seed=7&master.reputation=boinc&workers.1.count=90&round=40&end=1"
    )


def test_what_a_missing_answer_means_is_one_readable_setting():
    log = {"labels": ["a"], "tasks": ["0 0:0 1:-"]}
    silent = Scenario.from_dict({"workers": [{"type": "recorded", "count": 5}], "log": log})
    skipped = silent.with_settings({"log.missing": "skipped"})
    address = write_view(View((silent, skipped)))
    assert "lane2.log.missing=skipped" in address
    assert read_view(address).lanes == (silent, skipped)
    assert scenario_from_link(link_to(skipped)) == skipped


def test_a_typed_address_needs_no_version():
    view = read_view("/?preset=s3&seed=7&rounds=2000&round=40&speed=200&embed=1")
    lane = S3.with_settings({"seed": 7, "rounds": 2000})
    assert view == View((lane,), round=40, speed=200, embed=True)


def test_compare_opens_on_the_papers_three_types():
    lanes = read_view("/compare?preset=s3").lanes
    assert [lane.master.reputation for lane in lanes] == ["linear", "exponential", "boinc"]


@settings(max_examples=60)
@given(st.lists(scenarios(), min_size=1, max_size=4), st.text(max_size=20))
def test_any_view_survives_its_link(lanes, name):
    rounds = max(lane.rounds for lane in lanes)
    lanes = [lane.with_settings({"rounds": rounds, "name": name}) for lane in lanes]
    view = View(tuple(lanes), round=rounds // 2, speed=3, show=("stage", "band"))
    assert read_view(write_view(view)) == view


@pytest.mark.parametrize("name", ["log.toml", "events.json", "every-key.toml"])
def test_a_lane_may_add_or_drop_whole_parts(name):
    custom = Scenario.load(V1 / "scenarios" / name)
    plain = Scenario.preset("paradox").with_settings({"rounds": custom.rounds})
    for lanes in ((custom, plain), (plain, custom)):
        assert read_view(write_view(View(lanes))).lanes == lanes


@pytest.mark.parametrize("lanes", [(S3.with_settings({"seed": 12345}),), (CUSTOM, CUSTOM)])
def test_a_link_cut_anywhere_never_shows_another_run(lanes):
    link = write_view(View(lanes, round=12))
    for end in range(link.index("?") + 2, len(link) - len("=1")):
        with pytest.raises(LinkError, match="cut short"):
            read_view(link[:end])


def test_a_changed_character_in_a_packed_link_is_noticed():
    link = link_to(CUSTOM)
    at = link.index("z=") + 30
    with pytest.raises(LinkError, match="damaged"):
        read_view(link[:at] + ("A" if link[at] != "A" else "B") + link[at + 1 :])


def test_a_newer_format_says_so():
    with pytest.raises(LinkError, match="version 2, newer"):
        read_view("/?v=2&preset=s3&end=1")


@pytest.mark.parametrize(
    "extra",
    [
        "&utm_source=mail&utm_medium=a.b",
        "&fbclid=x",
        "&gclid=1&mc_cid=2&ref=x&si=y&_ga=1.2",
        "#top",
    ],
)
def test_tracking_parameters_are_ignored(extra):
    assert scenario_from_link(f"https://example.org/class{link_to(S3)}{extra}") == S3


def test_a_link_escaped_for_html_or_moved_behind_the_hash_is_the_same_run():
    link = link_to(CUSTOM)
    assert scenario_from_link(link.replace("&", "&amp;")) == CUSTOM
    assert scenario_from_link(link.replace("?", "#")) == CUSTOM


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("preset=s33", "Did you mean 's3'"),
        ("preset=pyproject.toml", "is not a preset"),
        ("sed=7", "Did you mean 'seed'"),
        ("reputation=boinc", "Did you mean 'master.reputation'"),
        ("master.selct=3", "Did you mean 'select'"),
        ("master.p_audit=nan", "master.p_audit: 'nan' is not allowed"),
        ("master.reputation=mine", "'mine' is not loaded"),
        ("round=501", "round: '501' is not allowed; give a whole number from 0 to 500"),
        ("speed=0", "speed: '0' is not allowed"),
        ("show=stag", "Did you mean 'stage'"),
        ("lanes=5", "lanes: '5' is not allowed"),
        ("lanes=2&lane3.seed=1", "lane3: there is no such lane"),
        ("lane2.master.select=10", "lane2.master.select: 10 is more than the pool"),
        ("lane2.rounds=9", "rounds: lanes play in step"),
    ],
)
def test_a_bad_parameter_is_named(query, message):
    with pytest.raises(InputError, match=message):
        read_view(f"/?{query}")


def test_a_small_link_cannot_unpack_to_a_huge_one():
    bomb = base64.urlsafe_b64encode(zlib.compress(b"{" + b" " * MAX_UNPACKED_BYTES * 5)).decode()
    with pytest.raises(LinkError, match="more than the limit"):
        read_view(f"/?z={bomb}")


@pytest.mark.parametrize("kept", json.loads((V1 / "links.json").read_text()))
def test_a_version_1_link_opens_the_runs_it_always_did(kept):
    view = read_view(kept["link"])
    assert [fingerprint(lane) for lane in view.lanes] == kept["runs"]
    assert [view.round, view.speed, list(view.show), view.embed] == kept["view"]
