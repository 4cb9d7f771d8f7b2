"""A server has a child compile its engine, and meanwhile plays what is brief."""

import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from random import randrange

import psutil
import pytest

from app.hosting import compiling, limits
from app.links import read_view
from harness.processes import ROOT
from simcore import Scenario
from simcore.engine import linking
from simcore.engine.compiled.child import compiling_elsewhere
from simcore.engine.machine import compile_engine
from simcore.engine.program import Program, every_unit
from tests.experiments.users_masters import loaded

BRIEF = "preset=s3&master.mechanism=majority"
LONG = f"{BRIEF}&rounds=20000"
CHATTY = """import sys, simcore
print("hello", flush=True)
open(__file__ + ".ran", "w").write(sys.stdin.read())
simcore.rule("chatty")(lambda worker, master: 1.0)"""


class Children:
    """Stands in for the child processes, of a host whose disk has only what they have done."""

    def __init__(self):
        self.asked, self.done, self.may_end, self.kills = [], [], threading.Event(), 0
        self.is_at_work = threading.Event()

    @contextmanager
    def start(self):
        self.asked.append([])
        yield self

    def send(self, unit):
        self.asked[-1].append(unit)
        self.is_at_work.set()

    def wait(self, _):
        self.may_end.wait()
        if self.kills:
            self.kills -= 1
            return False
        self.done.append(self.asked[-1][-1])
        return True

    def finish(self):
        self.may_end.set()
        while compiling._is_compiling.is_set():
            time.sleep(0.01)


@pytest.fixture
def children(monkeypatch):
    compile_engine()
    fake, on_disk = Children(), linking._addresses
    monkeypatch.setattr(linking, "_addresses", {})
    monkeypatch.setattr(linking.cache, "has_code", lambda unit: unit in fake.done)
    monkeypatch.setattr("simcore.engine.compiled.compiler.load", lambda one: on_disk[one.name])
    monkeypatch.setattr("numba.cfunc", pytest.fail)  # The server itself must never compile.
    monkeypatch.setattr(compiling, "compiling_elsewhere", fake.start)
    monkeypatch.setattr(compiling, "_FIRST_RETRY", 0)
    monkeypatch.setattr(compiling, "_awaited", set())
    compiling.compile_in_background()
    assert fake.is_at_work.wait(30)
    yield fake
    fake.finish()
    linking.leave_compiling_to_others(False)


def post(client, route, query, **more):
    page = "/experiments?runs=1&" if route == "study" else "/?"
    address = f"{page}{query}&seed={randrange(10**9)}"  # in no cache
    return client.post(f"/api/{route}", json={"address": address, **more})


@pytest.mark.parametrize("route", ["overview", "study"])
def test_brief_work_is_played_at_once_and_long_work_waits(children, client, route, monkeypatch):
    monkeypatch.setattr(compiling, "COMPILE_WAIT_SECONDS", 0)
    assert post(client, route, BRIEF).status_code == 200
    busy = post(client, route, LONG)
    assert (busy.status_code, "still compiling" in busy.json["error"]) == (429, True)
    children.finish()
    assert post(client, route, LONG).status_code == 200


def test_the_band_of_a_brief_run_is_long_work(children, client, monkeypatch):
    monkeypatch.setattr(compiling, "COMPILE_WAIT_SECONDS", 0)
    assert post(client, "overview", "preset=s3", band=True).status_code == 429


def test_only_a_long_study_says_that_it_waits(children, client):
    assert post(client, "study", BRIEF, is_first=True).json["progress"] > 0
    assert post(client, "study", LONG, is_first=True).json["status"] == "Compiling the masters…"


def test_a_crowd_waits_while_everything_is_compiled_once(children):
    handover = [{"round": 9, "set": {"mechanism": "lead"}}]
    run = Scenario.preset("s3").with_settings({"workers.1.coverage": 0.5, "events": handover})
    with ThreadPoolExecutor(8) as pool:
        waiting = [pool.submit(compiling.await_engine, [run], 100) for _ in range(24)]
        time.sleep(0.3)
        assert not any(one.done() for one in waiting)
        children.may_end.set()
    assert [one.result() for one in waiting] == [None] * 24
    children.finish()
    asked = [name for names in children.asked for name in names]
    assert len(asked) == len(set(asked))
    assert max(map(len, children.asked)) == 10
    assert {"play", "open_roster", "decide-lead", "decide-gold", "rate-beta"} <= set(asked)


def test_what_a_visitor_waits_for_is_compiled_next(children, client, monkeypatch):
    monkeypatch.setattr(compiling, "COMPILE_WAIT_SECONDS", 0)
    long_run = "preset=s1&rounds=100000&workers.0.type=faulty"
    assert post(client, "overview", long_run).status_code == 429
    children.finish()
    needed = Program(read_view(f"/?{long_run}").lanes[0]).units
    assert set(children.done[: len(needed)]) == {unit.name for unit in needed}
    assert "act-faulty" in children.done[: len(needed)]


def test_a_killed_child_is_replaced_and_the_server_does_not_compile(children, caplog):
    children.kills = 1
    children.finish()
    assert children.asked[0] == ["play"]
    assert children.done == [unit.name for unit in every_unit()]
    assert "the compiler was stopped" in caplog.text
    assert not compiling.must_wait([Scenario.preset("s3")], 100)


def test_a_run_that_only_compiled_code_could_finish_is_refused(client, monkeypatch):
    monkeypatch.setenv(linking.NO_COMPILE, "1")
    monkeypatch.setattr(limits, "MAX_PLAIN_SECONDS", 1)
    assert post(client, "overview", BRIEF).status_code == 200
    assert "plays in plain Python, and would take" in post(client, "overview", LONG).json["error"]


def test_a_broken_master_is_refused_by_name(tmp_path, client):
    with loaded(tmp_path, result="open('no-such-file')") as name:
        for route, query in (
            ("study", f"preset=s3&vary=master.mechanism=paper,{name}"),
            ("overview", f"preset=s3&master.mechanism={name}"),
        ):
            reply = post(client, route, query)
            assert reply.status_code == 400
            assert "the master 'first-few' raised an error in line" in reply.json["error"]


def test_the_child_leaves_code_on_disk_and_runs_no_file_of_the_users(tmp_path, monkeypatch):
    for name in ("app", "simcore", "numba"):
        (tmp_path / f"{name}.py").write_text("open('was-run', 'w')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TRUSTPOOL_CACHE_DIR", str(tmp_path / "cache"))
    with compiling_elsewhere() as child:
        for unit in ("no-such-unit", "rate-linear"):
            child.send(unit)
            assert child.wait(60)
    (file,) = (tmp_path / "cache").glob("engine-*/*.code")
    assert file.name.startswith("rate-linear.")
    assert not (tmp_path / "was-run").exists()


def test_a_users_file_that_prints_or_reads_does_not_confuse_the_child(tmp_path, monkeypatch):
    (tmp_path / "chatty.py").write_text(CHATTY)
    monkeypatch.setenv("TRUSTPOOL_RULES", str(tmp_path / "chatty.py"))
    monkeypatch.setenv("TRUSTPOOL_CACHE_DIR", str(tmp_path / "cache"))
    with compiling_elsewhere() as child:
        child.send("rate-linear")
        assert child.wait(60)
        assert list((tmp_path / "cache").glob("engine-*/rate-linear.*.code"))
    assert (tmp_path / "chatty.py.ran").exists()


def test_a_child_that_takes_too_long_is_ended(monkeypatch):
    monkeypatch.setattr(compiling, "_LONGEST_COMPILING", 0.01)
    assert compiling._failure_of_child(every_unit()) == "took over 0.01 s"


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_the_child_ends_with_a_parent_that_is_killed(tmp_path):
    program = """if True:
        import time
        from simcore.engine.compiled.child import compiling_elsewhere
        with compiling_elsewhere() as child:
            child.send("play_papers_rounds")
            print(child.pid, flush=True)
            time.sleep(60)"""
    words, cold = [sys.executable, "-c", program], {"TRUSTPOOL_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen(words, cwd=ROOT, env=os.environ | cold, stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    deadline = time.monotonic() + 30
    while child.is_running() and child.status() != psutil.STATUS_ZOMBIE:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert not list(tmp_path.glob("engine-*/*.code"))
