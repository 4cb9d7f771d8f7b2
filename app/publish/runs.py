"""The answers that a player would ask a server for, as the files that `player/source.js` reads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from math import ceil
from typing import Any

from app.links import View
from app.player.chunks import choices_in, chunk, chunk_count, chunk_rounds
from app.player.overview import overview
from app.publish.packing import packed_data
from simcore.errors import InputError
from simcore.explain.round import Reason, explain_rounds
from simcore.figures.thinning import Window

MAX_CHOICES = 2_000_000  # see `choices_in`
MOST_EXPLAINED = 3_000  # rounds from where a run starts to play
_MOST_EXPLAINING = 3_000_000  # rounds × workers, since each explanation looks at the whole pool
_REASON_ROUNDS = 100  # in a file
_FIRST_SECONDS, _FEWEST_FIRST = 2, 60  # of playing, and in rounds, while a whole chunk arrives

Job = Callable[[], bytes]


@dataclass
class Runs:
    """The runs at one address."""

    view: View
    blocks: set[int]  # of the rounds that Why? is to explain
    starts: dict[int, int]  # each round that a page opens at, and the last that it waits for

    def __post_init__(self) -> None:
        if (choices := choices_in(self.view)) > MAX_CHOICES:
            raise InputError(
                f"{choices:,} choices (rounds × workers chosen, in all lanes) are more than a "
                f"published run holds; give up to {MAX_CHOICES:,}.",
                "rounds",
            )

    @classmethod
    def played(cls, view: View, first: int, last: int, speed: float) -> "Runs":
        """Why? covers every round if that fits, and otherwise begins at the first one played."""
        starts = {first: first + max(_FEWEST_FIRST, ceil(speed * _FIRST_SECONDS))}
        workers = sum(lane.pool_size for lane in view.lanes)
        most = min(MOST_EXPLAINED, _MOST_EXPLAINING // workers)
        first, last = (0, view.rounds) if view.rounds <= most else (first, min(last, first + most))
        return cls(view, {*range(first // _REASON_ROUNDS, last // _REASON_ROUNDS + 1)}, starts)

    def include(self, other: "Runs") -> None:
        """Serve another step that plays the same runs."""
        self.blocks |= other.blocks
        self.starts |= other.starts

    def jobs(self) -> list[Job]:
        """What makes each file. Any process can do any of them."""
        view = self.view
        return [
            partial(_overview, view),
            *(partial(_chunk, view, index) for index in range(chunk_count(view))),
            *(partial(_start, view, window) for window in self.starts.items()),
            *(partial(_reasons, view, self._rounds(block)) for block in sorted(self.blocks)),
        ]

    def listing(self, names: Sequence[str]) -> dict[str, Any]:
        """What a page needs to find the files, given their names in the order of `jobs`."""
        unused = iter(names)
        return {
            "overview": next(unused),
            "chunks": list(islice(unused, chunk_count(self.view))),
            "starts": {first: next(unused) for first in self.starts},
            "reasons": dict(zip(sorted(self.blocks), unused, strict=True)),
            "reasonRounds": _REASON_ROUNDS,
            "unexplained": [[vars(self._unexplained())] for _ in self.view.lanes],
        }

    def _rounds(self, block: int) -> range:
        return range(
            block * _REASON_ROUNDS, min((block + 1) * _REASON_ROUNDS, self.view.rounds + 1)
        )

    def _unexplained(self) -> Reason:
        starts = sorted(block for block in self.blocks if block - 1 not in self.blocks)
        ends = sorted(block for block in self.blocks if block + 1 not in self.blocks)
        stretches = " and ".join(
            f"{self._rounds(start)[0]:,} to {self._rounds(end)[-1]:,}"
            for start, end in zip(starts, ends, strict=True)
        )
        sentence = f"To stay small, this published run explains only rounds {stretches}."
        return Reason("This round is not explained", [sentence])


def _overview(view: View) -> bytes:
    return packed_data(overview(view, with_band="band" in view.show, growing=True))


def _chunk(view: View, index: int) -> bytes:
    return packed_data(chunk(view, index))


def _start(view: View, window: Window) -> bytes:
    index = (min(max(window[0], 1), view.rounds) - 1) // chunk_rounds(view)
    return packed_data(chunk(view, index, window))


def _reasons(view: View, rounds: range) -> bytes:
    """For each round, the full view and then the master's, each with every lane's reasons."""
    lanes = (explain_rounds(lane, rounds) for lane in view.lanes)
    return packed_data([[*zip(*one, strict=True)] for one in zip(*lanes, strict=True)])
