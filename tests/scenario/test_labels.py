import pytest

from simcore import Scenario
from simcore.scenario.labels import lane_keys, lane_labels


@pytest.mark.parametrize(
    ("settings", "labels"),
    [
        ({"master.reputation": "boinc"}, ["Linear", "BOINC rule"]),
        ({"master.p_audit": 1}, ["Audit probability 0.5", "Audit probability 1"]),
        ({"workers.1.count": 90}, ["8 malicious", "90 malicious"]),
        ({"master.selection": "fixed"}, ["By reputation", "A fixed team"]),
        (
            {"events": [{"round": 9, "set": {"reward": 2}}]},
            ["No intervention", "From round 9, reward 2"],
        ),
        ({}, ["1: Linear", "2: Linear"]),
    ],
)
def test_a_lanes_label_is_how_it_differs(settings, labels):
    base = Scenario.preset("s3")
    assert lane_labels([base, base.with_settings(settings)]) == labels


def test_data_keeps_the_bare_title_of_a_rule_that_shares_a_masters_name():
    changes = {"reputation": "boinc"}, {"mechanism": "boinc-adaptive"}
    lanes = [Scenario.preset("s3").with_settings({"master": one}) for one in changes]
    assert lane_labels(lanes) == ["BOINC rule", "BOINC's adaptive replication"]
    assert lane_keys(lanes) == ["BOINC", "BOINC's adaptive replication"]
