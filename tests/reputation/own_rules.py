"""Rules as a user writes them, one for each kind of value that a rule may return."""

import math

from simcore import rule
from simcore.reputation import Ratio


@rule("own-number")
def own_number(worker, master):
    return math.exp(worker.correct - worker.audited - 0.1 * worker.missed)


@rule("own-verdict")
def own_verdict(worker, master):
    return worker.audited - worker.correct < 3


@rule("own-linear", title="My Linear", formula="({correct} + 1) / ({audited} + 1)")
def own_linear(worker, master):
    """Linear again."""
    return worker.correct + 1, worker.audited + 1


@rule("own-exponential")
def own_exponential(worker, master):
    return Ratio(1, 1, worker.audited - worker.correct)
