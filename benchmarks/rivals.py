"""Whether a rival's time for each worker that it asks grows with the pool."""

import sys
import time
from statistics import median

from simcore import Scenario
from simcore.engine.machine import Machine, new_runs
from simcore.masters import available_masters

SMALL, LARGE = 99, 9_999
ROUNDS = 2000


def _machine(mechanism: str, size: int) -> Machine:
    workers = [
        {"type": "altruistic", "count": size - size // 7, "availability": 0.95},
        {"type": "malicious", "count": size // 7},
    ]
    return Machine(Scenario.from_dict({"master": {"mechanism": mechanism}, "workers": workers}))


def _nanoseconds_an_ask(machine: Machine, seeds: range) -> float:
    seconds = asked = 0.0
    for seed in seeds:
        runs = new_runs([seed])
        machine.play(runs, [1])  # the set-up, some of which waits for the first round
        asked -= machine.state.pool["selected"].sum()
        began = time.perf_counter()
        machine.play(runs, [1 + ROUNDS])
        seconds += time.perf_counter() - began
        asked += machine.state.pool["selected"].sum()
    return 1e9 * seconds / asked


def main() -> None:
    """Print the table."""
    repeats, seeds = (1, range(2)) if "--quick" in sys.argv else (9, range(20))
    print(f"| For each worker asked | Pool of {SMALL} | Pool of {LARGE:,} | Ratio | Target |")
    print("|---|--:|--:|--:|--:|")
    for name in (name for name, kind in available_masters().items() if kind.play):
        machines = _machine(name, SMALL), _machine(name, LARGE)
        # The two take turns, so that a slow spell of the machine hits them both.
        times = [[_nanoseconds_an_ask(one, seeds) for one in machines] for _ in range(repeats)]
        small, large = map(median, zip(*times, strict=True))
        print(f"| `{name}` | {small:.0f} ns | {large:.0f} ns | {large / small:.2f}× | 2× at most |")


if __name__ == "__main__":
    main()
