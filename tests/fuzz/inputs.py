"""Odd inputs for every parser. TRUSTPOOL_FUZZ=20 makes each test try twenty times as many."""

import os
import signal
from contextlib import contextmanager, suppress
from urllib.parse import urlencode

from hypothesis import settings
from hypothesis import strategies as st

from app.links import View, link_to, write_view
from simcore.errors import InputError
from simcore.logs import replay_scenario
from simcore.scenario import WORKER_TYPES, Group, Master, Scenario
from tests.logs.tables import HEADER, ROWS, read

CPU_SECONDS = 30


def examples(count):
    return settings(max_examples=count * int(os.environ.get("TRUSTPOOL_FUZZ", "1")))


class Hang(BaseException):
    """Not an Exception, so that no handler turns it into a reply."""


@contextmanager
def no_hang():
    """Counts the processor's time, which a busy machine does not stretch."""

    def stop(*_):
        raise Hang(f"took over {CPU_SECONDS} s")

    if not hasattr(signal, "setitimer"):
        yield
        return
    before = signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


@contextmanager
def works_or_is_refused():
    with no_hang(), suppress(InputError):
        yield


SMALL = Scenario.preset("s3").with_settings({"rounds": 30})
EVENTS = [
    {"round": 5, "workers": [0, 3], "set": {"type": "sleeper", "availability": [0.1, 0.9]}},
    {"round": 9, "set": {"select": 2, "reputation": "beta"}},
]
SCENARIOS = [SMALL, SMALL.with_settings({"events": EVENTS}), replay_scenario(read([HEADER, *ROWS]))]
ADDRESSES = [*map(link_to, SCENARIOS), write_view(View((SMALL, SCENARIOS[1]), round=7))]

NUMBERS = [
    *("0", "1", "2", "7", "-1", "0.5", "0,5", "1e-320", "1e400", "nan", "inf", "-0", "1_000", "٣"),
    *("²", "0x10", "1.000", "9" * 20, "9" * 5000, str(2**53), "[0.1, 0.9]", "[1,0]", "0 to 1"),
]
WORDS = [
    *("", " ", "null", "true", "[]", "{}", "[", '"', "'", "\\", "\0", "\n", "\ud800", "%", "%00"),
    *("<b>", "=1+1", "../x", "é", "😀", "all", "boinc", "beta", "fixed", "s3", *WORKER_TYPES),
]
KEYS = [
    *Scenario.model_fields,
    *(f"master.{key}" for key in Master.parameters()),
    *(f"workers.{index}.{key}" for index in (0, 1) for key in Group.model_fields),
    *("workers.0", "workers.9.count", "workers.-1.count", "workers.٣.count", "workers.².count"),
    *("events.0", "events.0.round", "events.0.workers", "events.0.workers.0", "events.0.set"),
    *("events.0.set.type", "events.1.set.select", "workers.0.availability.0", "master.select.x"),
    *("log.tasks", "log.tasks.0", "log.labels", ".", "..", "master."),
]
LINK_KEYS = [
    *("v", "end", "z", "preset", "round", "speed", "embed", "show", "lanes", "lane1.z", "step"),
    *("lane2.seed", "lane2.rounds", "lane2.master.select", "lane2.preset", "lane9.seed", "lane0.z"),
    *("view", "runs", "vary", "max_wrong", "max_penalty"),
]

texts = st.sampled_from(NUMBERS) | st.sampled_from(WORDS) | st.text(max_size=12)
keys = st.sampled_from(KEYS) | st.sampled_from(KEYS).map(str.upper) | texts
varied = st.builds(
    lambda key, values: f"{key}={','.join(values)}", keys, st.lists(texts, max_size=3)
)
scalars = (
    texts
    | st.sampled_from([None, True, False, 0, 1, -1, 3, 0.5, 2**31, 2**63, 10**400])
    | st.floats()
)
values = scalars | st.recursive(
    scalars,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3),
    max_leaves=5,
)


@st.composite
def spliced(draw, original, pieces):
    """Text or bytes with a few stretches replaced."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(original)))
        end = start + draw(st.sampled_from([0, 0, 1, 2, 8, 10**6]))
        original = original[:start] + draw(pieces) + original[end:]
    return original


@st.composite
def altered(draw, data):
    """Plain data with one part, at any depth, replaced or removed."""
    if not (data and isinstance(data, dict | list)) or draw(st.integers(0, 9)) == 9:
        return draw(values)
    data = data.copy()
    place = draw(st.sampled_from(list(data) if isinstance(data, dict) else range(len(data))))
    if draw(st.integers(0, 9)) == 9:
        del data[place]
    else:
        data[place] = draw(altered(data[place]))
    return data


@st.composite
def addresses(draw, starts=ADDRESSES):
    """A working address with odd parameters added, or with its text damaged."""
    address = draw(st.sampled_from(starts))
    if draw(st.integers(0, 3)) == 3:
        return draw(spliced(address, texts | st.sampled_from("?#&=/")))
    pair = st.tuples(st.sampled_from(LINK_KEYS) | keys, texts) | st.tuples(st.just("vary"), varied)
    added = urlencode(draw(st.lists(pair, max_size=2)), errors="surrogatepass")
    return f"{address}{'&' if '?' in address else '?'}{added}"
