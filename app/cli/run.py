"""`trustpool run`."""

import csv
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, fields
from typing import TYPE_CHECKING

from rich.text import Text

from app.cli import options
from app.cli.options import Format
from app.cli.output import announce_compiling, new_table, out

if TYPE_CHECKING:
    from simcore import Round, Scenario


def command(
    source: options.ScenarioArgument,
    output_format: options.FormatOption = Format.TABLE,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
) -> None:
    """Play one run: its summary as a table, or every round as JSON or CSV."""
    scenario = options.read_given(source, seed, rounds, settings, rules).scenario()
    announce_compiling()
    printers = {Format.TABLE: _print_table, Format.JSON: _print_json, Format.CSV: _print_csv}
    output_format.prepare()
    printers[output_format](scenario)


def _rounds(scenario: "Scenario") -> Iterator["Round"]:
    from simcore import Simulation

    for history in Simulation(scenario).stream():
        yield from history


def _print_table(scenario: "Scenario") -> None:
    from simcore import Simulation
    from simcore.explain.auditing import how_auditing_went, starts_at_floor
    from simcore.theory import VERDICT_TITLES, guarantee
    from simcore.wording import sentence

    simulation = Simulation(scenario)
    summary, master = simulation.advance(), scenario.master
    out.print(scenario.name or "Unnamed scenario", style="bold")
    out.print(
        f"Pool {scenario.pool_size:,}, chosen {master.select:,}, reputation {master.reputation}, "
        f"selection {master.selection}, seed {scenario.seed}\n"
    )
    table = new_table("")
    # Only a master that came down to its floor has a convergence to split the run at.
    is_split = summary.converged and summary.audits < scenario.rounds
    shown = slice(None) if is_split and not starts_at_floor(scenario) else slice(-1, None)
    for heading in ("Until convergence", "After it", "In all")[shown]:
        table.add_column(heading, justify="right")
    for label, before, total in (
        ("Rounds", summary.rounds_to_converge or scenario.rounds, scenario.rounds),
        ("Audits", summary.audits_to_converge, summary.audits),
        ("Wrong results", summary.wrong_before, summary.wrong),
        ("Unanswered", summary.unanswered - summary.unanswered_after, summary.unanswered),
    ):
        table.add_row(label, *(f"{count:,}" for count in [before, total - before, total][shown]))
    table.add_row("Cost", *("", "", f"{summary.cost:,.2f}")[shown])
    out.print(table)
    course = sentence(how_auditing_went(scenario, summary, simulation.p_audit))
    out.print(f"\n{course} The audit probability ended at {simulation.p_audit:.3f}.")
    theory = guarantee(scenario)
    out.print(Text.assemble((f"{VERDICT_TITLES[theory.verdict]}. ", "bold"), theory.reason))


def _print_json(scenario: "Scenario") -> None:
    from simcore import Simulation
    from simcore.theory import guarantee

    # The summary comes first, so the run is played twice rather than held in memory.
    head = {
        "scenario": scenario.to_dict(),
        "guarantee": asdict(guarantee(scenario)),
        "summary": dict(Simulation(scenario).advance()),
    }
    members = "".join(f'"{key}": {json.dumps(value)},\n ' for key, value in head.items())
    separator = f'{{{members}"rounds": [\n  '
    for played in _rounds(scenario):
        sys.stdout.write(separator + json.dumps(played.to_dict()))
        separator = ",\n  "
    sys.stdout.write("]}\n")


def _print_csv(scenario: "Scenario") -> None:
    from simcore.history import ChosenWorker

    writer = csv.writer(sys.stdout, lineterminator="\n")
    of_worker = ["worker" if field.name == "id" else field.name for field in fields(ChosenWorker)]
    writer.writerow(["round", "audited", "outcome", "p_audit", *of_worker])
    for played in _rounds(scenario):
        of_round = _cells(played.round, played.audited, played.outcome, played.p_audit)
        writer.writerows(of_round + _cells(*vars(worker).values()) for worker in played.workers)


def _cells(*values: object) -> list[object]:
    return [str(value).lower() if isinstance(value, bool) else value for value in values]
