"""Scenarios whose truth is only a consensus, and the words that must never be said of them."""

import re

from simcore.logs import EXAMPLE, fitted_scenario, read_log, replay_scenario

_LOG = read_log(EXAMPLE)
KNOWN = replay_scenario(_LOG).with_settings({"rounds": 60, "master.select": 3})
REPLAY = KNOWN.with_settings({"consensus": True})
FITTED = fitted_scenario(_LOG).with_settings({"consensus": True, "rounds": 60, "description": ""})
AGREEMENT = "agreement with the consensus"

_JUDGING = re.compile(
    r"\b((in)?correct\w*|right|wrong(ly)?|lie[sd]?|lying|liars?|mistakes?|erred|errors?|accura\w+)\b",
    re.IGNORECASE,
)


def judgements(text):
    """Each judging word in a text, with what is around it."""
    return {text[max(0, one.start() - 30) : one.end() + 30] for one in _JUDGING.finditer(text)}
