import pytest

from simcore import Scenario
from simcore.scenario.labels import lane_labels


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
