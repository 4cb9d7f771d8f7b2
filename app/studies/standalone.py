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
_REPEATS = "Given the same code, this command repeats it:"
_FINISHES = "Given the same code, this command plays it to its end:"
_OWN_FILE = "FILE stands for the author's own code, which is not in this report."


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
    is_whole: bool = True,
    lacks_code: bool = False,
) -> dict[str, Any]:
    """As JSON. Its reader can download the `csv` and the `scenarios`, unless they are huge.

    A `command` `lacks_code` if it needs the user's own, and does not say where that is.
    """
    files = map(_file, scenario_files(len(scenarios)), (one.to_toml() for one in scenarios))
    return {
        "title": title,
        "method": f"{method} {_REPEATS if is_whole else _FINISHES}",
        "command": f"{command} --rule FILE" if lacks_code else command,
        "aboutCommand": _OWN_FILE if lacks_code else "",
        "cards": list(map(vars, cards)),
        "config": GRAPH_CONFIG,
        "base": base,
        "csv": _file("results.csv", csv),
        "scenarios": list(filter(None, files)),
    }


def scenario_files(count: int) -> list[str]:
    """The names under which a report offers that many scenarios."""
    return ["scenario.toml"] if count == 1 else [f"scenario-{k + 1}.toml" for k in range(count)]


def report_html(report: dict[str, Any]) -> str:
    """The report as one file."""
    return standalone_html(report["title"], "studies/report.js", ["studies"], report)


def _file(name: str, text: str) -> dict[str, str] | None:
    return {"name": name, "text": text} if 0 < len(text) <= _MOST_CHARACTERS else None
