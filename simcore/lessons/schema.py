"""What a lesson file may hold."""

import re
from collections.abc import Collection
from typing import Annotated, Any, Self

from pydantic import model_validator

from simcore.errors import InputError, quote, suggest
from simcore.figures.live_charts import CHARTS
from simcore.measures import MEASURES
from simcore.scenario import WORKER_TYPES, Master, Scenario
from simcore.scenario.keys import flatten
from simcore.scenario.parameter import Choice, Number, Text
from simcore.scenario.schema import MAX_AMOUNT, MAX_WORKERS
from simcore.scenario.table import Table
from simcore.workers.cartel import KEYS as CARTELS_KEYS

MAX_LANES = 4
_SIDE = r"(?:(\d+(?:\.\d+)?) \* )?([a-z]\w*|\d+(?:\.\d+)?)"
CHECK = re.compile(rf"{_SIDE} (<|<=|==|>=|>) {_SIDE}", re.ASCII)
_OVER = {"run": "This run", "mean": "The mean of many seeds", "percent": "The % of seeds above 0"}


def _whole(label: str, low: int, high: int) -> Number:
    return Number(label=label, help=label, whole=True, low=low, high=high)


_Title = Annotated[str, Text(label="Title", help="A short line.", longest=200)]
_Prose = Annotated[str, Text(label="Text", help="A paragraph of plain text.", longest=2000)]
_Round = Annotated[int, _whole("Round", 0, 100_000)]
_Seeds = Annotated[int, _whole("Seeds", 1, 10_000)]


class LaneTable(Table):
    """A preset, changed."""

    preset: _Title
    name: _Title = ""
    workers: list[Any] | None = None
    set: dict[str, Any] = {}  # noqa: RUF012
    events: list[Any] = []  # noqa: RUF012

    def scenario(self, rounds: int | None = None) -> Scenario:
        """The scenario, `rounds` long unless the lane says otherwise."""
        preset = Scenario.preset(self.preset)
        settings: dict[str, object] = {
            "name": self.name or preset.name,
            "description": "",
            "rounds": rounds or preset.rounds,
            "events": [*preset.to_dict()["events"], *self.events],
        }
        if self.workers is not None:
            settings["workers"] = [dict(g) if isinstance(g, dict) else g for g in self.workers]
        return preset.with_settings(settings | dict(flatten(self.set)))


class Fact(Table):
    """A number that the text may quote: what to measure, and the value that it has."""

    # fmt: off
    measure: Annotated[str, Choice(
        label="Measure", help="What to measure.", options=lambda: dict.fromkeys(MEASURES, ""),
    )]
    value: Annotated[float, Number(
        label="Value", help="The result, rounded.", low=-MAX_AMOUNT, high=MAX_AMOUNT,
    )]
    over: Annotated[str, Choice(label="Over", help="Which runs.", options=lambda: _OVER)] = "run"
    type: Annotated[str, Choice(
        label="Type", help="Only these workers.", options=lambda: dict.fromkeys(WORKER_TYPES, ""),
    )] | None = None
    # fmt: on
    worker: Annotated[int, _whole("Worker", 0, MAX_WORKERS)] | None = None
    group: _Title | None = None  # by its name
    lane: Annotated[int, _whole("Lane", 0, MAX_LANES - 1)] = 0
    first: _Round = 1
    last: _Round | None = None


_CHART = Choice(
    label="Chart",
    help="The chart that comes first.",
    options=lambda: dict.fromkeys(CHARTS, ""),
)
TOTALS = (
    "p_audit", "audits", "wrong", "unanswered", "cost", "floor", "streak", "theory", "replies",
)  # fmt: skip
_TOTAL = Choice(
    label="Total", help="A figure above the charts.", options=lambda: dict.fromkeys(TOTALS, "")
)


class StepTable(Table):
    """One of `[[steps]]`."""

    title: _Title
    text: _Prose
    lanes: tuple[LaneTable, ...]
    round: _Round = 0
    play_to: _Round
    speed: Annotated[int, _whole("Speed", 1, 1000)] = 20
    masters_view: bool = False
    stage: bool = False
    chart: Annotated[str, _CHART] = "audit"
    charts: tuple[Annotated[str, _CHART], ...] | None = None
    totals: tuple[Annotated[str, _TOTAL], ...] | None = None
    question: _Prose = ""
    choices: tuple[_Title, ...] = ()
    answer: Annotated[int, _whole("Answer", 0, 100)] | None = None
    why: _Prose = ""
    seeds: _Seeds = 200
    facts: dict[str, Fact] = {}  # noqa: RUF012
    checks: tuple[_Title, ...] = ()

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if not 1 <= len(self.lanes) <= MAX_LANES:
            raise InputError(f"has {len(self.lanes)}; give 1 to {MAX_LANES}.", "lanes")
        if self.play_to <= self.round:
            raise InputError(
                f"{self.play_to} is not allowed; give a round after {self.round}.", "play_to"
            )
        if self.charts == ():
            raise InputError(f"is empty; give some of {', '.join(CHARTS)}.", "charts")
        if self.charts and "chart" in self.model_fields_set:
            raise InputError("is not allowed beside charts, whose first comes first.", "chart")
        if self.question or self.choices or self.answer is not None:
            self._check_question()
        for name, fact in self.facts.items():
            if fact.lane >= len(self.lanes):
                message = f"{fact.lane} is not allowed; give 0 to {len(self.lanes) - 1}."
                raise InputError(message, f"facts.{name}.lane")
            if not 1 <= fact.first <= (last := self.play_to if fact.last is None else fact.last):
                message = f"{fact.first} is not allowed; give a round from 1 to the last, {last}."
                raise InputError(message, f"facts.{name}.first")
        for index, check in enumerate(self.checks):
            self._check_comparison(check, f"checks.{index}")
        return self

    def _check_question(self) -> None:
        if not self.question:
            raise InputError("is required where there are choices or an answer.", "question")
        if len(self.choices) < 2:
            raise InputError(f"has {len(self.choices)}; a question needs at least 2.", "choices")
        if self.answer is None or self.answer >= len(self.choices):
            message = f"give the right choice's place, from 0 to {len(self.choices) - 1}."
            raise InputError(message, "answer")

    def _check_comparison(self, check: str, key: str) -> None:
        if not (match := CHECK.fullmatch(check)):
            hint = "give the like of 'a > 2 * b', with the spaces"
            raise InputError(f"{quote(check)} is not allowed; {hint}.", key)
        for name in (match[2], match[5]):
            if name[0].isalpha() and name not in self.facts:
                raise InputError(f"{quote(name)} is not a fact. {suggest(name, self.facts)}", key)


class ChallengeTable(Table):
    """`[challenge]`."""

    text: _Prose
    scenario: LaneTable
    keys: tuple[_Title, ...]
    max_cost: Annotated[float, Number(label="Cost", help="For each task.", high=MAX_AMOUNT)]
    max_error: Annotated[float, Number(label="Error", help="The share wrong or unanswered.")]
    seeds: _Seeds = 200
    solution: dict[str, Any]

    @model_validator(mode="after")
    def _keys_are_the_masters(self) -> Self:
        _check_keys(self.keys, Master.parameters())
        return self


class CheatTable(Table):
    """`[cheat]`."""

    text: _Prose
    scenario: LaneTable
    members: Annotated[int, _whole("Members", 1, MAX_WORKERS)]
    keys: tuple[_Title, ...]
    share: Annotated[float, Number(label="Share", help="Of the search's harm.")] = 0.9
    seeds: Annotated[int, _whole("Seeds", 2, 10_000)] = 200

    @model_validator(mode="after")
    def _keys_are_the_cartels(self) -> Self:
        _check_keys(self.keys, [key.name for key in CARTELS_KEYS])
        return self


def _check_keys(keys: tuple[str, ...], known: Collection[str]) -> None:
    if not keys:
        raise InputError(f"is empty; give some of {', '.join(known)}.", "keys")
    for key in keys:
        if key not in known:
            raise InputError(f"{quote(key)} is not allowed. {suggest(key, known)}", "keys")


class LinkTable(Table):
    """`ends_in`: a page of Trustpool that the last step leads to."""

    text: _Title
    address: Annotated[str, Text(label="Address", help="A page of Trustpool.", longest=20_000)]

    @model_validator(mode="after")
    def _leads_to_our_own_page(self) -> Self:
        if not self.text:
            raise InputError("is empty; give the words on the button.", "text")
        if not re.fullmatch(r"/(\w[\w/-]*)?(\?\S*)?", self.address):
            hint = "give a page of Trustpool, such as /experiments?view=arena"
            raise InputError(f"{quote(self.address)} is not allowed; {hint}.", "address")
        return self


class LessonTable(Table):
    """A whole file."""

    title: _Title
    summary: _Prose
    steps: tuple[StepTable, ...]
    challenge: ChallengeTable | None = None
    cheat: CheatTable | None = None
    ends_in: LinkTable | None = None

    @model_validator(mode="after")
    def _has_a_step(self) -> Self:
        if not self.steps:
            raise InputError("is empty; a lesson needs at least one.", "steps")
        if self.challenge and self.cheat:
            raise InputError("is not allowed beside a challenge; keep one of them.", "cheat")
        return self
