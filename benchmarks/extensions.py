"""What the extensions cost on the paper's scenarios, against an engine built without them."""

import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import geometric_mean, median

_RUNS = {9: 1000, 99: 600, 9_999: 200}  # by pool size


def _start(folder: str | None) -> None:
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    if folder:
        os.environ["TRUSTPOOL_CACHE_DIR"] = folder
        from benchmarks.paper_only import install

        install()


def _timed(rule: str, size: int, runs: int) -> tuple[float, bytes]:
    from benchmarks.engine import play_pool  # not before the cache folder is chosen

    began = time.perf_counter()
    rows = play_pool(rule, size, runs)
    return time.perf_counter() - began, rows.tobytes()


def _speed_kept(engines: list[ProcessPoolExecutor], rule: str, size: int, runs: int) -> float:
    (whole, rows), (cut, same_rows) = (
        engine.submit(_timed, rule, size, runs).result() for engine in engines
    )
    if rows != same_rows:
        raise SystemExit(f"the engines disagree on {rule} with {size} workers")
    return cut / whole


def main() -> None:
    """Print the table."""
    repeats, spawn = 1 if "--quick" in sys.argv else 21, get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, spawn, _start, (None,)) as whole,
        ProcessPoolExecutor(1, spawn, _start, (folder,)) as cut,
    ):
        _speed_kept([whole, cut], "linear", 9, 1)  # compiles both
        print("| Speed, against the engine without extensions | Target | Measured |\n|---|---|---|")
        for size, runs in _RUNS.items():
            kept = geometric_mean(
                median(_speed_kept([whole, cut], rule, size, runs) for _ in range(repeats))
                for rule in ("linear", "exponential", "boinc")
            )
            print(f"| Pool of {size:,} | at least 0.90× | {kept:.2f}× |", flush=True)


if __name__ == "__main__":
    main()
