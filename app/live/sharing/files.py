"""A view as files for other programs: CSV tables and a Python script."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pprint import pformat
from typing import Any

import numpy as np

from app.links import View
from simcore.engine.state import Array
from simcore.experiments.tables import cell
from simcore.figures.stints import stints
from simcore.history import NOBODY
from simcore.masters import Mechanism
from simcore.pool import Pool
from simcore.scenario import Scenario
from simcore.scenario.labels import group_labels, lane_keys
from simcore.scenario.model import is_papers
from simcore.simulation import Simulation
from simcore.text import csv_cell
from simcore.wording.vocabulary import marker_keys

_ROWS_AT_ONCE = 1_000
_COUNTERS = ("availability", "selected", "replied", "audited", "correct", "streak")
_STANDING = ("responsiveness", "truthfulness", "reputation", "p_cheat")
_PAPERS_OWN = ("streak", "responsiveness", "truthfulness", "reputation")
_OWN_MASTER = "# Before you run this, name the file of your own master in TRUSTPOOL_RULES.\n"


def rounds_csv(view: View) -> Iterator[str]:
    """A row for each round of each lane's whole run."""
    rivals = not is_papers(*view.lanes)
    header = ["round", "audited", "outcome", "p_audit", "cost", "workers"]
    header += ["master", "replies"] * rivals
    return _csv(view, header, (_round_rows(lane, rivals) for lane in view.lanes))


def workers_csv(view: View) -> Iterator[str]:
    """A row for each worker of each lane, at the view's round. What a master lacks is blank."""
    kinds = [lane.master_at(view.round).kind for lane in view.lanes]
    kept = dict.fromkeys(f"kept_{one.name}" for kind in kinds for one in kind.keeps if one.label)
    fields = ["type", *_COUNTERS, *_STANDING]
    fields += ["master", "banned", *kept] * (not is_papers(*view.lanes))
    groups = [group.name for lane in view.lanes for group in lane.workers if group.name]
    fields += ["group"] if groups else []
    names = chain(groups, (name for lane in view.lanes for name in _names(lane)))
    lanes = (_worker_rows(lane, view.round, fields) for lane in view.lanes)
    return _csv(view, ["round", "worker", "name", *fields], lanes, names)


def python_script(view: View) -> str:
    """A script that repeats the runs. Users' text only ever appears in it as a literal."""
    lanes = [lane.model_dump(mode="json", exclude_defaults=True) for lane in view.lanes]
    needs_file = any(kind.is_users for lane in view.lanes for kind in lane.mechanisms)
    return _OWN_MASTER * needs_file + (
        "from simcore import Scenario, Simulation\n\n"
        f"runs = {pformat(lanes, sort_dicts=False, compact=True, width=72)}\n\n"
        "for settings in runs:\n"
        "    history = Simulation(Scenario.from_dict(settings)).run()\n"
        "    print(history.summary)\n"
    )


def _csv(
    view: View,
    header: list[str],
    lanes: Iterable[Iterable[tuple[Any, ...]]],
    texts: Iterable[str] = (),
) -> Iterator[str]:
    """A few rows at a time. `texts` are the cells that users wrote."""
    labels = list(map(csv_cell, lane_keys(view.lanes)))
    if not all(map(str.isascii, chain(labels, texts))):
        yield "\ufeff"  # or Excel would misread them
    marker = marker_keys(*view.lanes)
    marks = ([cell(lane.consensus)] * len(marker) for lane in view.lanes)
    each = zip(labels, lanes, marks, strict=True)
    rows = ((label, *row, *mark) for label, lane, mark in each for row in lane)
    block = [("lane", *header, *marker)]
    while block:
        out = io.StringIO()
        csv.writer(out, lineterminator="\n").writerows(block)
        yield out.getvalue()
        block = list(islice(rows, _ROWS_AT_ONCE))


def _round_rows(scenario: Scenario, with_masters: bool) -> Iterator[tuple[Any, ...]]:
    simulation = Simulation(scenario)
    for _, last, kind in stints(scenario):
        has_chance = kind.has_floor or kind.audit_rate
        for history in simulation.stream(last - simulation.round):
            teams = history.workers.tolist()
            columns: list[Iterable[Any]] = [
                history.round.tolist(),
                _spelt(history.audited).tolist(),
                history.outcome.tolist(),
                history.p_audit.tolist() if has_chance else [""] * len(history),
                history.cost.tolist(),
                (" ".join(str(n) for n in team if n != NOBODY) for team in teams),
            ]
            if with_masters:
                columns += [[kind.name] * len(history), history.replied.sum(axis=1).tolist()]
            yield from zip(*columns, strict=True)


def _worker_rows(
    scenario: Scenario, round_number: int, fields: list[str]
) -> Iterator[tuple[Any, ...]]:
    simulation = Simulation(scenario)
    simulation.advance(round_number)
    names = dict(enumerate(_names(scenario)))
    held = _worker_columns(simulation.pool(), scenario.master_at(round_number).kind)
    if "group" in fields:
        labels = np.array(list(map(csv_cell, group_labels(scenario))), object)
        held["group"] = labels.repeat([group.count for group in scenario.workers])
    columns = [np.broadcast_to(held.get(name, ""), scenario.pool_size) for name in fields]
    for first in range(0, scenario.pool_size, _ROWS_AT_ONCE):
        block = (column[first : first + _ROWS_AT_ONCE].tolist() for column in columns)
        for worker, row in enumerate(zip(*block, strict=True), first):
            known = (value if value == value else "" for value in row)  # NaN is left blank
            yield round_number, worker, csv_cell(names.get(worker)), *known


def _worker_columns(pool: Pool, kind: Mechanism) -> dict[str, Any]:
    """By field, those that mean something under that master."""
    columns = {"type": pool.type, "master": kind.name}
    columns |= {name: pool.records[name] for name in _COUNTERS}
    columns |= {name: getattr(pool, name) for name in _STANDING}
    if kind.has_reputation:
        return columns
    lacking = _PAPERS_OWN if kind.audits else (*_PAPERS_OWN, "audited", "correct")
    own = {f"kept_{one.name}": pool.kept[one.name] for one in kind.keeps if one.label}
    return columns | dict.fromkeys(lacking, "") | own | {"banned": _spelt(pool.banned)}


def _spelt(flags: Array) -> Array:
    return np.where(flags, "true", "false")


def _names(scenario: Scenario) -> tuple[str, ...]:
    return scenario.log.worker_ids[: scenario.pool_size] if scenario.log else ()
