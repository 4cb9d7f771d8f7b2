"""`trustpool publish`."""

import json
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import options
from app.cli.interrupts import tidying
from app.cli.options import Format
from app.cli.output import out, warn
from app.cli.progress import watch
from app.cli.site import read_site
from app.cli.tables import Table, print_tables
from simcore.errors import InputError, quote, suggest

if TYPE_CHECKING:
    from app.publish.folder import Draft
    from app.publish.pages import Named, Page
    from simcore.lessons import Lesson


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="A new folder, or one that this has written.")
    ],
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SCENARIO]...",
            help="Presets, files, or links to runs, comparisons and experiments. Each gets a page.",
        ),
    ] = None,
    base: Annotated[
        str | None,
        typer.Option(
            "--base", metavar="URL", help="A hosted Trustpool, for whatever needs the engine."
        ),
    ] = None,
    slugs: Annotated[
        list[str] | None,
        typer.Option("--lesson", metavar="NAME", help="Publishes only this lesson. Repeatable."),
    ] = None,
    no_reports: Annotated[
        bool,
        typer.Option(
            "--no-reports", help="Leaves out the paper, the arena and the lessons' experiments."
        ),
    ] = False,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
    jobs: Annotated[
        str | None, typer.Option("--jobs", metavar="J", help="Cores to use; by default, all.")
    ] = None,
    output_format: options.FormatOption = Format.TABLE,
    no_compile: options.NoCompileOption = False,
) -> None:
    """Write the course as static files, which need no server.

    --seed, --rounds and --set change each SCENARIO, and never a lesson.
    """
    from app.publish.folder import Draft
    from app.publish.pages import plan_pages
    from app.publish.site import write_site
    from simcore.engine.linking import is_compiler_off
    from simcore.experiments.running import read_jobs

    hosted, cores = "" if base is None else read_site(base), read_jobs(jobs)
    if not sources and (seed or rounds or settings):
        raise InputError("--seed, --rounds and --set change a SCENARIO, and none is named.")
    options.use_rules(rules)
    named = [_named(source, seed, rounds, settings) for source in sources or ()]
    pages = plan_pages(_lessons(slugs or []), named, with_reports=not no_reports, warn=warn)
    with closing(Draft(folder.expanduser())) as draft, tidying(draft.close):
        # A debugger works only in this process.
        with closing(write_site(pages, draft, hosted, 1 if is_compiler_off() else cores)) as steps:
            watch(steps)
        draft.commit()
    _print(pages, draft, output_format)
    if dropped := draft.dropped_pages:
        warn(f"these pages of the earlier site were not named, and are gone: {', '.join(dropped)}.")


def _print(pages: list["Page"], draft: "Draft", output_format: Format) -> None:
    from simcore.experiments.tables import csv_text

    listed = [{"title": page.title, "file": page.path} for page in pages]
    files, size = len(draft.sizes), sum(draft.sizes.values())
    output_format.prepare()
    if output_format == Format.JSON:
        print(json.dumps({"pages": listed, "files": files, "bytes": size}, indent=2))
    elif output_format == Format.CSV:
        sys.stdout.write(csv_text(listed))
    else:
        rows = [[page.title, page.path] for page in pages]
        method = f"The course has {files:,} files, of {size / 1e6:.1f} MB in all."
        print_tables([Table("Pages", ["Page", "File"], rows, method)], output_format)
    if output_format == Format.TABLE:
        out.print(f"To try it, open {draft.folder / pages[0].path}", soft_wrap=True)


def _lessons(slugs: list[str]) -> list["Lesson"]:
    """A lesson that cannot be read stops it all, or it would vanish from the students' site."""
    from simcore.lessons import load_lessons

    lessons, problems = load_lessons()
    by_slug = {lesson.slug: lesson for lesson in lessons}
    wanted = [slug.strip().lower() for slug in slugs]
    unknown = [slug for slug in wanted if slug not in by_slug]
    if problems and (unknown or not wanted):
        raise InputError(problems)
    if unknown:
        message = f"{quote(unknown[0])} is not a lesson. {suggest(unknown[0], by_slug)}"
        raise InputError(message, "--lesson")
    chosen = [by_slug[slug] for slug in dict.fromkeys(wanted)] or lessons
    for problem in [*problems, *_doubts_about(chosen)]:
        warn(str(problem))
    return chosen


def _doubts_about(chosen: list["Lesson"]) -> Iterator[str]:
    """What `check_lesson` finds in the lecturer's own. Tests have checked the built-in ones."""
    from simcore.lessons import check_lesson
    from simcore.lessons.loading import own_lesson_files, slug_of

    slugs = {lesson.slug for lesson in chosen}
    with suppress(OSError):  # `load_lessons` has reported that.
        for file in own_lesson_files():
            with suppress(InputError):  # and this
                found = check_lesson(file, strict=True) if slug_of(file) in slugs else []
                yield from (f"{file.name}: {problem}" for problem in found)


def _named(
    source: str, seed: str | None, rounds: str | None, settings: list[str] | None
) -> "Named":
    from app.links.experiments import read_paper_runs
    from app.links.link import Link
    from app.publish.pages import PAPER, Named

    link = Link.in_argument(source)
    if link and link.ends_with(PAPER):
        return Named("", f"{PAPER}?runs={read_paper_runs(link)}")
    given = options.read_given(source, seed, rounds, settings)
    if experiment := given.experiment():
        return Named("", replace(experiment, scenario=given.view.lanes[0]).address)
    if link:
        return Named("", given.view)
    return Named(Path(source).stem, replace(given.view, show=("stage",)))
