"""What the stage says of the workers whose behaviours keep numbers or explain themselves."""

from typing import Any

import numpy as np

from app.player.encoding import typed
from simcore.engine.behaviours.numbers import Numbers
from simcore.explain.behaviours import Narrator, has_notes
from simcore.history import NOBODY, History
from simcore.pool import Pool
from simcore.scenario import WORKER_TYPES

MOST_NOTES = 5  # in a round; the inspector has the rest


def notes(pool: Pool, history: History, numbers: Numbers) -> list[dict[str, Any]]:
    """For each such type, its `entries` among the chosen workers, and what there is to say."""
    kinds, present = list(WORKER_TYPES.values()), history.workers != NOBODY
    types = pool.type_code[history.workers]
    is_noted = present & np.take(list(map(has_notes, kinds)), types)
    is_noted &= is_noted.cumsum(axis=1) <= MOST_NOTES
    found = []
    for code in np.unique(types[is_noted]).tolist():
        cells = np.flatnonzero(is_noted & (types == code))
        narrator = Narrator(kinds[code], numbers.of(cells))
        phrases = narrator.phrases(history.first_round + cells // types.shape[1])
        places = {text: place for place, text in enumerate(dict.fromkeys(phrases))}
        found.append(
            {
                "entries": typed(present.cumsum()[cells] - 1, "i4"),
                "phrases": list(places),
                "phrase": typed(np.array([places[text] for text in phrases]), "i2"),
                "numbers": [
                    {"label": label.lower(), "values": typed(values, "f8")}
                    for label, values in narrator.kept()
                ],
            }
        )
    return found
