"""The built-in rules' values, worked by hand."""

import pytest

from simcore import Simulation
from tests.engine.scenarios import group, pool

CONDUCT = {
    "+": {"type": "altruistic", "availability": 1},
    "-": {"type": "malicious", "availability": 1},
    "?": {"availability": 0},
}


@pytest.mark.parametrize(
    ("name", "audits", "expected"),
    [
        ("linear", "?", 1),
        ("linear", "++-", 3 / 4),
        ("exponential", "-+++-", 1 / 4),
        ("boinc", "+" * 9, 0),
        ("boinc", "+" * 10, 0.9),
        ("boinc", "+" * 20 + "-", 0),
        ("boinc", "+" * 10 + "?", 0.9),
        ("boinc-strict", "+" * 10, 0.9),
        ("boinc-strict", "+" * 10 + "?", 0),
        ("boinc-strict", "+++?" + "+" * 10, 0.9),
        ("beta", "?", 1 / 2),
        ("beta", "-+", 2 / 3.9),
        ("beta", "+-", 1.9 / 3.9),
    ],
)
def test_truthfulness_after_some_audits(name, audits, expected):
    events = [
        {"round": n, "workers": [0], "set": CONDUCT[sign]} for n, sign in enumerate(audits, 1)
    ]
    master = {"reputation": name, "select": 1, "p_audit": 1, "p_audit_min": 1}
    history = Simulation(pool(group("altruistic"), events=events, **master)).run(len(audits))
    assert history.truthfulness[-1, 0] == pytest.approx(expected)
