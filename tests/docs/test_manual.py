"""The manual's examples run, its links lead somewhere, and its tables are the code's."""

import json
import os
import re
import subprocess
import sys
import tomllib
from collections import namedtuple
from pathlib import Path

import pytest

from simcore.figures.live_charts import CHARTS
from simcore.lessons.schema import ChallengeTable, Fact, LaneTable, StepTable
from simcore.reputation import RuleSettings, TrackRecord
from tests.docs import examples, reference
from tests.docs.tables import TABLES

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
LESSON_KEYS = [
    k for table in (StepTable, LaneTable, Fact, ChallengeTable) for k in table.model_fields
]


def read(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return examples.BLOCK.sub("", read(page))


def has_examples(page):
    return any(kind in ("python", "toml", "console") for kind, *_ in examples.blocks(read(page)))


def run_examples(page, folder):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "COLUMNS": "120"}
    command = [sys.executable, examples.__file__, page]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600
    )


@pytest.mark.slow
@pytest.mark.parametrize("page", [*filter(has_examples, PAGES)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    done = run_examples(page, tmp_path)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("block", "complaint"),
    [
        ("python\nassert 1 > 2", "AssertionError"),
        ("toml\nseed = 1", "workers: is required"),
        ("console\n$ trustpool run s99", "neither a preset nor a file"),
        ("console\n$ trustpool serve --prot 1", "--prot"),
        ("console\n$ trustpool --version\ntrustpool 0.0", "does not print"),
    ],
)
def test_a_broken_example_would_fail(tmp_path, block, complaint):
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    with pytest.raises((AssertionError, ValueError)) as caught:
        examples.run_page(page)
    assert complaint in caught.exconly()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(("page", "make"), TABLES.values(), ids=TABLES)
def test_a_table_is_the_codes(page, make):
    table = make()
    is_there = f"\n{table}\n\n" in read(DOCS / page) + "\n"
    assert is_there, f"{page} should have this table:\n\n{table}"


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("extending.md", [f"worker.{name}" for name in TrackRecord._fields]),
        ("extending.md", [f"master.{name}" for name in RuleSettings._fields]),
        ("extending.md", [*CHARTS, *LESSON_KEYS]),
    ],
)
def test_every_name_is_documented(page, names):
    assert [name for name in names if f"`{name}`" not in read(DOCS / page)] == []


@pytest.mark.parametrize(
    ("name", "most_lines", "check"),
    [
        ("three_strikes", 19, 'check_rule("three-strikes")'),
        ("referee", 30, 'check_master("referee")'),
        ("gang", 25, 'check_behaviour("gang")'),
    ],
)
def test_an_example_is_short_and_the_page_puts_it_through_the_shared_suite(name, most_lines, check):
    blocks = list(examples.blocks(read(DOCS / "extending.md")))
    source = next(body for _, file, body in blocks if file == f"{name}.py")
    assert len(source.splitlines()) <= most_lines
    assert any(kind == "python" and f"assert {check} == []" in body for kind, _, body in blocks)


def test_the_reference_is_what_the_docstrings_say():
    assert read(reference.PAGE) == reference.reference(), "run `make reference`"


def test_a_public_name_without_its_own_docstring_would_fail():
    with pytest.raises(ValueError, match="needs a docstring"):
        reference.docstring(namedtuple("Pair", "a b"))


def test_the_notebook_is_committed_without_outputs():
    cells = json.loads(read(ROOT / "examples" / "compare-a-rule.ipynb"))["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert {(len(cell["outputs"]), cell["execution_count"]) for cell in code} == {(0, None)}


def test_the_citation_has_this_version():
    version = tomllib.loads(read(ROOT / "pyproject.toml"))["project"]["version"]
    assert f"\nversion: {version}\n" in read(ROOT / "CITATION.cff")
