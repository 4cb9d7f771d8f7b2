"""The engine against plain C++ and Mesa on one core, and at its largest."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.footprint import footprint
from simcore import Scenario
from simcore.engine.machine import compile_engine
from simcore.engine.state import Array
from simcore.experiments.batch import play
from simcore.reputation.builtin import PAPER_RULES

ROUNDS = 2000
TARGETS = {9: 4, 99: 3, 9_999: 50}  # times the baseline, by pool size
# Runs that keep each program busy for a good part of a second, by pool size.
RUNS = {
    "Trustpool": {9: 4000, 99: 1000, 9_999: 500},
    "C++": {9: 1000, 99: 300, 9_999: 5},
    "Mesa": {9: 10, 99: 3, 9_999: 1},
}
Player = Callable[[str, int, int], object]  # takes the rule, the pool's size and the runs


def _split(size: int) -> tuple[int, int]:
    return size * 5 // 9, size * 4 // 9


def play_pool(rule: str, size: int, runs: int) -> Array:
    """The summaries of that many runs of a 5/4 pool."""
    counts = dict(zip(("workers.0.count", "workers.1.count"), _split(size), strict=True))
    settings = {"rounds": ROUNDS, "master.reputation": rule, **counts}
    return play([Scenario.preset("r5m4-p9").with_settings(settings)], range(runs))


def _baseline(program: Path, rule: str, size: int, runs: int) -> None:
    groups = "rational:{}:1 malicious:{}:1".format(*_split(size))
    words = f"{rule} 0.5 5 {runs} {ROUNDS} {groups}".split()
    subprocess.run([program, *words], stdout=subprocess.DEVNULL, check=True)


def _mesa(rule: str, size: int, runs: int) -> None:
    from benchmarks.mesa_model import Pool

    for seed in range(runs):
        model = Pool(rule, *_split(size), seed)
        for _ in range(ROUNDS):
            model.step()


def _medians(jobs: Mapping[str, Callable[[], object]], repeats: int) -> dict[str, float]:
    """Each job's seconds. They take turns, so that a slow spell of the machine hits them all."""
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(repeats):
        for name, job in jobs.items():
            began = time.perf_counter()
            job()
            seconds[name].append(time.perf_counter() - began)
    return {name: median(times) for name, times in seconds.items()}


def _speeds(players: Mapping[str, Player], size: int, quick: bool) -> dict[str, float]:
    """Each program's rounds a second, as the geometric mean over the three rules."""
    runs = {name: max(1, RUNS[name][size] // (50 if quick else 1)) for name in players}
    by_rule = [
        _medians(
            {name: partial(one, rule, size, runs[name]) for name, one in players.items()},
            1 if quick else 5,
        )
        for rule in PAPER_RULES
    ]
    return {
        name: geometric_mean(runs[name] * ROUNDS / one[name] for one in by_rule) for name in players
    }


def _print_speeds(players: Mapping[str, Player], quick: bool) -> None:
    print("| Rounds a second, one core | Trustpool | C++ | Mesa | Against C++ | Target |")
    print("|---|--:|--:|--:|--:|--:|")
    for size, target in TARGETS.items():
        slow = "Mesa" if quick and size == max(TARGETS) else ""  # one run takes it seconds
        speeds = _speeds({name: one for name, one in players.items() if name != slow}, size, quick)
        ratio = speeds["Trustpool"] / speeds["C++"]
        cells = " | ".join(f"{speeds[name]:,.0f}" if name in speeds else "not run" for name in RUNS)
        print(
            f"| Pool of {size:,} | {cells} | {ratio:.2f}× | {target}× |",
            flush=True,
        )


def main() -> None:
    """Print the tables."""
    quick = "--quick" in sys.argv
    compile_engine()
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "baseline"
        subprocess.run(
            ["g++", "-O2", "-o", program, Path(__file__).with_name("baseline.cpp")], check=True
        )
        players: dict[str, Player] = {"Trustpool": play_pool, "C++": partial(_baseline, program)}
        if find_spec("mesa"):
            players["Mesa"] = _mesa
            _mesa("linear", 9, 0)  # its import is not timed
        _print_speeds(players, quick)

    size = 10_000 if quick else 1_000_000
    used = footprint("Simulation(scenario).advance()", size, size)
    what = f"The summary of {size:,} workers for {size:,} rounds, in under 500 MB"
    print(f"\n| Target | Measured |\n|---|---|\n| {what} | {used.megabytes:.0f} MB |")


if __name__ == "__main__":
    main()
