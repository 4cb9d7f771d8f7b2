"""A short digest of everything that happened in a run."""

import hashlib
import json

from simcore import Simulation


def fingerprint(scenario):
    history = Simulation(scenario).run()
    rounds = json.dumps([played.to_dict() for played in history])
    return hashlib.sha256((rounds + json.dumps(dict(history.summary))).encode()).hexdigest()[:24]
