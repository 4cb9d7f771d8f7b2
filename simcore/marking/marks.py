"""A class's lines, sorted by student and lesson, and marked."""

import os
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from simcore.errors import quote
from simcore.experiments.tables import also_saved, csv_text
from simcore.lessons import Lesson, load_lessons
from simcore.lessons.version import questions_in, starting_entry, version_of
from simcore.marking.finding import Findings
from simcore.marking.line import HandIn, essence, printable, read_line
from simcore.marking.scores import Entry, Result, figure_names, merit, score_entry, unknown_keys


@dataclass(frozen=True)
class Work:
    """One student's line for one lesson. With another version's, `predictions` is None."""

    predictions: tuple[int | None, ...] | None
    right: int | None
    entry: Entry | None
    where: str


class Progress(NamedTuple):
    """How far the scoring has come."""

    progress: float
    status: str


class Marks:
    """What a class handed in. `notes` names every file and line that was not marked as it stood.

    If a student has several lines for a lesson, the last one counts, unless it is for another
    version of the lesson and an earlier one is not.
    """

    def __init__(self, findings: Findings) -> None:
        course, problems = load_lessons()
        self._notes = [*findings.notes, *(f"A lesson was left out. {one}" for one in problems)]
        self._course = [(essence(one.slug), version_of(one), one) for one in course]
        self._names: dict[str, str] = {}
        self._tries: dict[tuple[str, str], list[Work]] = {}
        self.results: dict[Entry, Result] = {}
        for text, where in findings.lines:
            self._add(read_line(text), where)
        slugs = {slug for _, slug in self._tries}
        self.lessons = {lesson.slug: lesson for lesson in course if lesson.slug in slugs}
        self.work: dict[str, dict[str, Work]] = {
            name: {} for _, name in sorted(self._names.items())
        }
        for (student, slug), tries in self._tries.items():
            self._choose(self._names[student], slug, tries)
        self.work = {name: done for name, done in self.work.items() if done}

    def _add(self, line: HandIn, where: str) -> None:
        name, slug = self._names.setdefault(line.student, line.name), essence(line.lesson)
        alike = {version: lesson for known, version, lesson in self._course if known == slug}
        if not alike:
            self._notes.append(
                f"{where}: “{name}” did the lesson {quote(line.lesson)}, which is not here. "
                "Name its folder in TRUSTPOOL_LESSONS."
            )
            return
        lesson = alike.get(line.version) or next(iter(alike.values()))
        work = _marked(line, lesson, line.version in alike, where)
        self._tries.setdefault((line.student, lesson.slug), []).append(work)

    def _choose(self, name: str, slug: str, tries: Sequence[Work]) -> None:
        current = [work for work in tries if work.predictions is not None]
        self.work[name][slug] = work = (current or tries)[-1]
        if work.entry and (refusal := unknown_keys(self.lessons[slug], work.entry)):
            self.results[work.entry] = Result(refusal=refusal)
        different = {(one.predictions, one.entry): one for one in tries}
        del different[work.predictions, work.entry]
        if different:
            others = "; ".join(map(_in_words, different.values()))
            self._notes.append(
                f"“{name}” has {len(different) + 1} different lines for {slug}. "
                f"This one counts: {_in_words(work)}. Left out: {others}."
            )
        if not current:
            entry = ", and the entry is scored on today's challenge" if work.entry else ""
            self._notes.append(
                f"{work.where}: “{name}” did another version of {slug}. "
                f"The predictions are not marked{entry}."
            )

    @property
    def unscored(self) -> list[Entry]:
        """The different entries that have no place in `results` yet."""
        entries = (work.entry for done in self.work.values() for work in done.values())
        return [entry for entry in dict.fromkeys(entries) if entry and entry not in self.results]

    def score(self) -> Iterator[Progress]:
        """Play those, one for each step."""
        entries = self.unscored
        for count, entry in enumerate(entries):
            yield Progress(count / len(entries), f"Entry {count + 1:,} of {len(entries):,}")
            self.results[entry] = score_entry(self.lessons[entry.lesson], entry)
        yield Progress(1, "")

    def result(self, work: Work | None) -> Result | None:
        """That of its entry, if it has one that has been scored."""
        return self.results.get(work.entry) if work and work.entry else None

    @property
    def notes(self) -> list[str]:
        """A sentence or two for each thing that the lecturer should know."""
        refused = (
            printable(f"{work.where}: the entry of “{name}” is not allowed. {result.refusal}")
            for name, done in self.work.items()
            for work in done.values()
            if (result := self.result(work)) and result.refusal
        )
        return [*self._notes, *refused]

    def ranking(self, slug: str) -> list[tuple[int, str, Entry, Result]]:
        """Each rank, name, entry and result in that lesson's challenge. Equals share a rank."""
        scored = sorted(
            (merit(self.lessons[slug], result), name, work.entry, result)
            for name, done in self.work.items()
            if (work := done.get(slug)) and work.entry
            if (result := self.result(work)) and not result.refusal
        )
        merits = [one[0] for one in scored]
        return [(bisect_left(merits, one[0]) + 1, *one[1:]) for one in scored]

    def questions(self) -> list[dict[str, Any]]:
        """How many `chose` each choice of each question. The most often missed come first."""
        found: list[dict[str, Any]] = []
        for slug, lesson in self.lessons.items():
            lines = [done[slug].predictions for done in self.work.values() if slug in done]
            for place, (number, step) in enumerate(questions_in(lesson).items()):
                if counts := Counter(line[place] for line in lines if line):
                    right, made = counts[step.answer], counts.total() - counts[None]
                    asked = {"question": step.question, "choices": list(step.choices)}
                    chose = [counts[choice] for choice in range(len(step.choices))]
                    told = {"right": right, "wrong": made - right, "not_made": counts[None]}
                    where = {"lesson": slug, "step": number}
                    found.append(where | asked | {"answer": step.answer, "chose": chose} | told)
        return sorted(found, key=lambda one: -one["wrong"] / max(1, one["right"] + one["wrong"]))

    def rows(self) -> list[dict[str, Any]]:
        """One for each student: the totals, and then columns such as `pool.right`."""
        questions = sum(len(questions_in(lesson)) for lesson in self.lessons.values())
        ranks = {(slug, name): n for slug in self.lessons for n, name, *_ in self.ranking(slug)}
        rows = []
        for name, done in self.work.items():
            right = sum(work.right or 0 for work in done.values())
            row = {"student": name, "lessons": len(done), "right": right, "questions": questions}
            for slug, lesson in self.lessons.items():
                columns = self._columns(lesson, done.get(slug), ranks.get((slug, name)))
                row |= {f"{slug}.{key}": value for key, value in columns.items()}
            rows.append(row)
        return rows

    def _columns(self, lesson: Lesson, work: Work | None, rank: int | None) -> dict[str, Any]:
        columns: dict[str, Any] = {"status": "missing", "right": None, "made": None}
        if work and work.predictions is None:
            columns["status"] = "another version"
        elif work:
            made = sum(choice is not None for choice in work.predictions or ())
            columns = {"status": "marked", "right": work.right, "made": made}
        if names := figure_names(lesson):
            columns |= dict.fromkeys(["entry", *names, "won", "rank"])
            if work and work.entry:
                columns["entry"] = str(work.entry)
            if (result := self.result(work)) and not result.refusal:
                columns |= dict(zip(names, result.figures, strict=True), won=result.won, rank=rank)
        return columns

    def to_dict(self) -> dict[str, Any]:
        """The `students` as in `rows`, the `questions` and the `notes`, ready for JSON."""
        return {"students": self.rows(), "questions": self.questions(), "notes": self.notes}

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """The `rows` as CSV. It is also written to `path`, if given."""
        return also_saved(csv_text(self.rows()), path)


def _marked(line: HandIn, lesson: Lesson, is_current: bool, where: str) -> Work:
    keys = {essence(key): key for key in starting_entry(lesson)}
    settings = {keys.get(essence(key), key): value for key, value in line.entry}
    entry = Entry(lesson.slug, tuple(settings.items())) if keys and settings else None
    steps = list(questions_in(lesson).values())
    if not is_current or len(steps) != len(line.predictions):
        return Work(None, None, entry, where)
    right = sum(step.answer == choice for step, choice in zip(steps, line.predictions, strict=True))
    return Work(line.predictions, right, entry, where)


def _in_words(work: Work) -> str:
    right = "another version" if work.right is None else f"{work.right} right"
    return f"{work.where} ({right}, {work.entry})" if work.entry else f"{work.where} ({right})"
