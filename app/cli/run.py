"""`trustpool run`."""

import csv
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, fields
from itertools import pairwise
from typing import TYPE_CHECKING

from rich.text import Text

from app.cli import options
from app.cli.options import Format
from app.cli.output import new_table, out
from app.cli.tables import Table, print_tables

if TYPE_CHECKING:
    from simcore import Round, Scenario, Simulation
    from simcore.measures import Summary

_MOST_HANDOVERS = 4  # that are named


def command(
    source: options.ScenarioArgument,
    output_format: options.FormatOption = Format.TABLE,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
    no_compile: options.NoCompileOption = False,
    by: options.ByOption = None,
) -> None:
    """Play one run: its summary as a table, or every round as JSON or CSV."""
    scenario = options.read_given(source, seed, rounds, settings, rules).scenario()
    output_format.prepare()
    if output_format == Format.JSON:
        _print_json(scenario)
    elif output_format == Format.CSV:
        (_print_groups_csv if by else _print_csv)(scenario)
    else:
        _print_tables(scenario, bool(by), output_format)


def _rounds(scenario: "Scenario") -> Iterator["Round"]:
    from simcore import Simulation

    for history in Simulation(scenario).stream():
        yield from history


def _print_tables(scenario: "Scenario", by_group: bool, output_format: Format) -> None:
    from simcore import Simulation
    from simcore.experiments.group_tables import is_about_groups, meaning, run_table

    by_group = by_group or is_about_groups(scenario)
    simulation = Simulation(scenario, by_group)
    simulation.advance()
    tables = []
    if by_group:
        headings, rows = run_table(scenario, simulation.by_group())
        tables.append(Table("Each group", headings, rows, meaning(scenario)))
    if output_format.is_typeset:
        from simcore.reports.methods import run_method

        method = run_method(scenario)
        tables.insert(0, _totals(scenario, simulation.summary))
        tables = [table.after(method) for table in tables]
    else:
        _print_masters_side(simulation)
    print_tables(tables, output_format)


def _print_masters_side(simulation: "Simulation") -> None:
    from simcore.explain.auditing import how_auditing_went
    from simcore.scenario.model import asks_in_turn
    from simcore.scenario.titles import title_of
    from simcore.theory import VERDICT_TITLES, guarantee
    from simcore.wording import sentence
    from simcore.wording.vocabulary import words_for

    scenario, summary = simulation.scenario, simulation.summary
    say = words_for(scenario)
    out.print(title_of(scenario) or "Unnamed scenario", style="bold")
    out.print(f"Pool {scenario.pool_size:,}, {_master_in_brief(scenario)}, seed {scenario.seed}\n")
    totals, grid = _totals(scenario, summary), new_table("")
    for heading in totals.headings[1:]:
        grid.add_column(heading, justify="right")
    for row in totals.rows:
        grid.add_row(*row)
    out.print(grid)
    if say.note:
        out.print(f"\n{say.note}")
    course = sentence(how_auditing_went(scenario, summary, simulation.p_audit))
    theory = guarantee(scenario)
    if asks_in_turn(scenario):
        replies = f"It received {summary.replies / scenario.rounds:,.2f} replies a task"
        if banned := int(simulation.pool().banned.sum()):
            replies += f", and ended with {banned:,} of the {scenario.pool_size:,} workers banned"
        out.print(f"\n{_handovers(scenario)}{course} {replies}.\n{theory.reason}")
        return
    out.print(f"\n{course} The audit probability ended at {simulation.p_audit:.3f}.")
    out.print(Text.assemble((f"{say(VERDICT_TITLES[theory.verdict])}. ", "bold"), theory.reason))


def _master_in_brief(scenario: "Scenario") -> str:
    from simcore.scenario.keys import spell

    master, kind = scenario.master, scenario.master.kind
    if kind.has_reputation:
        return (
            f"chosen {master.select:,}, reputation {master.reputation}, "
            f"selection {master.selection}"
        )
    keys = [*kind.shares, *(key.name for key in kind.keys), "max_asked"]
    values = (f"{key} {spell(dict(master)[key])}" for key in keys)
    return ", ".join([f"master {kind.name} ({kind.title})", *values])


def _handovers(scenario: "Scenario") -> str:
    """A sentence on the events that change the master, since the totals cover them all."""
    from simcore.wording import joined

    changes = [
        f"to {after.mechanism} in round {round_number:,}"
        for (_, before), (round_number, after) in pairwise(scenario.masters())
        if after.mechanism != before.mechanism
    ]
    if more := changes[_MOST_HANDOVERS:]:
        changes[_MOST_HANDOVERS:] = [f"{len(more):,} more time{'s' * (len(more) > 1)}"]
    return f"The master changed {joined(changes)}. " if changes else ""


def _totals(scenario: "Scenario", summary: "Summary") -> Table:
    from simcore.experiments.relevance import why_meaningless
    from simcore.experiments.statistics import percent
    from simcore.explain.auditing import starts_at_floor
    from simcore.scenario.model import lacks_floor
    from simcore.wording.vocabulary import words_for

    # Only a master that came down to its floor has a convergence to split the run at.
    is_split = summary.converged and summary.audits < scenario.rounds and not lacks_floor(scenario)
    shown = slice(None) if is_split and not starts_at_floor(scenario) else slice(-1, None)
    headings, rows = ["", *("Until convergence", "After it", "In all")[shown]], []
    counts = {
        "Rounds": (summary.rounds_to_converge or scenario.rounds, scenario.rounds),
        "Audits": (summary.audits_to_converge, summary.audits),
        "Wrong results": (summary.wrong_before, summary.wrong),
        "Unanswered": (summary.unanswered - summary.unanswered_after, summary.unanswered),
    }
    if why_meaningless(scenario, "audits"):
        del counts["Audits"]
    for label, (before, total) in counts.items():
        cells = (f"{count:,}" for count in [before, total - before, total][shown])
        rows.append([words_for(scenario)(label), *cells])
    if scenario.consensus:
        agreed = 1 - (summary.wrong + summary.unanswered) / scenario.rounds
        rows.append(["Agreement with the consensus", *("", "", percent(agreed))[shown]])
    rows.append(["Replies", *("", "", f"{summary.replies:,}")[shown]])
    rows.append(["Cost", *("", "", f"{summary.cost:,.2f}")[shown]])
    return Table("The totals", headings, rows, words_for(scenario).note)


def _print_json(scenario: "Scenario") -> None:
    from simcore import Simulation
    from simcore.theory import guarantee

    # The summary comes first, so the run is played twice rather than held in memory.
    simulation = Simulation(scenario, by_group=True)
    head = {
        "scenario": scenario.to_dict(),
        "guarantee": asdict(guarantee(scenario)),
        "summary": dict(simulation.advance()),
        "groups": [group.to_dict() for group in simulation.by_group()],
    }
    members = "".join(f'"{key}": {json.dumps(value)},\n ' for key, value in head.items())
    separator = f'{{{members}"rounds": [\n  '
    for played in _rounds(scenario):
        sys.stdout.write(separator + json.dumps(played.to_dict()))
        separator = ",\n  "
    sys.stdout.write("]}\n")


def _print_groups_csv(scenario: "Scenario") -> None:
    from simcore import run_batch

    run_batch(scenario, 1, by_group=True).by_group().write_csv(sys.stdout)


def _print_csv(scenario: "Scenario") -> None:
    from simcore.history import AskedWorker, ChosenWorker
    from simcore.scenario.model import asks_in_turn
    from simcore.wording.vocabulary import marker_keys

    writer = csv.writer(sys.stdout, lineterminator="\n")
    kind = AskedWorker if asks_in_turn(scenario) else ChosenWorker
    of_worker = ["worker" if field.name == "id" else field.name for field in fields(kind)]
    marker = marker_keys(scenario)
    marks = ["true"] * len(marker)
    writer.writerow(["round", "audited", "outcome", "p_audit", *of_worker, *marker])
    for played in _rounds(scenario):
        of_round = _cells(played.round, played.audited, played.outcome, played.p_audit)
        writer.writerows(of_round + _cells(*vars(one).values(), *marks) for one in played.workers)
        if not played.workers:  # A rival may ask nobody, and the round must still be there.
            writer.writerow(of_round + [""] * len(of_worker) + marks)


def _cells(*values: object) -> list[object]:
    return [str(value).lower() if isinstance(value, bool) else value for value in values]
