"""What a newcomer waits for: the help, the first compile, and a first page's bytes."""

import os
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.traffic import Request, record
from harness.chromium import chromium
from harness.client import fetch
from harness.gunicorn import Gunicorn
from harness.playback import play_for, press

TRUSTPOOL = Path(sysconfig.get_path("scripts")) / "trustpool"


def seconds_for(line: str, cache: str, repeats: int = 1) -> float:
    """The median time that a command takes."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        environment = os.environ | {"TRUSTPOOL_CACHE_DIR": cache}
        subprocess.run([TRUSTPOOL, *line.split()], env=environment, capture_output=True, check=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def bytes_sent(site: str, requests: list[Request], encoding: str) -> int:
    """The size of the replies on the wire, headers included."""
    headers = {"Accept-Encoding": encoding}
    replies = (fetch(site + one.path, one.body.encode() or None, "", headers) for one in requests)
    return sum(len(reply.headers.as_bytes()) + len(reply.body) for reply in replies)


def start_playing(page: Page) -> None:
    """All that a first visit does."""
    press(page, "Play")
    play_for(page, 5)


def main() -> None:
    """Print the table."""
    repeats = 1 if "--quick" in sys.argv else 9
    print("| Starting | Measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as cache:
        print(
            f"| `trustpool --help` within 0.5 s | {seconds_for('--help', cache, repeats):.2f} s |"
        )
        print(
            f"| A first `trustpool run s3`, which compiles | {seconds_for('run s3', cache):.1f} s |"
        )
        print(f"| A later one | {seconds_for('run s3', cache, repeats):.1f} s |")
        with Gunicorn(Path(cache), TRUSTPOOL_CACHE_DIR=cache) as server, chromium() as browser:
            requests = record(browser, f"{server.url}/", start_playing)
            for name, encoding in (("Brotli (https)", "br, gzip"), ("gzip (plain http)", "gzip")):
                megabytes = bytes_sent(server.url, requests, encoding) / 1e6
                measured = f"{megabytes:.3f} MB in {len(requests)} requests"
                print(f"| A first load, with {name} | {measured} |")


if __name__ == "__main__":
    main()
