"""All that a worker can see and do when it gets a task, and when it learns what came of it."""

from typing import Protocol

SILENT, HONEST, LIE = -1, 0, 1


class Turn(Protocol):
    """A task, as the worker who has been sent it sees it."""

    @property
    def round(self) -> int:
        """The round."""

    @property
    def allies(self) -> int:
        """How many of its group have been sent this task so far, itself included.

        The paper's master sends in order of reputation. One that was offline counts too.
        """

    @property
    def allies_chosen(self) -> int:
        """How many of its group are in the team, if that is chosen at once. Otherwise `allies`."""

    @property
    def streak(self) -> int:
        """The audits that it has passed in a row under its present name.

        Under a master that never audits, it counts the votes that it won together with others.
        """

    def happens(self, chance: float) -> bool:
        """True with that probability. Each call has a draw of its own."""

    def group_happens(self, chance: float) -> bool:
        """True with that probability, by the one draw that its whole group shares in this round."""


class Result(Protocol):
    """What became of a worker's own reply."""

    @property
    def round(self) -> int:
        """The round."""

    @property
    def lied(self) -> bool:
        """Whether it sent a wrong answer."""

    @property
    def accepted(self) -> bool:
        """Whether the master took its answer."""

    @property
    def pay(self) -> float:
        """What it was paid, which is below 0 for a fine."""

    @property
    def audited(self) -> bool:
        """Whether the master redid the task."""

    @property
    def banned(self) -> bool:
        """Whether the master has now banned it."""

    @property
    def streak(self) -> int:
        """As a `Turn` has it, with this reply counted."""

    def rejoin(self) -> None:
        """Come back as a stranger, with no record and no ban. Its own numbers stay."""
