"""A lesson as the page shows it: scenarios built, and numbers filled into plain text."""

from dataclasses import dataclass
from typing import Any

from simcore.scenario import Scenario


@dataclass(frozen=True)
class Step:
    """One step of a lesson: read `text`, predict, play from `round` to `play_to`, read `why`."""

    title: str
    text: str
    lanes: tuple[Scenario, ...]  # each one's name is its caption
    round: int
    play_to: int
    speed: int  # rounds a second
    masters_view: bool
    stage: bool
    chart: str  # the one that comes first
    question: str  # empty when there is nothing to predict
    choices: tuple[str, ...]
    answer: int | None  # a place in `choices`
    why: str
    charts: tuple[str, ...] = ()  # those shown, in order
    totals: tuple[str, ...] | None = None  # None shows the usual ones


@dataclass(frozen=True)
class Challenge:
    """Set some of the master's `keys` so that the mean of `seeds` runs meets both targets."""

    text: str
    scenario: Scenario
    keys: tuple[str, ...]  # as in Master.parameters()
    max_cost: float  # for each task
    max_error: float  # the share of tasks that end wrong or unanswered
    seeds: int
    solution: dict[str, Any]  # one setting that wins


@dataclass(frozen=True)
class Cheat:
    """Set some `keys` of a cartel's plan, and do a `share` of the harm that the search's best does.

    Up to `members` join the `scenario`, and attack its master on `seeds` seeds.
    """

    text: str
    scenario: Scenario
    members: int
    keys: tuple[str, ...]  # the cartel's, after `count`
    share: float
    seeds: int


@dataclass(frozen=True)
class Lesson:
    """A lesson's steps. Its `slug`, as in `/learn/pool`, comes from its file's name."""

    slug: str
    title: str
    summary: str
    steps: tuple[Step, ...]
    challenge: Challenge | None = None
    ends_in: tuple[str, str] | None = None  # a button's words, and the address that it opens
    cheat: Cheat | None = None  # the other kind of challenge
