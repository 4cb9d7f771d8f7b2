"""The paper's figures and claims as CSV."""

from collections.abc import Iterable

from simcore.experiments.results import Results
from simcore.experiments.tables import csv_text
from simcore.measures import COMPARED
from simcore.paper.claims import Finding


def settings_csv(results: Results) -> str:
    """A line for each of the 90 settings: each measure's mean, interval and spread."""
    rows = results.statistics()
    for row in rows:
        for name in COMPARED:
            numbers = row.pop(name)
            row |= {f"{name}_{part}": numbers[part] for part in ("mean", "low", "high", "sd")}
    return csv_text(rows)


def claims_csv(findings: Iterable[Finding]) -> str:
    """A line for each check of each claim."""
    return csv_text(
        [
            {"number": found.number, "claim": found.claim, "verdict": found.verdict}
            | {"check": check.statement, "outcome": check.outcome, "numbers": check.numbers}
            for found in findings
            for check in found.checks
        ]
    )
