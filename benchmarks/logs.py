"""Importing an answer log: time and memory for a million rows, and how they grow with the rows."""

import csv
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, groupby
from operator import itemgetter
from pathlib import Path

import numpy as np
import psutil
from xlsxwriter import Workbook

from simcore import Scenario
from simcore.engine.machine import compile_engine

_HEADER = ("worker", "task", "answer", "truth")
_LABELS = ("cat", "dog", "fox", "owl", "elk")
_STUDIO_ANSWERS = 175_000  # They make a file of just over 100 MB.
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


def write_lines(path: Path, count: int) -> None:
    """JSON Lines."""
    with path.open("w", encoding="utf-8") as file:
        for row in synthetic_rows(count):
            print(json.dumps(dict(zip(_HEADER, row, strict=True))), file=file)


def write_turk(path: Path, count: int) -> None:
    """Mechanical Turk's batch results: every cell quoted, and rows shorter than the header."""
    header = ["HITId", "Title", "Reward", "AssignmentId", "WorkerId", "AssignmentStatus"]
    header += ["SubmitTime", "Input.text", "Input.gold", "Answer.animal", "Approve", "Reject"]
    title, when = "Read it; then choose", "Tue Mar 03 09:15:00 PST 2020"
    rows = (
        [task, title, "$0.02", f"3{n:019X}", worker, "Approved", when, f"On {task}", truth, answer]
        for n, (worker, task, answer, truth) in enumerate(synthetic_rows(count))
    )
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(chain([header], rows))


def write_studio(path: Path, count: int) -> None:
    """Label Studio's JSON, on one line, with a ground truth beside each task's annotations."""
    times = dict.fromkeys(("created_at", "updated_at"), "2024-03-09T22:16:08.728353Z")
    unused = dict.fromkeys(("parent_prediction", "parent_annotation", "last_created_by"))

    def annotation(user: int, label: str, is_truth: bool) -> dict[str, object]:
        result = {"id": "Dx_aB91ISN", "from_name": "animal", "to_name": "text", "type": "choices"}
        return {
            "completed_by": user,
            "result": [result | {"value": {"choices": [label]}, "origin": "manual"}],
            "was_cancelled": False,
            "ground_truth": is_truth,
            "lead_time": 4.288,
            "prediction": {},
            "result_count": 1,
            "project": 83,
            **times,
            **unused,
        }

    with path.open("w", encoding="utf-8") as file:
        for number, (task, group) in enumerate(groupby(synthetic_rows(count), itemgetter(1))):
            rows = list(group)
            said = [annotation(int(worker[1:], 16), answer, False) for worker, _, answer, _ in rows]
            said.append(annotation(_WORKERS, rows[0][3], True))
            entry = {"id": number, "annotations": said, "data": {"text": f"On {task}"}, **times}
            file.write(("," if number else "[") + json.dumps(entry))
        file.write("]")


def measure(
    count: int, write: Callable[[Path, int], None] = write_csv, *options: str
) -> tuple[float, float]:
    """Seconds and peak megabytes of a fresh process."""
    with tempfile.TemporaryDirectory() as folder:
        log, out = Path(folder, "log"), Path(folder, "scenario.toml")
        write(log, count)
        start, peak = time.perf_counter(), 0
        arguments = [sys.executable, "-m", "app.cli", "import", log, "--out", out, *options]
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
        "CSV, with `--runs 0`": measure(rows, write_csv, "--runs", "0"),
        "Mechanical Turk's CSV": measure(rows, write_turk),
        "JSON Lines": measure(rows, write_lines),
        "CSV with no header": measure(rows, partial(write_csv, header=False)),
        "xlsx, laid out as by Excel": measure(rows, write_workbook),
        "xlsx with inline text": measure(rows, partial(write_workbook, inline=True)),
    }
    print("| The whole `trustpool import` command | Target | Measured |\n|---|---|---|")
    for name, (seconds, megabytes) in cases.items():
        target = "None" if "xlsx" in name else "1,000,000 rows in under 10 s and 500 MB"
        print(f"| {rows:,} rows of {name} | {target} | {seconds:.1f} s, {megabytes:.0f} MB |")
    answers = _STUDIO_ANSWERS * rows // 1_000_000
    seconds, megabytes = measure(answers, write_studio)
    print(
        f"| {answers:,} answers in Label Studio's JSON | {_STUDIO_ANSWERS:,}, "
        f"which is 100 MB, in under 10 s and 1 GB | {seconds:.1f} s, {megabytes:.0f} MB |"
    )
    ratios = f"{whole[0] / tenth[0]:.1f} × the time, {whole[1] / tenth[1]:.1f} × the memory"
    print(f"| Ten times the rows, from {rows // 10:,} | At most 10 × | {ratios} |")


if __name__ == "__main__":
    main()
