"""A server has a child compile its engine, and meanwhile plays what is brief."""

import os
import signal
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
from harness.processes import ROOT
from simcore import Scenario
from simcore.engine import linking
from simcore.engine.compiled.child import compiling_elsewhere
from simcore.engine.machine import compile_engine
from tests.experiments.users_masters import loaded

BRIEF = "preset=s3&master.mechanism=majority"
LONG = f"{BRIEF}&rounds=20000"


class Children:
    """Stands in for the child processes, of a host whose disk has nothing until one has ended."""

    def __init__(self):
        self.asked, self.may_end, self.statuses, self.is_done = [], threading.Event(), [], False

    @contextmanager
    def start(self, units):
        self.asked.append(list(units))
        yield self

    def wait(self, _):
        self.may_end.wait(30)
        status = self.statuses.pop() if self.statuses else 0
        self.is_done = status == 0
        return status

    def finish(self):
        self.may_end.set()
        while compiling._is_compiling.is_set():
            time.sleep(0.01)


@pytest.fixture
def children(monkeypatch):
    compile_engine()
    fake, on_disk = Children(), linking._addresses
    monkeypatch.setattr(linking, "_addresses", {})
    monkeypatch.setattr(linking.cache, "has_code", lambda _: fake.is_done)
    monkeypatch.setattr("simcore.engine.compiled.compiler.load", lambda one: on_disk[one.name])
    monkeypatch.setattr("numba.cfunc", pytest.fail)  # The server itself must never compile.
    monkeypatch.setattr(compiling, "compiling_elsewhere", fake.start)
    monkeypatch.setattr(compiling, "_FIRST_RETRY", 0)
    compiling.compile_in_background()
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


def test_a_killed_child_is_replaced_and_the_server_does_not_compile(children, caplog):
    children.statuses += [-signal.SIGTERM]
    children.finish()
    assert children.asked[0] == children.asked[1] != children.asked[2]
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
    with compiling_elsewhere(["rate-linear", "no-such-unit"]) as child:
        assert child.wait(60) == 0
    (file,) = (tmp_path / "cache").glob("engine-*/*.code")
    assert file.name.startswith("rate-linear.")
    assert not (tmp_path / "was-run").exists()


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_the_child_ends_with_a_parent_that_is_killed(tmp_path):
    program = """if True:
        import time
        from simcore.engine.compiled.child import compiling_elsewhere
        with compiling_elsewhere(["play_papers_rounds", "play_rivals_rounds"]) as child:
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
