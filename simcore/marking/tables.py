"""A class's marks as tables of plain text, for the command and the page."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from simcore.lessons import Lesson
from simcore.lessons.version import questions_in
from simcore.marking.marks import Marks, Work
from simcore.marking.scores import Result

TRUST = (
    "A prediction can be copied or tried again, so it is taken on trust. Only a challenge's score "
    "is checked, by playing its entry again."
)
REPEATS = "If a student has several lines for a lesson, the last one found counts."


class Table(NamedTuple):
    """Its first `names` columns are words, and the rest figures."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    method: str
    names: int


def tables_of(marks: Marks) -> list[Table]:
    """The students, the questions, and a ranking for each challenge. None is empty."""
    rankings = (_ranking(marks, lesson) for lesson in marks.lessons.values())
    return [table for table in (_students(marks), _questions(marks), *rankings) if table.rows]


def _students(marks: Marks) -> Table:
    asked = {slug: len(questions_in(lesson)) for slug, lesson in marks.lessons.items()}
    rows = [
        [
            name,
            f"{sum(work.right or 0 for work in done.values())} of {sum(asked.values())}",
            *(_cell(done.get(slug), count, marks) for slug, count in asked.items()),
        ]
        for name, done in marks.work.items()
    ]
    method = f"The predictions that were right, in all and in each lesson. {REPEATS} {TRUST}"
    return Table("Students", ["Student", "In all", *asked], rows, method, 1)


def _cell(work: Work | None, questions: int, marks: Marks) -> str:
    if work is None:
        return "missing"
    right = f"{work.right} of {questions}" if questions else "done"
    right = "another version" if work.right is None else right
    return f"{right}, {_outcome(result)}" if (result := marks.result(work)) else right


def _outcome(result: Result) -> str:
    if result.refusal:
        return "entry not allowed"
    return "won" if result.won else "lost"


def _questions(marks: Marks) -> Table:
    rows = [
        [
            f"{one['lesson']}, part {one['step']}: {one['question']}",
            _choices(one),
            *(f"{one[key]:,}" for key in ("right", "wrong", "not_made")),
        ]
        for one in marks.questions()
    ]
    headings = ["Question", "What the class chose", "Right", "Wrong", "Not made"]
    method = "The questions with the greatest share of wrong predictions come first."
    return Table("Questions", headings, rows, method, 2)


def _choices(question: dict[str, Any]) -> str:
    counts, answer = question["chose"], question["answer"]
    return "\n".join(
        f"{counts[k]:,} × “{question['choices'][k]}”{' (right)' if k == answer else ''}"
        for k in sorted(range(len(counts)), key=lambda k: -counts[k])
        if counts[k] or k == answer
    )


def _ranking(marks: Marks, lesson: Lesson) -> Table:
    rows = [
        [str(rank), name, str(entry), *_figures(lesson, result), _outcome(result)]
        for rank, name, entry, result in marks.ranking(lesson.slug)
    ]
    figures, method = ["Tasks failed", "Of the search's harm"], ""
    if rules := lesson.challenge:
        figures = ["Cost a task", "Wrong or unanswered"]
        method = (
            f"Means over {rules.seeds} seeds. The targets are a cost of {rules.max_cost:g} and "
            f"{100 * rules.max_error:g}% wrong or unanswered. Those who meet both come first, from "
            "the cheapest. The others follow by how far they fell short of either."
        )
    elif lesson.cheat:
        method = (
            f"Means over {lesson.cheat.seeds} seeds, from the most harm to the least. "
            f"The target is {100 * lesson.cheat.share:g}% of the search's harm."
        )
    headings = ["Rank", "Student", "Entry", *figures, "Result"]
    return Table(f"Ranking for “{lesson.title}”", headings, rows, method, 3)


def _figures(lesson: Lesson, result: Result) -> list[str]:
    first, second = result.figures
    if lesson.challenge:
        return [f"{first:.3f}", f"{second:.3%}"]
    return [f"{first:.3%}", f"{math.floor(100 * second + 1e-9)}%"]  # no miss rounds up to a win
