"""The machine's own Chromium, driven by Playwright."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from harness.processes import MissingError

_NAMES = ("chromium", "chromium-browser", "google-chrome")
# A test's page lives for seconds, too few to repay the optimising compiler or a small heap.
_SHORT_VISITS = (
    "--js-flags=--max-opt=1 --no-script-streaming --no-flush-bytecode"
    " --min-semi-space-size=64 --max-semi-space-size=64"
)
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")


@contextmanager
def chromium(*, is_for_tests: bool = False) -> Iterator[Browser]:
    """A headless browser, from TRUSTPOOL_CHROMIUM or PATH.

    Tests get one that is quick to load pages. Benchmarks need it as a visitor has it.
    """
    lighter = ["chromium-headless-shell"] if is_for_tests else []
    names = (os.environ.get("TRUSTPOOL_CHROMIUM", ""), *lighter, *_NAMES)
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        raise MissingError("Chromium (on PATH or in TRUSTPOOL_CHROMIUM)")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        environment = os.environ | _only_one_font(Path(folder))
        flags = [_SHORT_VISITS] if is_for_tests else []
        yield playwright.chromium.launch(executable_path=program, args=flags, env={**environment})


def _only_one_font(folder: Path) -> dict[str, str]:
    """Hide every font but DejaVu Sans. It is wide, so a page that fits in it fits in most."""
    if sys.platform != "linux":
        return {}  # other systems have one font for their interface, and no fontconfig
    for name in _FONTS:
        found = (file for place in _FONT_FOLDERS for file in Path(place).expanduser().rglob(name))
        if not (font := next(found, None)):
            raise MissingError("The font DejaVu Sans (Debian's fonts-dejavu-core)")
        (folder / name).symlink_to(font)
    settings = folder / "fonts.conf"
    settings.write_text(
        f"<fontconfig><dir>{folder}</dir><cachedir>{folder}</cachedir></fontconfig>"
    )
    return {"FONTCONFIG_FILE": str(settings)}
