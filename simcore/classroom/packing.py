"""A round's record as bytes. It is compressed JSON by field, so the engine's layout may change."""

import json
import zlib
from typing import Any

import numpy as np

from simcore.classroom.description import Description
from simcore.classroom.record import ASKED, Memory, RoundResult, Snapshot
from simcore.engine.behaviours.numbers import Numbers
from simcore.engine.state import PROGRESS, ROUND, SLEEPERS_FIELDS, WORKER, Array


def pack_result(result: RoundResult) -> bytes:
    """Stored classes rely on `unpack_result` reading this for good."""
    return _packed({"totals": _columns(result.totals), "team": _columns(result.team)})


def unpack_result(packed: bytes) -> RoundResult:
    """The opposite of `pack_result`."""
    data = json.loads(zlib.decompress(packed))
    return RoundResult(_array(data["totals"], ROUND), _array(data["team"], ASKED))


def pack_memory(memory: Memory) -> bytes:
    """Stored classes rely on `unpack_memory` reading this for good."""
    pools = [
        {"workers": _columns(workers), "kept": [[name, kept[name].tolist()] for name in kept]}
        for workers, kept in (memory.before, memory.after)
    ]
    rest: dict[str, Any] = {"run": _columns(memory.run), "roster": memory.roster.tolist()}
    named = memory.remembered, memory.numbers.own, memory.numbers.of_group
    rest |= {"numbers": [{name: one[name].tolist() for name in one} for one in named]}
    return _packed(rest | {"pools": pools, "described": memory.master.to_dict()})


def unpack_memory(packed: bytes) -> Memory:
    """The opposite of `pack_memory`."""
    data = json.loads(zlib.decompress(packed))
    before, after = (
        Snapshot(_array(one["workers"], WORKER), {name: np.array(x) for name, x in one["kept"]})
        for one in data["pools"]
    )
    run, roster = _array(data["run"], PROGRESS), np.array(data["roster"], np.int64)
    # A record with no numbers has a sleeper's among those of every worker.
    lists = data.get("numbers", [{}, {name: after.workers[name] for name in SLEEPERS_FIELDS}, {}])
    remembered, own, of_group = (
        {name: np.array(one[name], float) for name in one} for one in lists
    )
    described = Description.from_dict(data["described"])
    return Memory(run, roster, before, after, described, remembered, Numbers(own, of_group, {}))


def _packed(data: object) -> bytes:
    return zlib.compress(json.dumps(data, separators=(",", ":")).encode())


def _columns(array: Array) -> dict[str, list[Any]]:
    return {name: array[name].tolist() for name in array.dtype.names or ()}


def _array(columns: dict[str, list[Any]], kind: np.dtype[np.void]) -> Array:
    array = np.zeros(len(next(iter(columns.values()))), kind)
    for name in columns.keys() & set(kind.names or ()):
        array[name] = columns[name]
    return array
