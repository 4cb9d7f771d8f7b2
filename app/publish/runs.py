"""The answers that a player would ask a server for, as the files that `player/source.js` reads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from app.links import View
from app.player.chunks import choices_in, chunk, chunk_count, chunk_rounds
from app.player.overview import overview
from app.publish.packing import packed_data
from simcore.errors import InputError
from simcore.explain.round import Reason, explain_rounds

MAX_CHOICES = 2_000_000  # see `choices_in`
MOST_EXPLAINED = 3_000  # rounds from where a run starts to play
_MOST_EXPLAINING = 3_000_000  # rounds × workers, since each explanation looks at the whole pool
_REASON_ROUNDS = 100  # in a file

Job = Callable[[], bytes]


@dataclass
class Runs:
    """The runs at one address, and which blocks of their rounds Why? is to explain."""

    view: View
    blocks: set[int]

    def __post_init__(self) -> None:
        if (choices := choices_in(self.view)) > MAX_CHOICES:
            raise InputError(
                f"{choices:,} choices (rounds × workers chosen, in all lanes) are more than a "
                f"published run holds; give up to {MAX_CHOICES:,}.",
                "rounds",
            )

    @classmethod
    def played(cls, view: View, first: int, last: int) -> "Runs":
        """Why? covers every round if that fits, and otherwise begins at the first one played."""
        workers = sum(lane.pool_size for lane in view.lanes)
        most = min(MOST_EXPLAINED, _MOST_EXPLAINING // workers)
        first, last = (0, view.rounds) if view.rounds <= most else (first, min(last, first + most))
        return cls(view, {*range(first // _REASON_ROUNDS, last // _REASON_ROUNDS + 1)})

    def jobs(self) -> list[Job]:
        """What makes each file. Any process can do any of them."""
        view = self.view
        return [
            partial(_overview, view),
            *(partial(_chunk, view, index) for index in range(chunk_count(view))),
            *(partial(_reasons, view, self._rounds(block)) for block in sorted(self.blocks)),
        ]

    def listing(self, names: Sequence[str]) -> dict[str, Any]:
        """What a page needs to find the files, given their names in the order of `jobs`."""
        chunks = chunk_count(self.view)
        return {
            "overview": names[0],
            "chunks": names[1 : 1 + chunks],
            "reasons": dict(zip(sorted(self.blocks), names[1 + chunks :], strict=True)),
            "reasonRounds": _REASON_ROUNDS,
            "unexplained": [[vars(self._unexplained())] for _ in self.view.lanes],
        }

    def first_files(self, listing: dict[str, Any], round_: int) -> list[str]:
        """Those of its `listing` that a player needs to show this round."""
        index = (min(max(round_, 1), self.view.rounds) - 1) // chunk_rounds(self.view)
        return [listing["overview"], listing["chunks"][index]]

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


def _reasons(view: View, rounds: range) -> bytes:
    """For each round, the full view and then the master's, each with every lane's reasons."""
    lanes = (explain_rounds(lane, rounds) for lane in view.lanes)
    return packed_data([[*zip(*one, strict=True)] for one in zip(*lanes, strict=True)])
