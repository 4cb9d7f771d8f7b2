"""Plays a batch on a Dask cluster. Dask is an optional extra, so it is imported on use."""

import hashlib
import pickle
import time
from collections.abc import Generator, Iterable
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from types import CodeType
from typing import Any

from simcore.engine.compiler import source_digest
from simcore.engine.machine import master_digest
from simcore.engine.state import Array
from simcore.errors import InputError, quote
from simcore.experiments.batch import SLICE_EFFORT, Batch, Slice, play
from simcore.masters import BUILT_IN, available_masters
from simcore.reputation import available_rules, builtin

CONNECT_SECONDS = 3
NO_WORKERS_SECONDS = 20  # long enough for a nanny to restart one
_IN_FLIGHT = 2_000


def on_cluster(batch: Batch, address: str) -> Generator[tuple[Slice, Array], None, None]:
    """Each slice with its rows, as they finish. Dask plays a lost worker's slices again."""
    client = _connect(address)
    try:
        yield from _play_on(client, batch)
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"the cluster at {quote(address)} failed ({type(error).__name__}: {error}). "
            "Its scheduler and workers must be running, with this version of Trustpool installed.",
            "scheduler",
        ) from error
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        message = 'needs Dask. In Trustpool\'s folder, run: pip install ".[cluster]"'
        raise InputError(message, "scheduler") from None
    wanted = "Give a running Dask scheduler's address, as in tcp://HOST:PORT."
    host, _, port = str(address).strip().rpartition(":")
    if not (host and port.isdecimal() and len(port) <= 5):
        raise InputError(f"{quote(address)} is not an address. {wanted}", "scheduler")
    try:
        return Client(f"{host}:{port}", timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except Exception as error:
        message = f"cannot reach {quote(address)} ({error}). {wanted}"
        raise InputError(message, "scheduler") from error


def _play_on(client: Any, batch: Batch) -> Generator[tuple[Slice, Array], None, None]:
    expected = source_digest(), _rule_digests(_rules_used(batch)), _master_digests(batch)
    waiting = batch.slices(2 * SLICE_EFFORT)
    packed: dict[range, Any] = {}
    running: dict[Any, Slice] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    staffed_at = time.monotonic()
    while True:
        for part in islice(waiting, _IN_FLIGHT - len(running)):
            if part.settings not in packed:
                # A task, not scattered data, which would be lost with the worker that held it.
                packed[part.settings] = client.submit(bytes, pickle.dumps(batch.scenarios(part)))
            task = (_play_on_worker, packed[part.settings], batch.offsets(part), *expected)
            future = client.submit(*task, pure=False)
            running[future] = part
            future.add_done_callback(finished.put)
        if not running:
            return
        ready = []
        with suppress(Empty):
            ready.append(finished.get(timeout=1))
            while True:
                ready.append(finished.get_nowait())
        for future, rows in zip(ready, client.gather(ready), strict=True):
            yield running.pop(future), rows
        if ready or client.nthreads():
            staffed_at = time.monotonic()
        elif time.monotonic() - staffed_at > NO_WORKERS_SECONDS:
            message = (
                f"has had no workers for {NO_WORKERS_SECONDS} s; start one with `dask worker`."
            )
            raise InputError(message, "scheduler")


def _play_on_worker(
    scenarios: bytes, offsets: range, engine: str, rules: dict[str, str], masters: dict[str, str]
) -> Array:
    """Checked for each slice, as workers may join at any time."""
    from distributed import get_worker

    worker = f"the worker at {get_worker().address}"
    if source_digest() != engine:
        raise InputError(
            f"{worker} has another version of the engine, so its runs could differ. "
            "Install the same Trustpool and Numba on every machine.",
            "scheduler",
        )
    _require_same(worker, "reputation rule", rules, _rule_digests(rules.keys() & available_rules()))
    loaded = available_masters()
    own = {name: master_digest(loaded[name]) for name in masters if name in loaded}
    _require_same(worker, "master", masters, own)
    return play(pickle.loads(scenarios), offsets)


def _require_same(worker: str, kind: str, wanted: dict[str, str], own: dict[str, str]) -> None:
    for name, digest in wanted.items():
        if own.get(name) != digest:
            problem = "has different code for" if name in own else "lacks"
            raise InputError(
                f"{worker} {problem} the {kind} {name!r}. "
                f"Start each worker with TRUSTPOOL_RULES set to the {kind.split()[-1]}'s file.",
                "scheduler",
            )


def _master_digests(batch: Batch) -> dict[str, str]:
    """Of the users' masters that play. The built-in ones are part of the engine."""
    used = {mechanism for _, scenario in batch.settings for mechanism in scenario.mechanisms}
    return {one.name: master_digest(one) for one in used if one.name not in BUILT_IN}


def _rules_used(batch: Batch) -> set[str]:
    names: set[str] = set()
    for _, scenario in batch.settings:
        names.update(one.reputation for _, one in scenario.masters() if not one.kind.is_rival)
    return names


def _rule_digests(names: Iterable[str]) -> dict[str, str]:
    """Of users' rules. Unlike `engine_version`, these do not depend on where the file lies."""
    digests = {}
    for name in names:
        function = available_rules()[name].truthfulness
        if function.__module__ != builtin.__name__:
            code = function.__code__
            literals = [one for one in code.co_consts if not isinstance(one, CodeType)]
            read = map(function.__globals__.get, code.co_names)
            numbers = [one for one in read if isinstance(one, int | float)]
            parts = code.co_code, code.co_names, literals, numbers
            digests[name] = hashlib.sha256(repr(parts).encode()).hexdigest()
    return digests
