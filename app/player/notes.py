"""What the stage says of the workers whose behaviours keep numbers or explain themselves."""

from typing import Any

import numpy as np

from app.player.encoding import typed
from simcore.engine.behaviours.numbers import Numbers
from simcore.explain.behaviours import Narrator, has_notes
from simcore.history import NOBODY, History
from simcore.pool import Pool
from simcore.scenario import WORKER_TYPES

MOST_NOTES = 3  # in a round


def notes(pool: Pool, history: History, numbers: Numbers) -> dict[str, Any]:
    """Each text once, and for each chosen worker its place among them. The first text is empty."""
    kinds, present = list(WORKER_TYPES.values()), history.workers != NOBODY
    types = pool.type_code[history.workers]
    is_noted = present & np.take(list(map(has_notes, kinds)), types)
    is_noted &= is_noted.cumsum(axis=1) <= MOST_NOTES
    narrator, texts, places = Narrator(numbers), {"": 0}, np.zeros(types.shape, np.int32)
    for cell in np.flatnonzero(is_noted).tolist():
        round_number = history.first_round + cell // types.shape[1]
        text = narrator.note(kinds[types.flat[cell]], cell, round_number)
        places.flat[cell] = texts.setdefault(text, len(texts))
    return {"texts": list(texts), "places": typed(places[present], "i2")}
