"""An attack's answer beside its defence, its two charts, and each master's figures and plan."""

from simcore.attack import Attack, Finding
from simcore.attack.question import FAILED
from simcore.attack.tables import INTERVALS, plan_text, ranking_table, sizes_table
from simcore.attack.verdict import WHAT_BREAKING_IS
from simcore.figures.attack import failures_against_peace, harm_against_size, query_of
from simcore.reports.cards import Card, Node, needs_site, node, table, verdict_card

_OPENS = needs_site(" Click a point to watch that attack.")


def attack_cards(attack: Attack) -> list[Card]:
    """The question's pool is the study's base."""
    if not attack.masters:
        return [verdict_card(attack.verdict)]
    words = "Watch it beside the defence" if attack.defence else "Watch it"
    notes = [node("p", text) for text in attack.remarks]
    notes += [node("p", text, role="note") for text in attack.question.notes]
    notes.append(needs_site(node("p", _watch("a.button.primary", words, attack, attack.worst))))
    return [verdict_card(attack.verdict, *notes), _sizes(attack), _costs(attack), _ranking(attack)]


def _sizes(attack: Attack) -> Card:
    reading = (
        f"A ring marks the smallest cartel that we found to break a master. {WHAT_BREAKING_IS} "
        "Bands are 95% intervals. Each size has a search of its own, so a line may dip."
    )
    return Card(
        "attack-sizes",
        "Harm against the cartel's size",
        3,
        figure=harm_against_size(attack),
        table=table("The harm by the most members", *sizes_table(attack)),
        notes=[node("p.muted", reading, _OPENS)],
    )


def _costs(attack: Attack) -> Card:
    star = "the least harmed" if attack.question.aim == FAILED else "where cheating pays least"
    reading = (
        "Lower left is better. The dashed line is the frontier: no master beats those on it in "
        f"both ways. The star is {star}."
    )
    return Card(
        "attack-costs",
        "Failures under attack against the cost in peace",
        3,
        figure=failures_against_peace(attack),
        table=table("Every figure of each master", *ranking_table(attack)),
        notes=[node("p.muted", reading, _OPENS)],
    )


def _ranking(attack: Attack) -> Card:
    headings, rows = ranking_table(attack)
    shown: list[list[Node]] = [
        [
            node("div", _watch("a", name, attack, one), node("small.plan", plan_text(attack, one))),
            *rest,
        ]
        for one, (name, *rest) in zip(attack.ranking, rows, strict=True)
    ]
    beside = ", beside that same plan against the best of the others" if attack.defence else ""
    opens = needs_site(f" Click a master to watch its attack{beside}.")
    lead = node("p.muted", "The least harmed is first.", opens)
    notes = [
        table("The worst plans", headings, shown),
        node("p.muted", f"{INTERVALS} {attack.method}"),
    ]
    return Card("attack-ranking", "The worst plan that we found for each", lead=[lead], notes=notes)


def _watch(selector: str, text: str, attack: Attack, finding: Finding) -> Node:
    return node(selector, text, **{"data-run": query_of(attack, finding)})
