"""How long the attack takes on two threads, and how much harm it finds.

The harm is in counts, so every machine prints the same.
"""

import subprocess
import sys
from functools import partial
from itertools import product
from typing import Any

from benchmarks.arena import THREADS, median_seconds
from simcore import Scenario
from simcore.attack import run_attack
from simcore.engine.machine import compile_engine
from simcore.experiments.batch import Batch
from simcore.experiments.results import Results
from simcore.experiments.running import choose_runner, fill
from simcore.experiments.statistics import Estimate, estimate
from simcore.experiments.sweep import Setting

TARGET_SECONDS = {"One size": 15, "The whole chart": 60}
MEMBERS = 6
SIX_OF_THIRTY = {"workers.0.count": 30 - MEMBERS}
UNSEEN_SEED = 5_000_001
# The percentage of tasks that failed under the worst of 1,000 random plans, in a trial in C++.
TRIAL = {
    "paper:linear": 68, "paper:exponential": 70, "paper:boinc": 3.0, "majority": 5.7, "lead": 1.0,
    "boinc-adaptive": 10.6, "iexec": 0.2, "gold": 0.9, "confidence": 2.2,
}  # fmt: skip
OTHER_TYPES: list[dict[str, Any]] = [
    *({"type": kind} for kind in ("malicious", "whitewasher", "rational")),
    *({"type": "faulty", "p_cheat": rate} for rate in (0.05, 0.2, 0.5)),
    *(
        {"type": "sleeper", "wake_streak": streak, "attack_length": attack, "rest_length": rest}
        for streak, (attack, rest) in product((2, 6, 10), ((0, 0), (1, 5), (3, 20), (20, 40)))
    ),
]


def failures(scenarios: list[Scenario], runs: int, seed: int = UNSEEN_SEED) -> list[Estimate]:
    """The percentage of each one's tasks that fail."""
    settings = [Setting({}, one.model_copy(update={"seed": seed})) for one in scenarios]
    *_, results = fill(Results(Batch(settings, runs)), choose_runner())
    rows = results.finished_seeds()
    return list(map(estimate, 100 * (rows["wrong"] + rows["unanswered"]) / scenarios[0].rounds))


def worst_of(scenario: Scenario, groups: list[dict[str, Any]], runs: int) -> tuple[int, Estimate]:
    """Which does most harm in place of the last group, and that harm on other seeds."""
    others = scenario.workers[:-1]
    tried = [scenario.with_settings({"workers": [*others, one]}) for one in groups]
    harms = failures(tried, max(2, runs // 10), seed=1)
    place = harms.index(max(harms))
    return place, failures([tried[place]], runs)[0]


def times(is_quick: bool) -> None:
    """As a command, with Python's start."""
    print("| Every master | Time | Target |\n|---|--:|--:|")
    for name, flags in zip(TARGET_SECONDS, ([], ["--chart"]), strict=True):
        words = [sys.executable, "-m", "app.cli", "attack", f"--jobs={THREADS}", *flags]
        words += ["--runs=2"] if is_quick else []
        command = partial(subprocess.run, words, stdout=subprocess.DEVNULL, check=True)
        seconds = median_seconds(command, 1 if is_quick else 3)
        print(f"| {name} | {seconds:.1f} s | {TARGET_SECONDS[name]} s |", flush=True)


def harms(is_quick: bool) -> None:
    """Each plan that it finds plays many more seeds, beside the trial and the other types."""
    pool, runs = Scenario.preset("honest").with_settings(SIX_OF_THIRTY), 2 if is_quick else 3000
    groups = [{"count": MEMBERS} | one for one in OTHER_TYPES]
    print("\n| Failed (%) | Reported | On more seeds | The trial | The worst other type | Which |")
    print("|---|--:|--:|--:|--:|---|")
    for found in run_attack(pool, MEMBERS, runs=2 if is_quick else 200).masters:
        [again] = failures([found.scenario], runs)
        place, other = worst_of(found.scenario, groups, runs)
        cells = found.title, f"{100 * found.failed.mean:.3g}", again, TRIAL.get(found.master, "–")
        print(f"| {' | '.join(map(str, (*cells, other, OTHER_TYPES[place])))} |", flush=True)


def main() -> None:
    """Print the tables."""
    compile_engine()
    times("--quick" in sys.argv)
    harms("--quick" in sys.argv)


if __name__ == "__main__":
    main()
