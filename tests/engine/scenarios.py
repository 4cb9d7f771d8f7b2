"""Scenarios for tests: small ones by hand, and any at all from Hypothesis."""

from hypothesis import strategies as st

from simcore.engine.machine import Machine, new_runs
from simcore.scenario import WORKER_TYPES
from simcore.summary import summary_rows
from simcore.testing.suite import group as group
from simcore.testing.suite import pool as pool


def among(*values):
    return st.sampled_from(values)


def some_of(draw, options, least=0):
    """Draws each value by itself, as Hypothesis is slow to check a strategy made of many."""
    keys = draw(st.lists(among(*sorted(options)), min_size=least, unique=True))
    return {key: draw(options[key]) for key in keys}


TRAITS = {
    "availability": among(1, 0.9, 0.5, 0.3, 0, [0.2, 0.9]),
    "p_cheat": among(0, 0.2, 0.5, 1, [0, 1]),
    "aspiration": among(0.1, -0.3, 1.5, [0, 0.5]),
    "learning_rate": among(0, 0.1, 1, [0.05, 0.3]),
    "task_cost": among(0, 0.1, 2, [0, 0.4]),
    "wake_streak": among(0, 1, 3),
    "attack_length": among(0, 1, 3),
    "rest_length": among(0, 2),
    "colludes": among(False, True),
    "spell": among(1, 2, 7),
}
SETTINGS = {
    "reputation": among("exponential", "linear", "boinc", "beta", "boinc-strict"),
    "selection": among("reputation", "reputation", "random", "fixed"),
    "p_audit": among(0.5, 0.3, 1),
    "p_audit_min": among(0.3, 0.01, 0),
    "learning_rate": among(0.1, 0, 0.03, 1),
    "tolerance": among(0.5, 0, 0.2, 1),
    "epsilon": among(0.6, 0.5, 0.1, 0.75, 1e-40),
    "streak_threshold": among(1, 2, 4),
    "forgetting": among(0.5, 0, 1),  # Beta's sums are floats, and these keep them exact
    "reward": among(1, 0, 0.15, 3),
    "penalty": among(0, 0.5, 2),
    "audit_cost": among(20, 0, 1.5),
    "audit_error": among(0, 0, 0.3, 1),
    "stake": among(0, 2.5),
}
PLAN = {
    "earn": among(1, 3),
    "boldness": among(0.5, 0.9, 0),
    "allies": among(2, 3),
    "lie_low": among(1, 4),
    "rejoins": among(True),
    "start": among(2, 12),
    "most_liars": among(1, 2),
}
TURNOVER = {"lifetime": among(5, 1, 30, 0), "returns_after": among(3, 1, 0)}


@st.composite
def answer_logs(draw, size):
    labels = draw(st.integers(1, 7))
    label = st.integers(0, labels - 1)
    tasks = []
    for _ in range(draw(st.integers(1, 6))):
        fewest, said = draw(among(size // 2, size // 2, 0)), st.one_of(label, label, st.just("-"))
        answers = draw(st.dictionaries(st.integers(0, size - 1), said, min_size=fewest))
        tasks.append(" ".join([str(draw(label)), *(f"{w}:{a}" for w, a in answers.items())]))
    names = [f"label {n}" for n in range(labels)]
    keys = {"missing": draw(among("skipped", "silent")), "order": draw(among("shuffled", "listed"))}
    return keys | {"labels": names, "tasks": tasks}


@st.composite
def events(draw, rounds, size, of_master, of_workers):
    event = {"round": draw(st.integers(1, rounds))}
    if draw(st.booleans()):
        event["workers"] = draw(st.lists(st.integers(0, size - 1), min_size=1, max_size=5))
    return event | {"set": some_of(draw, of_workers if "workers" in event else of_master, 1)}


@st.composite
def scenarios(draw, smallest_team=1, logged=False, more_settings=None):
    """Any scenario of a few dozen rounds, under the paper's master unless `more_settings` say."""
    kinds = among(*(name for name in WORKER_TYPES if logged or not WORKER_TYPES[name].is_logged))
    groups = [group("recorded" if logged else draw(kinds), smallest_team, **some_of(draw, TRAITS))]
    for _ in range(draw(st.integers(1, 4))):
        groups.append(group(draw(kinds), draw(st.integers(0, 6)), **some_of(draw, TRAITS)))
    groups = [one | some_of(draw, PLAN) if one["type"] == "cartel" else one for one in groups]
    if draw(among(False, False, False, True)):
        groups = [one | {"coverage": draw(among(0.3, 0.75, 1, 0.05, 0))} for one in groups]
    if draw(among(False, False, True)):
        groups = [one | some_of(draw, TURNOVER) for one in groups]
    size, rounds = sum(one["count"] for one in groups), draw(among(40, 25))
    of_master = SETTINGS | {"select": st.integers(smallest_team, size)} | (more_settings or {})
    event = events(rounds, size, of_master, TRAITS | {"type": kinds})
    return pool(
        *groups,
        events=draw(st.lists(event, max_size=4)),
        seed=draw(st.integers(0, 2**53 - 1)),
        rounds=rounds,
        log=draw(answer_logs(size)) if logged else None,
        **{key: draw(values) for key, values in of_master.items()},
    )


def many_runs(scenario, count):
    """The summaries of the runs with seeds 1 to `count`, as a structured array."""
    runs = new_runs(range(1, count + 1))
    Machine(scenario).play(runs, [scenario.rounds])
    return summary_rows(runs)
