"""Runs under rival masters, which the page's tests share."""

from simcore import Scenario

SELFISH = Scenario.preset("r5m4-p9")
LARGE_POOL = [
    {"type": "altruistic", "count": 20, "availability": 0.8},
    {"type": "malicious", "count": 15},
]
NOBODY_AGREES = [{"type": "malicious", "count": 40, "colludes": False}]


def under(mechanism, **settings):
    """The default preset under that master; `__` in a setting's name stands for a dot."""
    dotted = {key.replace("__", "."): value for key, value in settings.items()}
    return SELFISH.with_settings({"master.mechanism": mechanism} | dotted)


def handovers(**rounds):
    """Events that hand the run to each of those masters in its round."""
    return [{"round": at, "set": {"mechanism": name}} for name, at in rounds.items()]
