"""Importing an answer log: time and memory for a million rows, and how they grow with the rows."""

import csv
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
import psutil
from xlsxwriter import Workbook

from simcore import Scenario
from simcore.engine.machine import compile_engine

_HEADER = ("worker", "task", "answer", "truth")
_LABELS = ("cat", "dog", "fox", "owl", "elk")
_WORKERS, _ANSWERS_A_TASK = 2_000, 5


def synthetic_rows(count: int) -> Iterator[tuple[str, ...]]:
    """Rows with ids as long as a crowdsourcing platform's."""
    random = np.random.default_rng(1)
    task, turn = np.divmod(np.arange(count), _ANSWERS_A_TASK)
    worker = (random.integers(_WORKERS, size=count)[task] + 7 * turn) % _WORKERS
    truth = random.integers(len(_LABELS), size=count)[task]
    guess = random.integers(len(_LABELS), size=count)
    answer = np.where(random.random(count) < worker / _WORKERS / 2, guess, truth)
    for w, t, a, g in zip(*(part.tolist() for part in (worker, task, answer, truth)), strict=True):
        yield f"A{w:013X}", f"task-{t:09}", _LABELS[a], _LABELS[g]


def write_csv(path: Path, count: int, header: bool = True) -> None:
    """A log as text."""
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(chain([_HEADER] * header, synthetic_rows(count)))


def write_workbook(path: Path, count: int, inline: bool = False) -> None:
    """Excel keeps each different text once. Programs that stream put it inline in every cell."""
    with Workbook(path, {"constant_memory": inline}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(chain([_HEADER], synthetic_rows(count))):
            sheet.write_row(number, 0, row)


def measure(count: int, write: Callable[[Path, int], None] = write_csv) -> tuple[float, float]:
    """Seconds and peak megabytes of a fresh process."""
    with tempfile.TemporaryDirectory() as folder:
        log, out = Path(folder, "log"), Path(folder, "scenario.toml")
        write(log, count)
        start, peak = time.perf_counter(), 0
        arguments = [sys.executable, "-m", "app.cli", "import", log, "--out", out]
        with psutil.Popen(arguments, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.Error):
                    family = [process, *process.children()]  # a workbook's reader is a child
                    peak = max(peak, sum(one.memory_info().rss for one in family))
                time.sleep(0.02)
            if process.returncode:
                raise SystemExit(f"importing {count:,} rows failed")
        seconds = time.perf_counter() - start
        kept = Scenario.load(out).log
        if kept is None or len(kept.arrays.answers) != count:
            raise SystemExit(f"the scenario does not hold all {count:,} rows")
        return seconds, peak / 1e6


def main() -> None:
    """Print the table."""
    rows = 20_000 if "--quick" in sys.argv else 1_000_000
    compile_engine()
    tenth, whole = measure(rows // 10), measure(rows)
    cases = {
        "CSV": whole,
        "CSV with no header": measure(rows, partial(write_csv, header=False)),
        "xlsx, laid out as by Excel": measure(rows, write_workbook),
        "xlsx with inline text": measure(rows, partial(write_workbook, inline=True)),
    }
    print("| The whole `trustpool import` command | Target | Measured |\n|---|---|---|")
    for name, (seconds, megabytes) in cases.items():
        target = "1,000,000 rows in under 10 s and 500 MB"
        print(f"| {rows:,} rows of {name} | {target} | {seconds:.1f} s, {megabytes:.0f} MB |")
    ratios = f"{whole[0] / tenth[0]:.1f} × the time, {whole[1] / tenth[1]:.1f} × the memory"
    print(f"| Ten times the rows, from {rows // 10:,} | At most 10 × | {ratios} |")


if __name__ == "__main__":
    main()
