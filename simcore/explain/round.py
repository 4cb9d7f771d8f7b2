"""Everything that happened in one round, and why."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from simcore.engine.state import SILENT
from simcore.explain import rival
from simcore.explain.choice import who_replied, why_chosen
from simcore.explain.learning import what_workers_keep, why_p_audit_moved, why_p_cheat_moved
from simcore.explain.played import PlayedRound, check_range
from simcore.explain.result import what_the_audit_found, why_it_won
from simcore.explain.students import by_nickname, nicknames, stays
from simcore.scenario import WORKER_TYPES, Event, Scenario
from simcore.scenario.labels import shown_value
from simcore.scenario.rosters import has_rosters
from simcore.scenario.schema import changeable
from simcore.simulation import Simulation
from simcore.wording import MISTAKE_RATE, joined, named, number
from simcore.wording.vocabulary import words_for

_MOST_EVENTS = 8


@dataclass(frozen=True)
class Reason:
    """The answer to one question about a round. `is_outcome` if it tells what came of the round."""

    topic: str
    sentences: list[str]
    is_outcome: bool = False


def explain_round(scenario: Scenario, round: int, masters_view: bool = False) -> list[Reason]:
    """Explain a round; round 0 is the start. `masters_view` keeps to what the master knows."""
    check_range("round", round, scenario.rounds)
    if round == 0:
        start = _the_start if scenario.master.kind.has_team else rival.the_start
        return [Reason("Before the first round", start(scenario))]
    simulation = Simulation(scenario)
    simulation.advance(int(round) - 1)
    return _reasons(PlayedRound(simulation), masters_view)


def explain_rounds(scenario: Scenario, rounds: range) -> Iterator[list[list[Reason]]]:
    """Explain rounds in a row, playing each once. Each has the full view, then the master's."""
    simulation = Simulation(scenario)
    simulation.advance(max(0, rounds.start - 1))
    for round_number in rounds:
        if round_number == 0:
            yield [explain_round(scenario, 0)] * 2
        else:
            played = PlayedRound(simulation)
            yield [_reasons(played, masters_view) for masters_view in (False, True)]


def _reasons(played: PlayedRound, masters_view: bool) -> list[Reason]:
    reasons = [
        Reason("What changed", _events(played, masters_view) + _arrivals(played, masters_view)),
        *(_papers_part if played.master.kind.has_team else _rivals_part)(played, masters_view),
        Reason("The cheating probabilities p_C", [] if masters_view else why_p_cheat_moved(played)),
        Reason("What the workers keep", [] if masters_view else what_workers_keep(played)),
    ]
    names = nicknames(played.scenario)
    return [
        replace(reason, sentences=[by_nickname(one, names) for one in reason.sentences])
        for reason in reasons
        if reason.sentences
    ]


def _papers_part(played: PlayedRound, masters_view: bool) -> list[Reason]:
    result = what_the_audit_found if played.audited else why_it_won
    return [
        Reason("Why these workers", why_chosen(played)),
        Reason("Who replied, and was it audited", who_replied(played, masters_view)),
        _result(played, result(played, masters_view)),
        Reason("The audit probability p_A", why_p_audit_moved(played), is_outcome=True),
    ]


def _rivals_part(played: PlayedRound, masters_view: bool) -> list[Reason]:
    seen = rival.as_seen(played)
    return [
        Reason("Who was asked, and who replied", rival.who_was_asked(played, seen, masters_view)),
        _result(played, rival.what_it_decided(played, seen, masters_view)),
        Reason("What the master keeps", rival.what_it_keeps(played, masters_view)),
        Reason("Why they answered so", [] if masters_view else rival.why_they_answered_so(played)),
    ]


def _result(played: PlayedRound, sentences: list[str]) -> Reason:
    topic = "Why there is no answer" if played.accepted == SILENT else "Why this answer won"
    return Reason("What the audit found" if played.audited else topic, sentences, is_outcome=True)


def _the_start(scenario: Scenario) -> list[str]:
    master = scenario.master
    whom = f"{master.select:,} of them"
    if stays(scenario):
        whom = f"some of those who are in the class by then, at first {master.select:,}"
    elif has_rosters(scenario):
        whom = f"up to {master.select:,} of those to whom that task is open"
    return [
        f"The master has a pool of {scenario.pool_size:,} and knows nothing about any of them, so "
        "all have the same reputation.",
        f"Each round it sends one task to {whom}. It then either trusts their vote or audits, "
        "redoing the task itself.",
        f"The chance of an audit starts at p_A = {number(master.p_audit)}, and never falls below "
        f"{number(master.p_audit_min)}.",
    ]


def _events(played: PlayedRound, masters_view: bool) -> list[str]:
    events = [
        event
        for event in played.scenario.events
        if event.round == played.round and not (masters_view and event.workers)
    ]
    sentences = [_describe(played, event) for event in events[:_MOST_EVENTS]]
    if len(events) > _MOST_EVENTS:
        sentences.append(f"In all, {len(events):,} events took effect in this round.")
    if played.master.mechanism != played.scenario.master_at(played.round - 1).mechanism:
        sentences.append("A master that takes over starts with no record of anyone.")
    return sentences


def _arrivals(played: PlayedRound, masters_view: bool) -> list[str]:
    """The master cannot know that a stranger is a worker whom it had banned."""
    arrivals = played.history.arrivals
    is_known_again = arrivals["returns"] & (not masters_view)
    sentences = []
    if left := sorted(arrivals["id"][~is_known_again].tolist()):
        strangers = "strangers took the places" if left[1:] else "a stranger took the place"
        sentences.append(f"As this round began, {strangers} of {named(left)}, with no record.")
    if back := sorted(arrivals["id"][is_known_again].tolist()):
        names = "new names" if back[1:] else "a new name"
        sentences.append(f"After a ban, {named(back)} came back under {names}, with no record.")
    return sentences


def _describe(played: PlayedRound, event: Event) -> str:
    parameters = changeable(of_workers=event.workers is not None)
    labels = {key: parameters[key].label for key in event.set}
    meaning_well = {WORKER_TYPES[played.type_of(one)].means_well for one in event.workers or ()}
    if True in meaning_well:
        labels["p_cheat"] = "Chance of a wrong answer" if False in meaning_well else MISTAKE_RATE
    say = words_for(played.scenario)
    changes = [
        f"“{say(labels[key])}” became {shown_value(key, new)}" for key, new in event.set.items()
    ]
    whose = named(sorted(set(event.workers))) if event.workers else "the master"
    return f"As this round began, {joined(changes)} for {whose}."
