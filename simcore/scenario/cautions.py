"""Settings that are allowed, but that a user may not have meant."""

from simcore.errors import Problem
from simcore.scenario.model import Scenario
from simcore.scenario.schema import span_ends


def cautions(scenario: Scenario) -> list[Problem]:
    """Warnings to show beside a scenario's results."""
    found = []
    rewards = {1: scenario.master.reward}
    rewards |= {e.round: e.set["reward"] for e in scenario.timeline() if "reward" in e.set}
    start, reward = min(rewards.items(), key=lambda pair: pair[1])
    when = f"from round {start:,}, " if start > 1 else ""
    for index, group in enumerate(scenario.workers):
        profit, wanted = reward - span_ends(group.task_cost)[1], span_ends(group.aspiration)[1]
        if group.type == "rational" and group.count and profit < wanted - 1e-12:
            message = (
                f"{when}reward − task cost is {profit:g}, below the aspiration of {wanted:g}: "
                "honest work disappoints these workers even when it is paid."
            )
            found.append(Problem(f"workers.{index}.aspiration", message))
    if scenario.log and scenario.rounds > len(scenario.log.tasks):
        message = (
            f"{scenario.rounds:,} rounds outnumber the log's {len(scenario.log.tasks):,} tasks, "
            "so tasks repeat."
        )
        found.append(Problem("rounds", message))
    return found
