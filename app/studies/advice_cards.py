"""The advisor's recommendation, and its plot of cost against error."""

from app.links import link_to
from app.links.envelope import seal
from app.links.experiments import PATH
from app.links.scenarios import scenario_params
from app.studies.verdict_card import WHAT_COST_IS, note_of, warnings_of
from simcore.advice.advice import PLAIN_MAJORITY, Advice, scope_of, searched_settings
from simcore.advice.question import Question
from simcore.advice.verdict import advice_verdict
from simcore.experiments.statistics import figure, percent
from simcore.experiments.sweep import Setting
from simcore.figures.advice import cost_against_error
from simcore.figures.settings import run_query
from simcore.reports.cards import (
    Card,
    Node,
    csv_offer,
    needs_site,
    node,
    run_link,
    table,
    verdict_card,
)

_WHERE_IT_STARTS = (
    "The audit probability is only where it starts. Audits that go well lower it to the floor."
)


def advice_cards(advice: Advice) -> list[Card]:
    """The conclusion, the trials on fresh seeds, the search and the verdict."""
    candidates, frontier = advice.question.candidates, advice.frontier()
    say = advice.question.say
    queries = [run_query(one.values, one.scenario.seed) for one in candidates]
    rows: list[list[Node]] = [
        [
            *searched_settings(candidates[index].scenario).values(),
            figure(advice.cost[index]),
            percent(advice.error[index]),
            str(advice.runs[index]),
            run_link("Play", queries[index]),
        ]
        for index in frontier
    ]
    headings = [*searched_settings(advice.question.scenario), "Cost", say("Error"), "Runs", "Run"]
    reading = [
        f"Each of the {len(candidates):,} dots is a setting",
        needs_site("; click one to play it"),
        f". None beats a setting on the frontier in both cost and {say('error')}. Most had only a "
        "few runs, so a dot that seems to meet the target for less than the star may just have "
        "been lucky.",
    ]
    tried = int((advice.runs > 0).sum())
    left_out = f"This lists only the {len(rows):,} on the frontier, of {tried:,} settings tried."
    alternative = node(
        "div",
        csv_offer(left_out, f"Download all {tried:,} settings"),
        table("The settings on the frontier", headings, rows, ends_in_links=True),
    )
    plot = Card(
        "search",
        f"Cost against {say('error')}",
        lead=[node("p.muted", *reading)],
        figure=cost_against_error(advice, queries),
        table=alternative,
    )
    return [*_conclusion(advice), plot, _verdict(advice)]


def _verdict(advice: Advice) -> Card:
    if not advice.trials:
        return verdict_card("There is no answer yet, because the search has not ended.")
    runs, tasks = advice.trials[0].cost.runs, advice.question.scenario.rounds
    basis = f"Means of {runs:,} runs of {tasks:,} task{'s' * (tasks > 1)}."
    question = advice.question
    return verdict_card(
        advice_verdict(advice),
        *_attack(advice),
        *note_of(question.say),
        *warnings_of([Setting({}, question.scenario)]),
        *_scope(question),
        node("p.muted", f"{basis} {WHAT_COST_IS}"),
    )


def _attack(advice: Advice) -> list[Node]:
    """A warning is in the verdict already."""
    told = [] if advice.warning or not advice.under_attack else [f"{advice.under_attack} "]
    if advice.attack:
        address = link_to(advice.attack.scenario)
        link = node("a", "Watch that attack", **{"data-address": address})
        return [node("p", *told, needs_site(node("span", link, ".")))]
    return [node("p", text) for text in told]


def _scope(question: Question) -> list[Node]:
    scope = scope_of(question) or "The advisor searches only the paper's master."
    arena = seal(PATH, [*scenario_params(question.scenario), ("view", "arena")])
    link = node("a", "Compare all the masters in the arena", **{"data-address": arena})
    return [node("p", f"{scope} ", needs_site(node("span", link, ".")))]


def _conclusion(advice: Advice) -> list[Card]:
    if not advice.trials:
        waiting = "Every setting gets a few runs, and the promising ones many more."
        return [
            Card("advice", "Searching", 3, notes=[node("p.muted", waiting)]),
            Card(
                "trials",
                "On fresh seeds",
                3,
                notes=[node("p.muted", "The winner is tested again here.")],
            ),
        ]
    choice = advice.trials[0]
    settings = searched_settings(choice.scenario).items()
    pairs = (node("div", node("dt", label), node("dd", value)) for label, value in settings)
    action = "Play the recommendation" if advice.recommendation else "Play the closest setting"
    notes = [
        node("p", advice.sentence),
        node("dl.settings", *pairs),
        *([node("p.muted", _WHERE_IT_STARTS)] if choice.scenario.master.kind.has_floor else []),
        needs_site(node("a.button.primary", action, **{"data-address": link_to(choice.scenario)})),
    ]
    headings, rows = advice.comparison()
    linked = [
        [node("a", name, **{"data-address": link_to(trial.scenario)}), *rest]
        for trial, (name, *rest) in zip(advice.trials, rows, strict=True)
    ]
    method = (
        f"{choice.error.runs} runs each, on seeds that the search never saw, with 95% intervals. "
        + PLAIN_MAJORITY
    )
    title = "Recommendation" if advice.recommendation else "Nothing meets the target"
    return [
        Card("advice", title, 3, notes=notes),
        Card(
            "trials",
            "On fresh seeds",
            3,
            notes=[table("Trials", headings, linked), node("p.muted", method)],
        ),
    ]
