import numpy as np
import pytest

from simcore import Scenario
from simcore.figures.colours import master_colour, rule_colour
from simcore.figures.scales import growing_scales, round_up
from simcore.figures.stints import stints
from simcore.masters import BUILT_IN
from simcore.reputation.builtin import PAPER_RULES

S3 = Scenario.preset("s3")


@pytest.mark.parametrize(
    ("value", "end"), [(-3, 0), (0, 0), (0.03, 0.05), (1, 1), (1.01, 2), (5, 5), (51, 100)]
)
def test_an_axis_ends_at_a_round_number(value, end):
    assert round_up(value) == end


@pytest.mark.parametrize(
    ("values", "scales"),
    [
        ([0, 0, 0], [(10, 0, 1)]),
        ([0.5, 0.1, 0.99], [(10, 0, 1)]),
        ([0, 3, 1, -4, 30, 2], [(10, 0, 1), (11, 0, 5), (13, -5, 5), (14, -5, 50)]),
        ([0, 0.001, 0.002], [(10, 0, 0.01)]),
        ([0, 1.7e308, 0], [(10, 0, 1), (11, 0, 1e300)]),
    ],
)
def test_a_scale_grows_to_hold_every_value_so_far(values, scales):
    assert growing_scales(10, np.array(values, float), np.array(values, float)) == scales


def test_a_stint_lasts_until_another_master_takes_over():
    changes = {1: "lead", 20: "lead", 30: "paper", 500: "gold"}
    events = [{"round": at, "set": {"mechanism": name}} for at, name in changes.items()]
    found = stints(S3.with_settings({"events": events}))
    assert [(first, last, kind.name) for first, last, kind in found] == [
        (0, 29, "lead"),
        (30, 499, "paper"),
        (500, 500, "gold"),
    ]


def test_no_two_masters_or_rules_share_a_colour():
    assert master_colour(S3.master) == rule_colour("linear")
    masters = [S3.with_settings({"master.mechanism": name}).master for name in BUILT_IN]
    colours = {*map(master_colour, masters), *map(rule_colour, PAPER_RULES)}
    assert len(colours) == len(BUILT_IN) - 1 + len(PAPER_RULES)
