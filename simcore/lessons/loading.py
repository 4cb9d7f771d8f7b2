"""Finds lesson files, and turns each into a Lesson."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from simcore.errors import InputError, Problem, quote, suggest
from simcore.figures.live_charts import CHARTS
from simcore.lessons.challenge import entry_for
from simcore.lessons.lesson import Challenge, Cheat, Lesson, Step
from simcore.lessons.schema import ChallengeTable, CheatTable, LessonTable, StepTable
from simcore.scenario import Scenario
from simcore.scenario.files import read_file
from simcore.scenario.keys import flatten, spell

COURSE = Path(__file__).parent / "course"
# A user's lesson may be older than these, and then keeps its address.
_YIELDING = ("bans", "cartel", "be-the-cheat")
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
# A score is computed while the student waits, even with the whole pool chosen.
_MOST_CHALLENGE_WORK = 20_000_000


def load_lessons() -> tuple[list[Lesson], list[Problem]]:
    """Return the lessons, and a list of `Problem`s for the files that could not be read.

    The built-in lessons come first, and then those in the folder that TRUSTPOOL_LESSONS names. A
    problem's key is the file's name, and its message begins with the field.
    """
    files, problems = sorted(COURSE.glob("*.toml"), key=lambda one: int(one.stem.split("-")[0])), []
    try:
        files += own_lesson_files()
    except OSError as error:
        problems.append(Problem("TRUSTPOOL_LESSONS", f"cannot read it: {error.strerror}."))
    lessons: dict[str, Lesson] = {}
    yielding = set(_YIELDING)
    for file in files:
        try:
            lesson = read_lesson(file)[1]
            if lesson.slug in lessons and lesson.slug not in yielding:
                raise InputError(f"another lesson is called {lesson.slug!r}; rename the file.")
            lessons[lesson.slug] = lesson
            yielding -= set() if file.parent == COURSE else {lesson.slug}
        except InputError as error:
            problems += [Problem(file.name, str(problem)) for problem in error.problems]
    return list(lessons.values()), problems


def own_lesson_files() -> list[Path]:
    """Those in the folder that TRUSTPOOL_LESSONS names, if it names one."""
    folder = os.environ.get("TRUSTPOOL_LESSONS", "").strip()
    found = sorted(Path(folder).expanduser().iterdir()) if folder else []
    return [file for file in found if file.suffix.lower() == ".toml" and file.name[0] != "."]


def slug_of(file: Path) -> str:
    """The name of that file's lesson in an address."""
    name = re.sub(r"^\d+[\W_]+", "", file.stem).lower()
    return re.sub(r"[\W_]+", "-", name).strip("-") or "lesson"


def read_lesson(file: Path) -> tuple[LessonTable, Lesson]:
    """A file as it is written, and as it is shown."""
    table = LessonTable.from_dict(read_file(file))
    steps = []
    for index, step in enumerate(table.steps):
        with _within(f"steps.{index}"):
            steps.append(_step(step))
    with _within("challenge"):
        challenge = _challenge(table.challenge) if table.challenge else None
    with _within("cheat"):
        cheat = _cheat(table.cheat) if table.cheat else None
    end = (table.ends_in.text, table.ends_in.address) if table.ends_in else None
    words = table.title, table.summary
    return table, Lesson(slug_of(file), *words, tuple(steps), challenge, end, cheat)


@contextmanager
def _within(path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        located = (Problem(f"{path}.{key}".rstrip("."), text) for key, text in error.problems)
        raise InputError(located) from None


def _step(table: StepTable) -> Step:
    lanes = []
    for index, lane in enumerate(table.lanes):
        with _within(f"lanes.{index}"):
            lanes.append(lane.scenario(table.play_to))
    if table.play_to > (shortest := min(lane.rounds for lane in lanes)):
        raise InputError(f"{table.play_to} is after a lane's last round, {shortest}.", "play_to")
    numbers = _settings(lanes[0]) | {
        key: getattr(table, key) for key in ("round", "play_to", "seeds")
    }
    for index, scenario in enumerate(lanes):
        numbers |= {f"lanes.{index}.{key}": value for key, value in _settings(scenario).items()}
    for name, fact in table.facts.items():
        groups = [group.name for group in lanes[fact.lane].workers if group.name]
        if fact.group is not None and fact.group not in groups:
            message = f"{quote(fact.group)} is no group's name. {suggest(fact.group, groups)}"
            raise InputError(message, f"facts.{name}.group")
        numbers |= {name: fact.value, f"{name}.first": fact.first}
        numbers[f"{name}.last"] = fact.last or table.play_to
    prose = {
        key: _fill(getattr(table, key), numbers, key)
        for key in ("title", "text", "question", "why")
    }
    charts = tuple(dict.fromkeys(table.charts or (table.chart, *CHARTS)))
    return Step(
        **prose,
        choices=tuple(_fill(choice, numbers, "choices") for choice in table.choices),
        lanes=tuple(lanes),
        round=table.round,
        play_to=table.play_to,
        speed=table.speed,
        masters_view=table.masters_view,
        stage=table.stage,
        chart=charts[0],
        charts=charts,
        totals=table.totals,
        answer=table.answer,
    )


def _challenge(table: ChallengeTable) -> Challenge:
    with _within("scenario"):
        scenario = table.scenario.scenario()
    _check_work(table.seeds * scenario.rounds * scenario.pool_size)
    numbers = _settings(scenario) | {"seeds": table.seeds, "max_cost": table.max_cost}
    numbers["max_error_percent"] = round(100 * table.max_error, 10)
    challenge = Challenge(
        text=_fill(table.text, numbers, "text"),
        scenario=scenario,
        keys=table.keys,
        max_cost=table.max_cost,
        max_error=table.max_error,
        seeds=table.seeds,
        solution=table.solution,
    )
    with _within("solution"):
        entry_for(challenge, table.solution)
    return challenge


def _cheat(table: CheatTable) -> Cheat:
    with _within("scenario"):
        scenario = table.scenario.scenario()
    _check_work(table.seeds * scenario.rounds * (scenario.pool_size + table.members))
    numbers = _settings(scenario) | {"seeds": table.seeds, "members": table.members}
    text = _fill(table.text, numbers | {"share_percent": round(100 * table.share, 10)}, "text")
    return Cheat(text, scenario, table.members, table.keys, table.share, table.seeds)


def _check_work(work: int) -> None:
    if work > _MOST_CHALLENGE_WORK:
        message = f"seeds × rounds × workers is {work:,}; the limit is {_MOST_CHALLENGE_WORK:,}."
        raise InputError(message, "seeds")


def _settings(scenario: Scenario) -> dict[str, object]:
    return dict(flatten(scenario.to_dict()), pool_size=scenario.pool_size)


def _fill(text: str, numbers: Mapping[str, object], key: str) -> str:
    def value_of(placeholder: re.Match[str]) -> str:
        name = placeholder[1]
        if name not in numbers:
            known = suggest(name, numbers).partition("Allowed")[0]
            message = f"{quote(name)} is neither a fact nor a key such as master.select. {known}"
            raise InputError(message.strip(), key)
        value = numbers[name]
        return f"{value:,}".removesuffix(".0") if isinstance(value, int | float) else spell(value)

    return PLACEHOLDER.sub(value_of, text)
