"""Measures with nothing to show are folded away, behind a card that says which they are."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from simcore.experiments.convergence import Convergence
from simcore.experiments.relevance import AFTER, ROUNDS, UNTIL, any_lacks_floor, measures_for
from simcore.experiments.results import Results
from simcore.measures import COMPARED
from simcore.reports.cards import Card, node
from simcore.wording import joined

_ENDINGS = {"wrong": "{tasks} ended wrong", "unanswered": "{tasks} ended unanswered"}


def empty_measures(results: Results, convergence: Convergence) -> list[str]:
    """Those that are zero in every run for which they mean something."""
    rows = [results.rows_of(place) for place in range(len(results.settings))]
    return [
        measure
        for measure in measures_for(results.settings)
        if all(
            convergence.is_void(place, measure) or not runs[measure].any()
            for place, runs in enumerate(rows)
        )
    ]


def with_empty_folded(
    results: Results, convergence: Convergence, charts: Mapping[str, Card], empty: list[str]
) -> list[Card]:
    """The measures' charts, with the cost first, as in the verdict, and the empty ones last."""
    order = sorted(charts, key=lambda measure: measure != "cost")
    shown = _in_full_rows([charts[measure] for measure in order if measure not in empty])
    if not empty:
        return shown
    unfold = node("button.button", "Show the empty charts", **{"data-unfold": ""})
    why = node("p.muted.offer", node("span", _why(results, convergence, empty)), unfold)
    folded = _in_full_rows([replace(charts[measure], folded=True) for measure in empty])
    return [*shown, Card("empty", "Nothing to chart", notes=[why]), *folded]


def _in_full_rows(cards: list[Card]) -> list[Card]:
    """Three to a row, after as many rows of two as it takes to leave no hole."""
    in_pairs = (0, 4, 2)[len(cards) % 3]
    return [replace(card, span=3 if place < in_pairs else 2) for place, card in enumerate(cards)]


def _why(results: Results, convergence: Convergence, empty: list[str]) -> str:
    say = results.say

    def titles(measures: list[str]) -> str:
        return joined([f"“{say(COMPARED[measure].title)}”" for measure in measures])

    if any_lacks_floor(results.settings):
        return f"{titles(empty)} {'are' if empty[1:] else 'is'} zero in every run."
    places = range(len(results.settings))
    rows = np.concatenate([results.rows_of(place) for place in places])
    head_starts = list(map(convergence.has_head_start, places))
    blank: list[str] = []
    sentences = []
    if all(head_starts):
        blank = list(UNTIL)
        sentences.append(f"The master starts at its floor, so {titles(blank)} mean nothing.")
    elif not rows["converged"].any():
        blank = [ROUNDS, *AFTER]
        sentences.append(f"No run converged, so {titles(blank)} have nothing to count.")
    if zero := [measure for measure in empty if measure not in blank]:
        is_partly_void = any(head_starts) and any(measure in UNTIL for measure in zero)
        runs = "run" + " that starts above its floor" * is_partly_void
        sentences.append(f"{titles(zero)} {'are' if zero[1:] else 'is'} zero in every {runs}.")
    # A zero on one side of convergence must not pass for a clean record.
    totals = [
        say(ending, tasks=f"{total:,} task{'s' * (total > 1)}")
        for count, ending in _ENDINGS.items()
        if any(measure.startswith(count) for measure in empty)
        and (total := int(rows[count].sum(dtype=np.int64)))
    ]
    if totals:
        sentences.append(f"Counting whole runs, {joined(totals)}.")
    return " ".join(sentences)
