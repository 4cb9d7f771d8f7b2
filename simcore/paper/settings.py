"""The paper's 90 settings, and how its two figures arrange them."""

from functools import cache
from typing import NamedTuple

from simcore.experiments.batch import Batch
from simcore.experiments.sweep import Setting
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario import Scenario

CITATION = (
    "Christoforou, Fernández Anta, Georgiou and Mosteiro, “Internet Computing: Using Reputation "
    "to Select Workers from a Pool”, NETYS 2016."
)
PAPER_RUNS = 100
ROUNDS = 1000  # the paper does not say how long its runs were
STARTS = (0.5, 1.0)
RATIOS = {"r5m4": "5/4", "r4m5": "4/5", "r1m8": "1/8"}
POOLS = (5, 9, 99)
FULLY_AVAILABLE = tuple(f"{ratio}-p{pool}" for ratio in RATIOS for pool in POOLS)
PARTLY_AVAILABLE = ("s1", "s2", "s3", "s4", "s5", "s6")

CELLS = tuple(
    (preset, rule, start)
    for preset in FULLY_AVAILABLE + PARTLY_AVAILABLE
    for rule in PAPER_RULES
    for start in STARTS
)


class Panel(NamedTuple):
    """One plot: some presets under each rule, from one initial p_A."""

    name: str
    title: str
    presets: dict[str, str]  # each one's label
    start: float
    measures: tuple[str, ...]


class Figure(NamedTuple):
    """Panels, row by row."""

    title: str
    caption: str
    columns: int
    panels: tuple[Panel, ...]


_UNTIL = ("rounds_to_converge", "audits_to_converge")
FIGURES = (
    Figure(
        "Figure 1: does the size of the pool matter?",
        "Rational and malicious workers who always reply, in three ratios and three pool sizes.",
        3,
        tuple(
            Panel(
                f"{letter}{row}",
                f"Rational to malicious {RATIOS[ratio]}",
                {f"{ratio}-p{pool}": f"Pool of {pool}" for pool in POOLS},
                start,
                (*_UNTIL, "wrong_before"),
            )
            for row, start in enumerate(STARTS, 1)
            for letter, ratio in zip("abc", RATIOS, strict=True)
        ),
    ),
    Figure(
        "Figure 2: what if workers go offline?",
        "Pools of nine. S1 is all altruists and S4 all rational, and they always reply. The others "
        "keep one such worker, and add eight who reply half the time: of the same type in S2 and "
        "S5, malicious in S3 and S6.",
        2,
        tuple(
            Panel(
                f"{letter}{row}",
                title,
                {preset: preset.upper() for preset in presets},
                start,
                (*_UNTIL, wrong),
            )
            for row, title, presets, wrong in (
                (1, "With altruists", PARTLY_AVAILABLE[:3], "wrong_before"),
                (2, "With rational workers", PARTLY_AVAILABLE[3:], "wrong_after"),
            )
            for letter, start in zip("ab", STARTS, strict=True)
        ),
    ),
)


def paper_batch(runs: int | str = PAPER_RUNS) -> Batch:
    """That many runs of each setting, in the order of `CELLS`."""
    return Batch.read(_settings(), runs)


@cache
def _settings() -> list[Setting]:
    settings = []
    for preset, rule, start in CELLS:
        values = {"master.reputation": rule, "master.p_audit": start}
        scenario = Scenario.preset(preset).with_settings({"rounds": ROUNDS, **values})
        settings.append(Setting({"preset": preset, **values}, scenario))
    return settings
