"""How far BOINC's totals in the arena move if being offline does not end a streak."""

import sys
from typing import Any

from simcore import master
from simcore.arena import run_arena
from simcore.masters import NO_ANSWER, Kept, Task


def forgiving(task: Task, workers: Any, settings: Any) -> int:
    """As `boinc-adaptive`, but a worker who is offline never had the task."""
    replicated = False
    while task.can_ask():
        worker = task.anyone()
        streak, answer = workers[worker].streak, task.ask(worker)
        if answer == NO_ANSWER:
            continue
        replicated = replicated or streak < settings.streak_threshold or task.happens(1 / streak)
        if not replicated:
            return answer
        if task.senders(answer) == 2:
            for place in range(task.asked()):
                if task.answer(place) != NO_ANSWER:
                    record = workers[task.worker(place)]
                    record.streak = record.streak + 1 if task.answer(place) == answer else 0
            return answer
    return NO_ANSWER


def main() -> None:
    """Print the table."""
    master("forgiving", shares=["streak_threshold"], keeps=[Kept("streak")])(forgiving)
    arena = run_arena(runs=2 if "--quick" in sys.argv else 100, attack=False)
    print("| Pool | As we model it | If offline ends no streak | Change |\n|---|--:|--:|--:|")
    for pool in arena.pools:
        totals = {one.master: one.total.mean for one in arena.ranking(pool)}
        ours, theirs = totals["boinc-adaptive"], totals["forgiving"]
        print(f"| {pool} | {ours:.2f} | {theirs:.2f} | {theirs / ours - 1:+.0%} |")


if __name__ == "__main__":
    main()
