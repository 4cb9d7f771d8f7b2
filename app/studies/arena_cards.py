"""The arena's answer, its chart, its ranking and its table of pools against masters."""

from dataclasses import replace
from urllib.parse import urlencode

from app.links import scenario_params, seal
from app.links.experiments import PATH, Experiment
from simcore.arena import Arena, Standing, built_in_pools
from simcore.arena.pools import EVEN_THE_HONEST, EVERY_POOL, in_brief
from simcore.arena.tables import AVERAGE, INTERVALS, OURS_NOTE, by_master, mark_of, ranking_table
from simcore.arena.under_attack import attacked_pool, method_of
from simcore.attack.tables import plan_text
from simcore.experiments.statistics import share_text
from simcore.figures.arena import failures_against_cost
from simcore.masters import find_master
from simcore.reports.cards import Card, Node, needs_site, node, table, verdict_card
from simcore.scenario.keys import spell

_BRIEF = 4  # columns of the ranking that stand beside the chart
_SIGNS = {"best": "★", "level": "≈"}
_SPOKEN = {"best": ", the best", "level": ", level with the best"}
_KEY = "★ is the best, and ≈ is level with it, to within the noise."
_OPENS = "Click a total to watch that master live beside the winner."


def arena_cards(arena: Arena, experiment: Experiment) -> list[Card]:
    """Built-in pools travel in each link. A user's own is the study's base."""
    if not arena.runs:
        return [verdict_card(arena.verdict)]
    queries = {pool: _matches(arena, pool, bool(experiment.pool)) for pool in arena.pools}
    only = queries[arena.pools[0]] if len(queries) == 1 else None
    notes = [node("p", " ".join(arena.remarks))] if arena.remarks else []
    notes += [node("p", note, role="note") for note in arena.contest.notes]
    return [
        verdict_card(arena.verdict, *notes),
        _chart(arena, only),
        _ranking(arena, only),
        *([] if only else [_matrix(arena, queries)]),
        *_under_attack(arena),
        _masters(arena),
        _pools(arena, experiment),
    ]


def _matches(arena: Arena, pool: str, with_pool: bool) -> dict[str, str]:
    """For each master, the query of its first run beside the winner's, or the runner-up's."""
    entrants = {one.name: one for one in arena.contest.entrants}
    best, second = (one.master for one in arena.ranking(pool)[:2])
    shared = scenario_params(arena.contest.pools[pool]) if with_pool else []
    queries = {}
    for name, entrant in entrants.items():
        own, other = entrant.keys, entrants[second if name == best else best].keys
        first = entrant.settings.items()
        beside = [(f"lane2.master.{key}", other[key]) for key in own if other[key] != own[key]]
        queries[name] = urlencode([*shared, *first, ("lanes", 2), *beside, ("show", "totals")])
    return queries


def _chart(arena: Arena, queries: dict[str, str] | None) -> Card:
    where = "" if queries else "These are averages over the pools. "
    reading = (
        f"{where}Lower left is better. The dashed line is the frontier: no master beats those on "
        "it in both ways. The star is the best at your cost of a failure."
    )
    drawn = failures_against_cost(arena, queries=queries)
    if drawn["layout"]["shapes"]:
        reading += " Above the dotted line, doing every task yourself is cheaper."
    return Card(
        "arena-chart",
        arena.say("Errors against cost"),
        3,
        figure=drawn,
        table=table("Every figure of each master", *ranking_table(arena.ranking())),
        notes=[node("p.muted", reading)],
    )


def _ranking(arena: Arena, queries: dict[str, str] | None) -> Card:
    standings = arena.ranking()
    headings, rows = ranking_table(standings)
    shown: list[list[Node]] = [
        [name, _total(one, (queries or {}).get(one.master)), *map(_figure, rest[: _BRIEF - 2])]
        for one, (name, _, *rest) in zip(standings, rows, strict=True)
    ]
    words = [f"{INTERVALS} {_KEY} ", *([needs_site(f"{_OPENS} ")] if queries else []), arena.method]
    notes = [table("The ranking", headings[:_BRIEF], shown), node("p.muted", *words)]
    return Card("ranking", "The ranking", 3, notes=notes)


def _matrix(arena: Arena, queries: dict[str, dict[str, str]]) -> Card:
    rows: list[list[Node]] = [
        [
            average.title,
            *(
                _total(one, queries[pool][one.master], f" on {pool}")
                for pool, one in zip(arena.pools, each, strict=True)
            ),
            _total(average, None),
        ]
        for average, each in by_master(arena)
    ]
    grid = table("Totals by pool and master", ["Master", *arena.pools, AVERAGE], rows)
    lead = node("p.muted", "The total for a task; lower is better. ", needs_site(_OPENS))
    return Card("matches", "Pool by pool", lead=[lead], notes=[grid])


def _under_attack(arena: Arena) -> list[Card]:
    if not (attack := arena.attack) or not attack.masters:
        return []
    rows: list[list[Node]] = [
        [node("div", one.title, node("small.plan", plan_text(attack, one))), share_text(one.failed)]
        for one in attack.ranking
    ]
    asked = Experiment(attacked_pool(arena.contest), "attack", attack.runs, attack=attack.question)
    link = node(
        "a", "Search them all in full, and watch each attack", **{"data-address": asked.address}
    )
    notes = [
        table("The masters under attack", ["Master", "Failed under attack"], rows),
        node(
            "p.muted",
            f"{method_of(attack, len(arena.pools))} ",
            needs_site(node("span", link, ".")),
        ),
    ]
    return [Card("under-attack", "The worst attack that we found on each", notes=notes)]


def _total(standing: Standing, query: str | None, where: str = "") -> Node:
    mark = mark_of(standing)
    sign = [node("span.sign", _SIGNS[mark])] if mark else []
    content = [*sign, _figure(str(standing.total))]
    if not query:
        return node(f"span.total.{mark or 'behind'}", *content)
    spoken = f"{standing.title}{where}: {standing.total}{_SPOKEN.get(mark, '')}. Watch it live"
    attributes = {"data-run": query, "aria-label": spoken}
    return node(f"a.total.{mark or 'behind'}", *content, **attributes)


def _figure(text: str) -> Node:
    mean, sign, margin = text.partition("±")
    return node("span.mean", mean, *([node("small", sign + margin)] if sign else []))


def _masters(arena: Arena) -> Card:
    kinds = map(find_master, dict.fromkeys(one.mechanism for one in arena.contest.entrants))
    entries = [_entry(kind.title, kind.description) for kind in kinds]
    notes = [node("dl.who", *entries), node("p.muted", OURS_NOTE)]
    return Card("masters", "The masters", 3, notes=notes)


def _pools(arena: Arena, experiment: Experiment) -> Card:
    def link(text: str, pool: str) -> Node:
        own = [("view", "arena"), ("wrong_cost", spell(arena.wrong_cost))]
        address = replace(experiment, pool=pool).address if experiment.pool else seal(PATH, own)
        return node("a", text, **{"data-address": address})

    if experiment.pool == EVERY_POOL:
        pools = built_in_pools().items()
        entries = [_entry(link(pool.name, name), in_brief(pool)) for name, pool in pools]
    else:
        entries = [
            _entry(
                arena.contest.heading(title),
                in_brief(pool) or f"It has {pool.pool_size:,} workers.",
            )
            for title, pool in arena.contest.pools.items()
        ]
    notes = [node("dl.who", *entries)]
    if experiment.pool:
        notes.append(node("p.muted", EVEN_THE_HONEST))
    if experiment.pool != EVERY_POOL:
        notes.append(needs_site(node("p", link("See all the built-in pools", EVERY_POOL))))
    return Card("pools", "The pools" if len(arena.pools) > 1 else "The pool", 3, notes=notes)


def _entry(name: Node, words: str) -> Node:
    return node("div", node("dt", name), node("dd", words))
