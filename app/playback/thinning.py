"""Cuts a long line down to the points that a screen can show."""

import numpy as np

from simcore.engine.state import Array

Window = tuple[int, int]
_BUCKETS = 500


def bucket_edges(rounds: int, window: Window | None) -> Array:
    """Where runs of rounds that share a pixel begin; finer within a zoomed window."""
    spans = [(0, rounds), *([window] if window else [])]
    edges = [np.linspace(low, high + 1, _BUCKETS + 2).astype(np.int64) for low, high in spans]
    return np.unique(np.concatenate(edges))


def thin_line(values: Array, edges: Array) -> dict[str, list[float | None]]:
    """The x and y of a line that keeps every bucket's lowest, highest and last point."""
    level = np.nan_to_num(values, nan=-1.0)
    keep = np.zeros(len(values), bool)
    keep[edges[1:] - 1] = keep[0] = True
    if len(edges) <= len(values):
        bucket = np.repeat(np.arange(len(edges) - 1), np.diff(edges))
        for extreme in (np.minimum, np.maximum):
            rounds = np.flatnonzero(level == extreme.reduceat(level, edges[:-1])[bucket])
            keep[rounds[np.diff(bucket[rounds], prepend=-1) != 0]] = True
    x = np.flatnonzero(keep)
    moves = np.diff(level[x]) != 0
    x = x[np.concatenate([[True], moves]) | np.concatenate([moves, [True]])]
    y = np.round(values[x], 5).tolist()
    return {"x": x.tolist(), "y": [value if value == value else None for value in y]}


def thin_marks(happened: Array, edges: Array) -> list[int]:
    """The first round of each bucket in which something happened."""
    rounds = np.flatnonzero(happened)
    bucket = np.searchsorted(edges, rounds, side="right")
    return list(rounds[np.diff(bucket, prepend=-1) != 0].tolist())
