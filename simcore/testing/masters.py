"""What any master must do."""

import re

import numpy as np

from simcore.explain import explain_round, explain_worker
from simcore.history import NOBODY
from simcore.masters import find_master
from simcore.scenario import Master
from simcore.scenario.cautions import cautions
from simcore.simulation import Simulation
from simcore.testing.suite import (
    group,
    pool,
    require,
    require_repeatable,
    require_same_compiled,
    require_saved,
)

MIXED = (
    group("altruistic", 4, availability=0.8),
    group("faulty", 3, p_cheat=0.3, colludes=False),
    group("rational", 2, availability=0.6, spell=5),
    group("malicious", 2),
    group("whitewasher"),
    group("sleeper", wake_streak=2),
)
# A value other than the default, for each key that some master ignores.
_CHANGED = {
    "reputation": "boinc", "selection": "random", "select": 3, "p_audit": 0.9, "p_audit_min": 0.4,
    "learning_rate": 0.7, "tolerance": 0.1, "streak_threshold": 2, "penalty": 3, "audit_cost": 7,
    "max_asked": 2, "lead": 1, "trust": 3, "gold_rate": 0.6,
}  # fmt: skip


def asks_within_its_limit(name: str) -> None:
    """It must ask nobody twice, and no more workers than it may."""
    scenario = pool(*MIXED, mechanism=name, max_asked=6)
    for played in Simulation(scenario).run():
        asked = [worker.id for worker in played.workers]
        is_within = len(asked) == len(set(asked)) <= scenario.most_selected <= 6
        require(is_within, f"In round {played.round} it asked {asked}.")


def pays_as_the_paper_does(name: str) -> None:
    """It must get replies, and pay for them as the paper's master does."""
    history = Simulation(pool(*MIXED, mechanism=name, reward=2, penalty=3, audit_cost=7)).run()
    audited, summary = history.audited, history.summary
    agreed = history.replied & (history.answer == history.accepted[:, None])
    fined = history.cheated & audited[:, None]
    require(np.array_equal(history.payoff, 2 * agreed - 3 * fined), "A payoff was wrong.")
    require(summary.cost == history.payoff.sum() + 7 * audited.sum(), "The cost was wrong.")
    require(summary.replies == history.replied.sum() > 0, f"It had {summary.replies} replies.")
    require((history.outcome[audited] == "correct").all(), "An audited result was wrong.")
    is_accounted = audited | agreed.any(axis=1) | (history.outcome == "unanswered")
    require(is_accounted.all(), "It accepted an answer that nobody sent.")
    require(find_master(name).audits or not audited.any(), "It audited without saying so.")


def leaves_workers_their_luck(name: str) -> None:
    """A worker must have the luck that it would have under the paper's master."""
    workers = group("faulty", 8, p_cheat=0.4, availability=0.7), group("altruistic", spell=4)
    everyone = Simulation(pool(*workers, select=9)).run().answer
    history = Simulation(pool(*workers, mechanism=name)).run()
    rounds, places = np.nonzero(history.workers != NOBODY)
    expected = everyone[rounds, history.workers[rounds, places]]
    require(np.array_equal(history.answer[rounds, places], expected), "An answer differed.")


def trusts_an_honest_pool(name: str) -> None:
    """An honest pool must give only correct results."""
    summary = Simulation(pool(group("altruistic", 30), mechanism=name)).advance()
    failed = summary.wrong + summary.unanswered
    require(not failed, f"With 30 honest workers, {failed} of 500 tasks failed.")


def pays_an_absent_pool_nothing(name: str) -> None:
    """Where nobody is online, it must pay only for its audits."""
    summary = Simulation(pool(group("altruistic", 9, availability=0), mechanism=name)).advance()
    require(summary.unanswered + summary.audits == 500, "It accepted an answer.")
    require((summary.replies, summary.cost) == (0, 20 * summary.audits), "It paid a worker.")


def copes_with_a_lone_worker(name: str) -> None:
    """It must play and explain a pool of one worker."""
    scenario = pool(group("faulty", p_cheat=0.5, availability=0.7), mechanism=name, select=1)
    require(Simulation(scenario).advance().replies, "It never got a reply.")
    require(all(explain_round(scenario, one) for one in (*range(8), 500)), "Why? said nothing.")


def is_repeatable(name: str) -> None:
    """A seed must give one run, however that is played. Keep numbers only where you declare."""
    require_repeatable(pool(*MIXED, mechanism=name, rounds=120))


def records_what_it_keeps(name: str) -> None:
    """What it keeps must be recorded, and a ban must be for good."""
    simulation, kind = Simulation(pool(*MIXED, mechanism=name, rounds=1000)), find_master(name)
    standing, banned = simulation.pool().standing.copy(), set[int]()
    history, after = simulation.run(), simulation.pool()
    for row, place in np.argwhere(history.workers != NOBODY):
        worker = history.workers[row, place]
        require(worker not in banned, f"It asked worker {worker} after banning it.")
        standing[worker] = history.standing[row, place]
        banned |= {worker} if history.banned[row, place] else set()
    is_recorded = np.array_equal(standing, after.standing, equal_nan=True)
    require(is_recorded, "It changed its first number for a worker whom it had not asked.")
    require(banned == set(np.flatnonzero(after.banned)), "A ban went unrecorded.")
    require(list(after.kept) == [kept.name for kept in kind.keeps], "A worker's number is missing.")
    last = [history.memory[kept.name][-1] for kept in kind.remembers]
    is_remembered = np.array_equal(last, [*simulation.memory.values()], equal_nan=True)
    require(is_remembered, "Its memory went unrecorded.")


def takes_over_knowing_nobody(name: str) -> None:
    """It must be able to take over in mid-run, and then know nobody."""
    first, change = "gold" if name == "iexec" else "iexec", {"mechanism": name}
    scenario = pool(*MIXED, mechanism=first, events=[{"round": 100, "set": change}])
    simulation, fresh = Simulation(scenario), Simulation(pool(*MIXED, mechanism=name))
    simulation.advance(99)
    simulation.begin_round()
    now, new = simulation.pool(), fresh.pool()
    require(np.array_equal(now.standing, new.standing, equal_nan=True), "It kept a number.")
    require(np.array_equal(now.reputation, new.reputation), "It kept a reputation.")
    require(simulation.memory == fresh.memory, "It remembered something.")
    require(simulation.advance().replies, "It got no reply.")
    require("no record of anyone" in str(explain_round(scenario, 100)), "Why? did not say so.")
    appearances = explain_worker(scenario, 130, 0).history
    require(all(one.round >= 100 for one in appearances), "The inspector showed earlier rounds.")


def replays_a_log(name: str) -> None:
    """It must replay a log of real answers."""
    tasks = [
        " ".join(["0", *(f"{w}:{(w == k % 9) * (1 + k % 2)}" for w in range(9))]) for k in range(20)
    ]
    log = {"labels": ["cat", "dog", "eel"], "tasks": tasks}
    history = Simulation(pool(group("recorded", 9), mechanism=name, log=log, rounds=20)).run()
    require(sorted(history.task) == list(range(20)), "It missed a task.")
    liars = history.workers == history.task[:, None] % 9
    require(np.array_equal(history.cheated, liars), "An answer was not the log's.")


def ignores_other_keys(name: str) -> None:
    """The keys that it does not declare must change nothing, and get a warning."""
    ignored = {key: value for key, value in _CHANGED.items() if key not in find_master(name).reads}
    plain, changed = pool(*MIXED, mechanism=name), pool(*MIXED, mechanism=name, **ignored)  # type: ignore[arg-type]
    require(list(Simulation(changed).run()) == list(Simulation(plain).run()), "The run differed.")
    warned = {problem.key.removeprefix("master.") for problem in cautions(changed)}
    require(warned == ignored.keys() and not cautions(plain), f"It warned of {sorted(warned)}.")


def is_offered_and_saved(name: str) -> None:
    """It must be offered in forms, and its keys must be saved."""
    kind = find_master(name)
    own = {key.name: key.low if key.low != key.default else key.high for key in kind.keys}
    changed = {key: value for key, value in own.items() if value != Master.default(key)}
    scenario = pool(*MIXED, mechanism=name).with_settings({"master": changed | {"mechanism": name}})
    titles = Master.parameters()["mechanism"].options()  # type: ignore[attr-defined]
    require(titles[name] == kind.title, "It is not offered under its title.")
    require(changed.items() <= scenario.to_dict()["master"].items(), "A key was lost.")
    require_saved(scenario)


def explains_every_round(name: str) -> None:
    """Why? must explain its rounds, and hide the truth from the master's view."""
    scenario = pool(*MIXED, mechanism=name, streak_threshold=2, max_asked=6, rounds=200)
    papers = (
        "" if find_master(name).has_reputation else "|p_A|truthfulness|responsiveness|reputation"
    )
    for played in list(Simulation(scenario).run())[::5]:
        words, where = str(explain_round(scenario, played.round)), f"In round {played.round}"
        told = "goes unanswered" in words, "accepts a wrong result" in words
        true = played.outcome == "unanswered", played.outcome == "wrong"
        require(told == true, f"{where} it told of the wrong outcome.")
        odd = re.search(rf"\b(nan|inf|None)\b{papers}", words)
        require(not odd, f"{where} it said {odd and odd[0]!r}.")
        blind = str(explain_round(scenario, played.round, masters_view=True))
        leak = re.search(r"cheated|is wrong|is correct\b(?<!result is correct)", blind)
        require(not leak, f"{where} the master's view said {leak and leak[0]!r}.")
    require(explain_worker(scenario, 200, 0).reputation, "The inspector said nothing.")


def is_the_same_compiled(name: str) -> None:
    """It must give the very same run compiled as in plain Python."""
    require_same_compiled(pool(*MIXED, mechanism=name, penalty=0.3, reward=0.7))


CHECKS = (
    asks_within_its_limit,
    pays_as_the_paper_does,
    leaves_workers_their_luck,
    trusts_an_honest_pool,
    pays_an_absent_pool_nothing,
    copes_with_a_lone_worker,
    is_repeatable,
    records_what_it_keeps,
    takes_over_knowing_nobody,
    replays_a_log,
    ignores_other_keys,
    is_offered_and_saved,
    explains_every_round,
    is_the_same_compiled,
)
