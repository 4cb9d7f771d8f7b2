"""Seeded logs, and the script that records crowd-kit's Dawid-Skene labels for them.

Trustpool does not depend on crowd-kit. To record again, `pip install crowd-kit` in an environment
of its own, and run `python tests/logs/crowd_kit.py` there.
"""

import json
import random
from importlib.metadata import version
from pathlib import Path

RECORDED = Path(__file__).with_name("crowd_kit.json")
CASES = {"two": (1, 2, 12), "three": (2, 3, 40), "eight": (3, 8, 15)}  # seed, labels, workers


def synthetic(seed, labels, workers, tasks=300):
    """Rows of task, worker and answer. Each worker leans towards a label of its own."""
    chance = random.Random(seed).random  # the one method whose numbers Python promises to keep
    skills = [0.2 + 0.7 * chance() for _ in range(workers)]
    rows = []
    for task in range(tasks):
        truth = int(labels * chance() ** 2)
        for worker in sorted(range(workers), key=lambda _: chance())[: 3 + task % 4]:
            guess = worker % labels if chance() < 0.6 else int(labels * chance())
            rows.append((task, worker, truth if chance() < skills[worker] else guess))
    return rows


if __name__ == "__main__":
    from crowdkit.aggregation import DawidSkene
    from pandas import DataFrame

    recorded = {"crowd-kit": version("crowd-kit")}
    for name, case in CASES.items():
        table = DataFrame(synthetic(*case), columns=["task", "worker", "label"])
        recorded[name] = "".join(map(str, DawidSkene().fit_predict(table).sort_index()))
    RECORDED.write_text(json.dumps(recorded, indent=2) + "\n")
