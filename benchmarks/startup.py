"""What a newcomer waits for, with an empty cache and with a full one.

`--against FOLDER` also times the first arena of another checkout, in turn with this one's.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import expect

from harness.chromium import chromium
from harness.processes import ROOT
from harness.serve import Serve
from simcore.masters import BUILT_IN

TRUSTPOOL = [sys.executable, "-m", "app.cli"]
OWN_MASTER = """from simcore import master
@master("own")
def own(task, workers, settings):
    while task.replies() < 3 and task.can_ask():
        task.ask(task.anyone())
    return task.heaviest()
"""


def seconds_for(line: str, cache: Path | None = None, checkout: Path = ROOT) -> float:
    """The time that a command takes with that cache, or else with an empty one."""
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"TRUSTPOOL_CACHE_DIR": str(cache or empty)}
        began, words = time.perf_counter(), [*TRUSTPOOL, *line.split()]
        subprocess.run(words, cwd=checkout, env=environment, capture_output=True, check=True)
        return time.perf_counter() - began


def seconds_until_playing() -> float:
    """From `trustpool serve` with an empty cache to the first round in an open browser."""
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page, places = browser.new_page(), ("TRUSTPOOL_CACHE_DIR", "TRUSTPOOL_DATA_DIR")
        environment = os.environ | dict.fromkeys(places, folder)
        began = time.perf_counter()
        with Serve(Path(folder), [*TRUSTPOOL, "serve", "--no-browser"], environment) as server:
            page.goto(server.url)
            expect(page.get_by_test_id("round")).to_have_text(re.compile("^[1-9]"), timeout=60_000)
            return time.perf_counter() - began


def _print_arenas(repeats: int) -> None:
    others = [Path(word) for word in sys.argv[1:] if not word.startswith("--")]
    turns = [[seconds_for("arena", None, one) for one in (ROOT, *others)] for _ in range(repeats)]
    ours, *theirs = map(median, zip(*turns, strict=True))
    print(f"| A first `trustpool arena` | {ours:.1f} s | |")
    for folder, seconds in zip(others, theirs, strict=True):
        print(f"| Against {seconds:.1f} s in {folder} | {ours / seconds:.2f}× | 0.5× |")


def main() -> None:
    """Print the table."""
    repeats = 1 if "--quick" in sys.argv else 3
    print("| Starting | Measured | Target |\n|---|--:|--:|")
    helps = [seconds_for("--help") for _ in range(repeats)]
    print(f"| `trustpool --help` | {median(helps):.2f} s | 0.5 s |")
    with tempfile.TemporaryDirectory() as folder:
        full, rule = Path(folder), Path(folder, "own.py")
        rule.write_text(OWN_MASTER)
        seconds_for(f"arena --rule {rule}", full)
        for name in (*BUILT_IN, "own"):
            line = f"run s3 --rule {rule} --set master.mechanism={name}"
            turns = [(seconds_for(line), seconds_for(line, full)) for _ in range(repeats)]
            cold, warm = map(median, zip(*turns, strict=True))
            print(f"| A first run under `{name}` | {cold:.2f} s, {cold / warm:.2f}× a later | 3× |")
    serves = [seconds_until_playing() for _ in range(repeats)]
    print(f"| From a first `trustpool serve` to playing | {median(serves):.1f} s | 5 s |")
    _print_arenas(repeats)


if __name__ == "__main__":
    main()
