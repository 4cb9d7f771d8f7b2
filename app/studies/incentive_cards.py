"""Whether cheating pays: the answer, the charts against the rate, and each master's table."""

from simcore.figures.incentives import TITLES, against_the_rate, queries_of
from simcore.incentives import Incentives, Prospects
from simcore.incentives.tables import INTERVALS, rates_table
from simcore.reports.cards import Card, Node, needs_site, node, run_link, table, verdict_card

_READING = {
    "banned": "The share of the runs in which the worker was banned.",
    "tasks": "A master that never bans can still stop choosing a worker.",
    "profit": "Cheating pays where a line is above its own left end.",
}
_OPENS = needs_site(" Click a point to watch a typical run.")


def incentive_cards(incentives: Incentives) -> list[Card]:
    """The question's pool is the study's base."""
    if not incentives.runs:
        return [verdict_card(incentives.verdict)]
    masters = incentives.masters
    charted = {
        "banned": [one for one in masters if one.bans],
        "tasks": [one for one in masters if not one.bans],
        "profit": masters,
    }
    charts = [_chart(incentives, some, name) for name, some in charted.items() if some]
    if len(charts) == len(charted):
        charts[-1].span = 6
    warnings = [*incentives.remarks, *incentives.question.notes]
    notes = [node("p", text) for text in incentives.verdicts[1:]]
    notes += [node("p", text, role="note") for text in warnings]
    cards = [verdict_card(incentives.verdict, *notes, node("p.muted", incentives.method)), *charts]
    if len(masters) == 1:  # The tables of several are behind the charts' buttons.
        rates = [_table(incentives, masters[0]), node("p.muted", INTERVALS)]
        cards.append(Card("rates", "Rate by rate", notes=rates))
    return cards


def _chart(incentives: Incentives, masters: list[Prospects], measure: str) -> Card:
    tables = (part for one in masters for part in (node("h3", one.title), _table(incentives, one)))
    return Card(
        measure,
        TITLES[measure],
        3,
        figure=against_the_rate(incentives, masters, measure),
        table=node("div", *tables, node("p.muted", INTERVALS)),
        notes=[node("p.muted", f"{_READING[measure]} Bands are 95% intervals.", _OPENS)],
    )


def _table(incentives: Incentives, prospects: Prospects) -> Node:
    headings, rows = rates_table(prospects)
    linked: list[list[Node]] = [
        [run_link(rate, query), *rest]
        for (rate, *rest), query in zip(rows, queries_of(incentives, prospects), strict=True)
    ]
    return table(f"Each rate under {prospects.title}", headings, linked)
