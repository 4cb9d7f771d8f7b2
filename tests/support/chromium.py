"""The machine's own Chromium, driven by Playwright."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, sync_playwright

from tests.support.processes import missing


@contextmanager
def chromium() -> Iterator[Browser]:
    """A headless browser, from TRUSTPOOL_CHROMIUM or PATH."""
    names = (
        os.environ.get("TRUSTPOOL_CHROMIUM", ""),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    program = next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program or missing("Chromium (on PATH or in TRUSTPOOL_CHROMIUM)")
        )
