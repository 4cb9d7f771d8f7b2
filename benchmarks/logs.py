"""Importing an answer log: time and memory for a million rows, and how they grow with the rows."""

import csv
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from openpyxl import Workbook

from simcore.engine.machine import compile_engine

_HEADER = ("worker", "task", "answer", "truth")
_LABELS = ("cat", "dog", "fox", "owl", "elk")
_WORKERS, _ANSWERS_A_TASK = 2_000, 5
# The whole command, comparison included, and then the scenario read back from its file.
_PROGRAM = """
import sys
from app.cli import cli
from simcore import Scenario
log, out, rows = sys.argv[1:]
cli(["import", log, "--out", out], standalone_mode=False)
assert len(Scenario.load(out).log.arrays.answers) == int(rows)
"""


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


def write_log(path: Path, count: int, header: bool) -> None:
    """A CSV file or a workbook, by the path's ending."""
    rows = [*([_HEADER] if header else []), *synthetic_rows(count)]
    if path.suffix == ".xlsx":
        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
    else:
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)


def measure(count: int, suffix: str = ".csv", header: bool = True) -> tuple[float, float]:
    """Seconds and peak megabytes of a fresh process."""
    with tempfile.TemporaryDirectory() as folder:
        log, out = Path(folder, f"log{suffix}"), Path(folder, "scenario.toml")
        write_log(log, count, header)
        start, peak = time.perf_counter(), 0
        arguments = [sys.executable, "-c", _PROGRAM, log, out, str(count)]
        with psutil.Popen(arguments, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.Error):
                    family = [process, *process.children()]  # a workbook's reader is a child
                    peak = max(peak, sum(one.memory_info().rss for one in family))
                time.sleep(0.02)
            if process.returncode:
                raise SystemExit(f"importing {count:,} rows failed")
        return time.perf_counter() - start, peak / 1e6


def main() -> None:
    """Print the table."""
    rows = 20_000 if "--quick" in sys.argv else 1_000_000
    compile_engine()
    tenth, whole = measure(rows // 10), measure(rows)
    cases = {
        "CSV": whole,
        "CSV with no header": measure(rows, header=False),
        "xlsx": measure(rows, ".xlsx"),
    }
    print("| Import, compare, write and read back | Target | Measured |\n|---|---|---|")
    for name, (seconds, megabytes) in cases.items():
        target = "1,000,000 rows in under 10 s and 500 MB"
        print(f"| {rows:,} rows of {name} | {target} | {seconds:.1f} s, {megabytes:.0f} MB |")
    ratios = f"{whole[0] / tenth[0]:.1f} × the time, {whole[1] / tenth[1]:.1f} × the memory"
    print(f"| Ten times the rows, from {rows // 10:,} | At most 10 × | {ratios} |")


if __name__ == "__main__":
    main()
