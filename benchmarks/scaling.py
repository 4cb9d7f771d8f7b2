"""What ten times the workers, rounds or runs costs in time and in memory."""

import sys
from statistics import median

from benchmarks.footprint import Footprint, footprint

_SUMMARY, _RECORDED = "Simulation(scenario).advance()", "Simulation(scenario).run()"
_BATCH = "run_batch(scenario, {runs}, jobs=1)"
# What grows, the job, its (workers, rounds, runs) before, and what the job itself needs.
CASES = (
    ("workers", _SUMMARY, (100_000, 1_000_000, 1), "time as log N, memory ×10"),
    ("rounds", _SUMMARY, (99, 2_000_000, 1), "time ×10, the same memory"),
    ("rounds", _RECORDED, (99, 200_000, 1), "time ×10, memory ×10"),
    ("rounds", _BATCH, (99, 2_000, 1_000), "time ×10, the same memory"),
    ("runs", _BATCH, (99, 100, 50_000), "time ×10, one more row a run"),
)
_NAMES = {_SUMMARY: "One run's summary", _RECORDED: "One recorded run", _BATCH: "A batch"}


def _measure(job: str, size: dict[str, int], repeats: int) -> Footprint:
    tries = [footprint(job.format(**size), size["workers"], size["rounds"]) for _ in range(repeats)]
    return Footprint(*map(median, zip(*tries, strict=True)))


def main() -> None:
    """Print the table. Memory is the peak beyond that of the loaded engine."""
    quick = "--quick" in sys.argv
    print("| Ten times as many | Target | Time | Memory beyond the engine's |\n|---|---|---|---|")
    for grows, job, numbers, target in CASES:
        size = dict(zip(("workers", "rounds", "runs"), numbers, strict=True))
        if quick:
            size["rounds"] //= 100
        larger = size | {grows: 10 * size[grows]}
        before, after = (_measure(job, one, 1 if quick else 3) for one in (size, larger))
        slower = after.seconds / before.seconds
        time = f"{before.seconds:.2f} s to {after.seconds:.2f} s (×{slower:.1f})"
        small, large = (one.megabytes - one.idle for one in (before, after))
        ratio = f" (×{large / small:.1f})" if small >= 1 else ""
        what = f"{_NAMES[job]}: {size[grows]:,} to {larger[grows]:,} {grows}"
        print(
            f"| {what} | {target} | {time} | {small:.0f} MB to {large:.0f} MB{ratio} |", flush=True
        )


if __name__ == "__main__":
    main()
