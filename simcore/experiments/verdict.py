"""A batch's answer in a sentence or two: which setting is cheapest, and which fails least.

It goes by whole runs. How soon a run converges would flatter a master that starts at its floor.

A winner's whole 95% interval must be below every other's. That is stricter than comparing seed by
seed, because the best of many settings has probably been lucky too.
"""

from collections.abc import Callable

import numpy as np

from simcore.engine.state import Array
from simcore.experiments.naming import plain_name
from simcore.experiments.results import Results
from simcore.experiments.statistics import estimate, figure, mid_sentence, percent
from simcore.scenario.model import asks_in_turn
from simcore.wording import joined

_TINY = 1e-9
_MOST_NAMED = 3


def batch_verdict(results: Results) -> str:
    """From the seeds that every setting has played; empty until there is one."""
    rows = results.finished_seeds()
    return _Standings(results, rows).verdict() if rows.size else ""


def lacks_a_winner(results: Results) -> bool:
    """Whether its verdict says that no setting stands out, in cost or in failures."""
    rows = results.finished_seeds()
    return rows.shape[1] > 1 and _Standings(results, rows).lacks_a_winner()


class _Standings:
    """Each array has a row for each setting and a column for each seed."""

    def __init__(self, results: Results, rows: Array) -> None:
        self._settings = results.settings
        tasks = np.array([[setting.scenario.rounds] for setting in results.settings])
        is_by_task = bool(np.ptp(tasks))  # or the shortest run would be the cheapest
        self._unit = "a task" if is_by_task else "a run"
        self._cost = rows["cost"] / (tasks if is_by_task else 1)
        self._failed = (rows["wrong"] + rows["unanswered"]) / tasks
        self._audited = rows["audits"] / tasks

    def verdict(self) -> str:
        everyone = list(range(len(self._settings)))
        if len(everyone) == 1:
            return f"This setting costs {self._price([0])}, and fails on {self._failures([0])}."
        if self._cost.shape[1] == 1:
            return (
                "One run of each is too few to name a winner. They cost "
                f"{self._price(everyone)}, and fail on {self._failures(everyone)}."
            )
        cheapest, safest = self._best
        return f"{self._on_cost(cheapest)} {self._on_failures(safest, cheapest)}"

    def lacks_a_winner(self) -> bool:
        cheapest, safest = self._best
        return len(cheapest) > 1 or (len(safest) > 1 and bool(self._failed.any()))

    @property
    def _best(self) -> tuple[list[int], list[int]]:
        """The settings that lead in cost, and those that lead in failures."""
        return _leaders(self._cost, self._failed), _leaders(self._failed, self._cost)

    def _on_cost(self, cheapest: list[int]) -> str:
        price = self._price(cheapest)
        if cheapest[1:]:
            deed = f"cost {price}"
            if asks_in_turn(
                *(one.scenario for one in self._settings)
            ):  # One that accepts no answer pays for none.
                deed += f" and fail on {self._failures(cheapest)}"
            return f"No setting stands out as the cheapest: {self._all(cheapest, deed)}."
        name, failures = self._name(cheapest[0]), self._failures(cheapest)
        return f"The cheapest setting is {name}: it costs {price}, and fails on {failures}."

    def _on_failures(self, safest: list[int], cheapest: list[int]) -> str:
        failures = self._failures(safest)
        if not self._failed.any():
            return "None fails on any task." if cheapest[1:] else "Nor does any other setting fail."
        if safest[1:]:
            leaders = self._all(safest, f"fail on {failures}")
            return f"None stands out as the most reliable: {leaders}."
        if safest == cheapest:
            return "No other setting is as reliable."
        name, price = self._name(safest[0]), self._price(safest)
        return f"The most reliable is {name}: it fails on {failures}, and costs {price}."

    def _all(self, places: list[int], deed: str) -> str:
        """What several settings do, by name if the names are few and short."""
        if len(places) == len(self._settings):
            return f"they {deed}"
        if len(places) <= _MOST_NAMED and len(self._settings[0].values) == 1:
            return f"{joined([self._name(place) for place in sorted(places)])} {deed}"
        return f"the best {len(places):,} {deed}, such as {self._name(places[0])}"

    def _name(self, setting: int) -> str:
        return mid_sentence(plain_name(self._settings[setting]))

    def _price(self, places: list[int]) -> str:
        return f"{_range(self._cost[places].mean(axis=1), figure)} {self._unit}"

    def _failures(self, places: list[int]) -> str:
        if self._failed[places].any():
            return f"{_range(self._failed[places].mean(axis=1), percent)} of tasks"
        return "no task" + " (the master audits every one)" * bool(self._audited[places].min() == 1)


def _leaders(values: Array, other: Array) -> list[int]:
    """From the lowest setting up to the last whose interval meets its own. `other` breaks ties."""
    order = np.lexsort((other.mean(axis=1), values.mean(axis=1).round(9))).tolist()
    highest = estimate(values[order[0]]).high
    meets = [estimate(values[place]).low <= highest + _TINY for place in order]
    return list(order[: np.flatnonzero(meets)[-1] + 1])


def _range(means: Array, spell: Callable[[float], str]) -> str:
    return " to ".join(dict.fromkeys(map(spell, (means.min(), means.max()))))
