"""A study's report, which `assets/studies/report.js` shows with no server and no user's code."""

from collections.abc import Sequence
from typing import Any

from app.hosting.standalone import standalone_html
from app.links.experiments import TABS, tab_of
from simcore.figures.style import GRAPH_CONFIG
from simcore.reports.cards import Card
from simcore.scenario import Scenario
from simcore.scenario.titles import title_of

_MOST_CHARACTERS = 10_000_000  # of a file that a report carries
_NO_SCENARIO = "/?v=1&end=1"


def report_title(view: str, scenarios: Sequence[Scenario]) -> str:
    """The view's question, with the scenario's name if there is just one."""
    question = TABS[tab_of(view)][0]
    name = title_of(*scenarios) if len({one.name for one in scenarios}) == 1 else ""
    return f"{question} · {name}" if name else question


def new_report(
    title: str,
    cards: Sequence[Card],
    *,
    method: str,
    command: str,
    csv: str,
    scenarios: Sequence[Scenario] = (),
    base: str = _NO_SCENARIO,
) -> dict[str, Any]:
    """As JSON. Its reader can download the `csv` and the `scenarios`, unless they are huge."""
    numbers = [f"-{number}" for number in range(1, len(scenarios) + 1)] if scenarios[1:] else [""]
    files = (
        _file(f"scenario{number}.toml", scenario.to_toml())
        for number, scenario in zip(numbers, scenarios, strict=False)
    )
    return {
        "title": title,
        "method": method,
        "command": command,
        "cards": list(map(vars, cards)),
        "config": GRAPH_CONFIG,
        "base": base,
        "csv": _file("results.csv", csv),
        "scenarios": list(filter(None, files)),
    }


def report_html(report: dict[str, Any]) -> str:
    """The report as one file."""
    return standalone_html(report["title"], "studies/report.js", ["studies"], report)


def _file(name: str, text: str) -> dict[str, str] | None:
    return {"name": name, "text": text} if 0 < len(text) <= _MOST_CHARACTERS else None
