"""The published course: its size, and how soon each lesson plays from the plainest host."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.arriving import SLOW_PHONE, opened
from harness.chromium import chromium
from harness.static_host import static_host
from simcore.lessons import load_lessons


def main() -> None:
    """Print the table."""
    is_quick = "--quick" in sys.argv
    lessons = load_lessons()[0][: 1 if is_quick else None]
    only = ["--lesson", lessons[0].slug, "--no-reports"] if is_quick else []
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        command = [sys.executable, "-m", "app.cli", "publish", folder, *only]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - began
        sizes = [file.stat().st_size for file in Path(folder).rglob("*") if file.is_file()]
        print(f"{sum(sizes) / 1e6:.1f} MB (at most 30) in {len(sizes)} files, in {seconds:.0f} s\n")
        print("| A first visit on the slow phone: 3 s | First step | Slowest step |\n|---|---|---|")
        with static_host(Path(folder)) as host, chromium() as browser:

            def median(url: str) -> float:
                visits = []
                for _ in range(1 if is_quick else 3):
                    page, arrival = opened(browser, SLOW_PHONE, url)
                    page.close()
                    visits.append(arrival.seconds)
                return statistics.median(visits)

            for lesson in lessons:
                url = f"{host}/learn/{lesson.slug}/index.html"
                steps = [median(f"{url}?step={k + 1}") for k in range(len(lesson.steps))]
                print(f"| {lesson.slug} | {steps[0]:.2f} s | {max(steps):.2f} s |", flush=True)


if __name__ == "__main__":
    main()
