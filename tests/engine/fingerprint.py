"""A short digest of all that version 1 told of a run. A field that is added does not change it."""

import hashlib
import json

from simcore import Simulation

ROUND_FIELDS = ["round", "audited", "outcome", "p_audit"]
WORKER_FIELDS = ["id", "replied", "cheated", "payoff", "responsiveness", "truthfulness", "p_cheat"]
SUMMARY_FIELDS = [
    "converged",
    "rounds_to_converge",
    "audits_to_converge",
    "wrong_before",
    "wrong_after",
    "unanswered_after",
    "audits",
    "wrong",
    "unanswered",
    "cost",
]


def only(names, values):
    return {name: values[name] for name in names}


def fingerprint(scenario):
    history = Simulation(scenario).run()
    rounds = [
        only(ROUND_FIELDS, played)
        | {"workers": [only(WORKER_FIELDS, w) for w in played["workers"]]}
        for played in (one.to_dict() for one in history)
    ]
    text = json.dumps(rounds) + json.dumps(only(SUMMARY_FIELDS, history.summary))
    return hashlib.sha256(text.encode()).hexdigest()[:24]
