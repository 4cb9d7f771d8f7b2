"""Plays what a course's pages show, and writes them with their scripts and their data."""

import hashlib
from collections.abc import Generator, Sequence
from html import escape
from itertools import islice
from typing import Any, NamedTuple
from urllib.parse import quote

from plotly.offline import get_plotlyjs

from app.hosting import bundle
from app.hosting.standalone import data_block
from app.publish.folder import Draft
from app.publish.packing import loader, packed_script
from app.publish.pages import ARENA, CONTENTS, PAPER, Page
from app.publish.processes import each_result
from app.site.document import START, document, navigation_link
from app.studies.report import report_at
from simcore.experiments.running import choose_runner

# Course sites serve files from hosts of their own, so the policy can name no origin.
_POLICY = "connect-src 'none'; object-src 'none'; base-uri 'none'; form-action 'none'"
_REPORT = "studies/report.js"
_NAVIGATION = {"Learn": CONTENTS, "Paper": PAPER, "Arena": ARENA}


class Progress(NamedTuple):
    """How far the writing has come, from 0 to 1, and what it is at."""

    progress: float
    status: str


def write_site(
    pages: Sequence[Page], draft: Draft, hosted: str, jobs: int
) -> Generator[Progress, None, None]:
    """Fill the draft, in steps. `hosted` is the address of a Trustpool server, or empty."""
    reports = [page for page in pages if page.opening is None]
    work = [job for page in pages for runs in page.runs.values() for job in runs.jobs()]
    names: list[str] = []
    for content in each_result(work, jobs):
        names.append(_write_file(draft, "js", content))
        yield Progress(0.8 * len(names) / len(work), "Playing and explaining the runs")
    for done, page in enumerate(reports):
        yield Progress(0.8 + 0.2 * done / len(reports), f"Playing {page.folder}")
        report = report_at(page.address, choose_runner(jobs, None))
        page.title = report["title"]
        page.opening = report | {"script": _REPORT, "site": hosted}
    plotly = _write_file(draft, "js", get_plotlyjs().encode())
    paths = {page.address: quote(page.path) for page in pages if page.address}
    unused = iter(names)
    for page in pages:
        runs = {
            address: one.listing(list(islice(unused, len(one.jobs()))))
            for address, one in page.runs.items()
        }
        opening = dict(page.opening or {})
        if page.address == CONTENTS:
            opening["others"] = _others(pages)
        files = _write_bundle(draft, opening["script"]) | {"plotly": plotly}
        site = {"hosted": hosted, "pages": paths, "runs": runs}
        draft.write(page.path, _html(page, opening, files, site).encode())
    draft.write(".nojekyll", b"")  # or GitHub Pages would rework the files as a blog
    yield Progress(1, "Done")


def _others(pages: Sequence[Page]) -> list[dict[str, str]]:
    """What the front page lists after the lessons."""
    listed = (page for page in pages if page.folder and not page.folder.startswith("learn/"))
    return [{"title": one.title, "summary": one.summary, "url": quote(one.path)} for one in listed]


def _write_bundle(draft: Draft, script: str) -> dict[str, str]:
    """Only the scripts and styles that the page uses."""
    folder = script.partition("/")[0]
    styles = ["site", folder] if script == _REPORT else ["site", "player", folder]
    scripts = bundle.script(["site/frame.js", script])
    return {
        "js": _write_file(draft, "js", packed_script(f"{scripts}\n{START}")),
        "css": _write_file(draft, "css", bundle.styles(sorted(styles)).encode()),
    }


def _write_file(draft: Draft, kind: str, content: bytes) -> str:
    """Named by its content, so that no browser's cache can mix two editions of the course."""
    name = f"files/{hashlib.sha256(content).hexdigest()[:16]}.{kind}"
    if name not in draft.sizes:
        draft.write(name, content)
    return name


def _html(page: Page, opening: object, files: dict[str, str], site: dict[str, Any]) -> str:
    root, paths = "../" * page.path.count("/"), site["pages"]
    here = CONTENTS if page.folder.startswith("learn/") else page.address
    links = [
        navigation_link(title, root + paths[address], is_current=address == here)
        for title, address in _NAVIGATION.items()
        if address in paths
    ]
    home = root + paths[CONTENTS]
    links.insert(1, navigation_link("Glossary", f"{home}#glossary"))
    if site["hosted"]:
        links.append(navigation_link("Simulate", f"{site['hosted']}/"))
    runs = site["runs"]
    first_files = [(runs[at]["overview"], runs[at]["starts"][first]) for at, first in page.starts]
    return document(
        root=root,
        home=home,
        files={kind: root + name for kind, name in files.items()},
        links=links,
        opening=opening,
        head=f"""<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="same-origin">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(page.title)} · Trustpool</title>
{loader(first_files)}""",
        before=data_block("site", site),
    )
