"""`trustpool attack`."""

import json
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import exports, options
from app.cli.options import Format
from app.cli.output import out, warn
from app.cli.progress import JobsOption, SchedulerOption, watch
from app.cli.site import LOCAL, BaseOption, read_site
from app.cli.tables import Table, print_tables, show

if TYPE_CHECKING:
    from simcore.attack import Attack, Finding


def command(
    context: typer.Context,
    source: Annotated[
        str | None,
        typer.Argument(
            metavar="[SCENARIO]", help="A preset, a file or a link; 27 honest workers if left out."
        ),
    ] = None,
    members: Annotated[
        str | None,
        typer.Option(
            "--members",
            metavar="K",
            help="The most workers that the attacker adds; a tenth of the pool if left out.",
        ),
    ] = None,
    masters: Annotated[
        list[str] | None,
        typer.Option(
            "--master",
            metavar="NAME",
            help="Such as gold or paper:beta; the arena's masters if left out. Repeatable.",
        ),
    ] = None,
    aim: Annotated[
        str | None,
        typer.Option("--aim", metavar="AIM", help="What the attacker wants: failed, or profit."),
    ] = None,
    deny: Annotated[
        list[str] | None,
        typer.Option(
            "--deny",
            metavar="WHAT",
            help="Denies it new-names, or better availability than the pool's. Repeatable.",
        ),
    ] = None,
    behaviour: Annotated[
        str | None,
        typer.Option(
            "--behaviour", metavar="NAME", help="Searches its keys in place of the cartel's."
        ),
    ] = None,
    ranges: Annotated[
        list[str] | None,
        typer.Option(
            "--range",
            metavar="KEY=LOW..HIGH",
            help="Searches a key only so far, or fixes it with KEY=VALUE. Repeatable.",
        ),
    ] = None,
    chart: Annotated[
        bool, typer.Option("--chart", help="Searches other sizes too, to find where each breaks.")
    ] = False,
    runs: Annotated[
        str | None,
        typer.Option(
            "--runs", metavar="N", help="Fresh seeds; 200 if left out. More also widen the search."
        ),
    ] = None,
    base: BaseOption = LOCAL,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    output_format: options.FormatOption = Format.TABLE,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
    no_compile: options.NoCompileOption = False,
    html: exports.HtmlOption = None,
) -> None:
    """Find the cartel that hurts each master most. Ctrl-C prints what it has found so far."""
    from simcore.attack import Attack
    from simcore.attack.question import USUAL_POOL, AttackQuestion
    from simcore.attack.race import USUAL_RUNS
    from simcore.experiments.running import choose_runner
    from simcore.scenario.keys import parse_setting

    site = read_site(base)
    # The question warns of a key only if none of its masters reads it.
    pool = USUAL_POOL if source is None else source
    given = options.read_given(pool, seed, rounds, settings, rules, warns=False)
    linked = given.experiment()
    asked = dict(linked.options) if linked and linked.attack else {}
    lists = {"master": masters, "deny": deny, "range": ranges}
    typed = {"members": members, "aim": aim, "behaviour": behaviour, "runs": runs}
    typed |= {key: ",".join(parts) for key, parts in lists.items() if parts}
    asked |= {key: text for key, text in typed.items() if text is not None}
    question = AttackQuestion.of_options(given.scenario(), list(asked.items()))
    attack = Attack(question, asked.get("runs", USUAL_RUNS), chart)
    report = exports.html_report(html, context, given.view.lanes[:1])
    if "master.mechanism" in dict(map(parse_setting, settings or ())):
        warn("master.mechanism: this changes nothing here; name a master with --master.")
    for note in question.notes:
        warn(note)
    output_format.prepare()
    try:
        watch(attack.play(choose_runner(jobs, scheduler)))
    finally:
        for gone in attack.left_out if output_format != Format.TABLE else ():
            warn(str(gone))
        if attack.masters:
            with exports.then(_print, attack, output_format, site):
                if report:
                    report.of_attack(attack)
        if attack.masters and not attack.complete:
            warn("stopped early; this is what the search had found so far.")


def _link(attack: "Attack", finding: "Finding") -> str:
    from app.links import View, write_view

    beside = attack.beside(finding)
    return write_view(View((finding.scenario, beside) if beside else (finding.scenario,)))


def _print(attack: "Attack", output_format: Format, site: str) -> None:
    if output_format == Format.JSON:
        data = attack.to_dict()
        for fields, finding in zip(data["masters"], attack.masters, strict=True):
            fields["link"] = site + _link(attack, finding)
        print(json.dumps(data, indent=2))
    elif output_format == Format.CSV:
        sys.stdout.write(attack.to_csv())
    elif output_format.is_typeset:
        from simcore.reports.methods import attack_method

        method = attack_method(attack)
        print_tables([table.after(method) for table in _tables(attack)], output_format)
    else:
        _print_for_a_terminal(attack, site)


def _tables(attack: "Attack") -> list[Table]:
    """The ranking, the sizes if they were searched, and the plans."""
    from simcore.attack.tables import INTERVALS, plan_text, ranking_table, sizes_table

    tables = [Table("The masters, from the least harmed", *ranking_table(attack), INTERVALS)]
    if attack.chart:
        tables.append(Table("The harm by the most members", *sizes_table(attack)))
    plans = [[finding.title, plan_text(attack, finding)] for finding in attack.ranking]
    return [*tables, Table("The worst plan that we found for each", ["Master", "Plan"], plans)]


def _print_for_a_terminal(attack: "Attack", site: str) -> None:
    from simcore.attack.tables import INTERVALS

    out.print(attack.verdict, style="bold")
    out.print(f"\n{' '.join(attack.remarks)}")
    *tables, plans = _tables(attack)
    for table in tables:
        show(table)
    out.print(f"\n{plans.title}", style="bold")
    for master, plan in plans.rows:
        out.print(f"{master}: {plan}")
    out.print(f"\n{INTERVALS} {attack.method}", style="dim")
    beside = ", beside that same plan against the defence" if attack.defence else ""
    out.print(
        f"\nWatch the attack on {attack.worst.title}{beside}. --format json has every link.\n"
        + site
        + _link(attack, attack.worst),
        soft_wrap=True,
    )
