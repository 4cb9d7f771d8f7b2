"""Which pages a published course has, and what each opens with."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from app.learn.opening import contents_opening, lesson_opening
from app.links import View, view_from_link
from app.links.experiments import read_experiment, read_paper_runs
from app.links.link import Kind, Link
from app.player.playable import checked, run_address
from app.publish.runs import Runs
from app.studies.study import study_at
from simcore.errors import InputError, Problem
from simcore.lessons import Lesson, load_lessons
from simcore.reports.methods import run_in_brief
from simcore.scenario.labels import lane_labels
from simcore.scenario.titles import description_of, title_of
from simcore.wording import joined

CONTENTS, PAPER, ARENA = "/learn", "/paper", "/experiments?view=arena"
_LONGEST_NAME = 60


@dataclass
class Page:
    """One `index.html`. A report has neither title nor opening until its study has been played."""

    folder: str  # within the site; empty for its front page
    title: str
    address: str  # of the same thing on a server
    opening: dict[str, Any] | None = None
    runs: dict[str, Runs] = field(default_factory=dict)  # by address
    summary: str = ""
    starts: list[tuple[str, int]] = field(default_factory=list)  # each step's address and round

    @property
    def path(self) -> str:
        """Links name the file, since neither a disk nor a course site opens a folder's index."""
        return f"{self.folder}/index.html".lstrip("/")


@dataclass(frozen=True)
class Named:
    """Some runs, or a study's address, that the lecturer asked for."""

    name: str  # for its folder; empty if it has only its title
    what: View | str


def plan_pages(
    lessons: Sequence[Lesson],
    named: Iterable[Named] = (),
    *,
    with_reports: bool = True,
    warn: Callable[[str], None],
) -> list[Page]:
    """The front page comes first. Whatever is too large is refused here, before any is played."""
    pages = [Page("", "Learn the mechanism", CONTENTS, _contents(lessons))]
    pages += [_lesson_page(lesson, lessons) for lesson in lessons]
    if with_reports:
        pages += [
            Page("paper", "", PAPER, summary="Its figures, and a verdict on each of its claims."),
            Page("arena", "", ARENA, summary="Every master, on pools from honest to hostile."),
        ]
    for one in named:
        _add(pages, _named_page(one))
    for lesson in lessons if with_reports else ():
        if lesson.ends_in and all(page.address != lesson.ends_in[1] for page in pages):
            try:
                _add(pages, _ending_page(lesson, lesson.ends_in[1]))
            except InputError as error:
                warn(f"the page that the lesson {lesson.slug} ends in is left out: {error}")
    return pages


def _contents(lessons: Sequence[Lesson]) -> dict[str, Any]:
    """A lesson keeps its number when others are left out."""
    numbers = {lesson.slug: number for number, lesson in enumerate(load_lessons()[0], 1)}
    contents = contents_opening(lessons, [])
    for listed, lesson in zip(contents["lessons"], lessons, strict=True):
        listed["number"] = numbers.get(lesson.slug)
    return contents


def _add(pages: list[Page], page: Page) -> None:
    taken = {one.folder for one in pages}
    folders = [page.folder, *(f"{page.folder}-{number}" for number in range(2, len(pages) + 2))]
    pages.append(replace(page, folder=next(one for one in folders if one not in taken)))


def _lesson_page(lesson: Lesson, course: Sequence[Lesson]) -> Page:
    page = Page(f"learn/{lesson.slug}", lesson.title, f"/learn/{lesson.slug}")
    try:
        page.opening = lesson_opening(lesson, list(course))
        for step in lesson.steps:
            runs = Runs.played(View(step.lanes), step.round, step.play_to, step.speed)
            address = run_address(runs.view)
            page.runs.setdefault(address, runs).include(runs)
            page.starts.append((address, step.round))
    except InputError as error:
        key = f"the lesson {lesson.slug}"
        raise InputError(Problem(key, str(one)) for one in error.problems) from None
    return page


def _ending_page(lesson: Lesson, address: str) -> Page:
    link = Link.of(address)
    is_study = link.kind == Kind.EXPERIMENT or link.ends_with(PAPER)
    what = address if is_study else view_from_link(link)
    summary = f"The lesson “{lesson.title}” ends here."
    return replace(_named_page(Named(lesson.slug, what)), address=address, summary=summary)


def _named_page(named: Named) -> Page:
    if isinstance(named.what, View):
        return _runs_page(named.name, checked(named.what))
    link = Link.of(named.what)
    study_at(named.what)  # which refuses one that is too large
    name = f"paper-{read_paper_runs(link)}" if link.ends_with(PAPER) else read_experiment(link).view
    summary = "An experiment, with its charts, its tables and its method."
    return Page(f"experiments/{_slug(named.name) or name}", "", named.what, summary=summary)


def _runs_page(name: str, view: View) -> Page:
    address, labels = run_address(view), lane_labels(view.lanes)
    title = title_of(*view.lanes) or name or "A run"
    compared = f"It compares {joined(labels)}." if len(labels) > 1 else ""
    method = "" if compared else run_in_brief(view.lanes[0])  # since the page has no settings
    summary = " ".join(filter(None, [description_of(*view.lanes), compared or method]))
    display = {"round": view.round, "speed": view.speed, "show": view.show, "method": method}
    opening = {"script": "player/offline.js", "title": title, "address": address, **display}
    folder = f"{'compare' if compared else 'runs'}/{_slug(name) or _slug(title) or 'run'}"
    runs = {address: Runs.played(view, view.round, view.rounds, view.speed)}
    # It has no address, so that a link to the simulator never leads to a page without one.
    return Page(folder, title, "", opening, runs, summary, [(address, view.round)])


def _slug(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text.lower())[:_LONGEST_NAME].strip("-")
