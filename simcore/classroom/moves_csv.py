"""A game's moves as CSV."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from simcore.classroom.conduct import DECIMALS, NO_MOVE, Conduct
from simcore.classroom.game import ABSENT, MOVES, SILENCE
from simcore.experiments.tables import csv_text

_WORDS: dict[str, str | None] = {letter: word for word, letter in MOVES.items()}
_WORDS |= {SILENCE: "silent", ABSENT: "absent", NO_MOVE: None}


def moves_csv(conduct: Conduct) -> Iterator[str]:
    """A row for each player and round, a round at a time. A bot that was not chosen has no move."""
    for index in range(conduct.game.rounds):
        text = csv_text(_rows(conduct, index))
        yield text.partition("\n")[2] if index else text


def _rows(conduct: Conduct, index: int) -> list[dict[str, Any]]:
    played, workers = conduct.played, sorted(conduct.players)
    columns = {
        "round": index + 1,
        "worker": np.arange(len(conduct.types)),
        "nickname": conduct.game.names,
        "type": conduct.types,
        "move": [_WORDS[letter] for letter in conduct.moves[index].tolist()],
        "chosen": played.chosen[index],
        "audited": conduct.audited[index],
        "caught": conduct.caught[index],
        "pay": played.pay[index],
        "gain": played.gain[index].round(DECIMALS) + 0.0,
        "score": conduct.running_scores[index],
        "round_audited": played.history.audited[index],
        "round_outcome": played.history.outcome[index],
    }
    size = len(conduct.types)
    cells = (np.broadcast_to(column, size)[workers].tolist() for column in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]
