"""A small course with a lesson of the lecturer's own."""

import contextlib
import io
import json

import pytest

from app.cli import main

LESSON = """
title = "<b>Mine</b> & yours"
summary = "A lesson of my own."
ends_in = { text = "See many runs", address = "/experiments?preset=s3&rounds=30&runs=4" }

[[steps]]
title = "Liars"
text = "Eight of nine lie."
question = "Does the master learn?"
choices = ["Yes", "No"]
answer = 0
why = "Audits find them."
play_to = 120
speed = 1000
lanes = [
    { name = "Patient", preset = "s3" },
    { name = "Harsh", preset = "s3", set = { "master.reputation" = "boinc" } },
]
"""


def publish(*arguments):
    """Its exit status, and all that it printed."""
    printed = io.StringIO()
    with (
        contextlib.redirect_stdout(printed),
        contextlib.redirect_stderr(printed),
        pytest.raises(SystemExit) as stopped,
    ):
        main(["publish", *map(str, arguments)])
    return stopped.value.code or 0, printed.getvalue()


def block(page, name):
    """The JSON that a page holds under that id."""
    text = page.read_text(encoding="utf-8").partition(f'<script id="{name}"')[2]
    return json.loads(text.partition(">")[2].partition("</script>")[0])


def use_own_lesson(folder, monkeypatch, text=LESSON):
    (folder / "lessons").mkdir(exist_ok=True)
    (folder / "lessons" / "1-Übung.toml").write_text(text, encoding="utf-8")
    monkeypatch.setenv("TRUSTPOOL_LESSONS", str(folder / "lessons"))
