"""The paper's three truthfulness rules, and two extensions."""

from simcore.reputation.registry import Ratio, RuleSettings, TrackRecord, rule

PAPER_RULES = ("linear", "exponential", "boinc")


@rule("linear", formula="({correct} + 1) / ({audited} + 1)")
def linear(worker: TrackRecord, master: RuleSettings) -> Ratio:
    """The share of audits passed. A lie is slowly forgiven."""
    return Ratio(worker.correct + 1.0, worker.audited + 1.0, 0.0)


@rule("exponential", formula="{epsilon} ^ ({audited} − {correct})")
def exponential(worker: TrackRecord, master: RuleSettings) -> Ratio:
    """Multiplied by ε at each lie caught. Never forgives."""
    return Ratio(1.0, 1.0, float(worker.audited - worker.correct))


@rule("boinc", title="BOINC", formula="0 if {streak} < {streak_threshold}, else 1 − 1/{streak}")
def boinc(worker: TrackRecord, master: RuleSettings) -> Ratio:
    """Zero until a streak of passed audits is long enough. One lie resets it."""
    if worker.streak < master.streak_threshold:
        return Ratio(0.0, 1.0, 0.0)
    return Ratio(worker.streak - 1.0, float(worker.streak), 0.0)


@rule("beta", formula="({recent_correct} + 1) / ({recent_correct} + {recent_caught} + 2)")
def beta(worker: TrackRecord, master: RuleSettings) -> Ratio:
    """Starts at a half, and recent audits count for more than old ones."""
    return Ratio(worker.recent_correct + 1, worker.recent_correct + worker.recent_caught + 2, 0.0)


@rule(
    "boinc-strict",
    title="Strict BOINC",
    formula="0 if {unbroken_streak} < {streak_threshold}, else 1 − 1/{unbroken_streak}",
)
def boinc_strict(worker: TrackRecord, master: RuleSettings) -> Ratio:
    """The BOINC rule, but a missed reply also resets the streak, as on a real BOINC server."""
    if worker.unbroken_streak < master.streak_threshold:
        return Ratio(0.0, 1.0, 0.0)
    return Ratio(worker.unbroken_streak - 1.0, float(worker.unbroken_streak), 0.0)
