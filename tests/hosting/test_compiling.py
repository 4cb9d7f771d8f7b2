"""A server gets each rival ready once, in another process."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from random import randrange

import pytest

from app.hosting import compiling
from app.hosting.compiling import await_masters, prepare_masters
from app.hosting.limits import BusyError
from app.hosting.precompile import HANDOVER
from harness.processes import ROOT
from simcore import Scenario
from simcore.engine.machine import ROSTERS, is_compiled
from tests.experiments.users_masters import loaded


def under(name, **more):
    return Scenario.preset("s3").with_settings({"master.mechanism": name} | more)


class Children:
    """Stands in for the child processes, of a host whose disk has only what they compiled."""

    def __init__(self):
        self.asked, self.on_disk, self.may_end = [], {"paper"}, threading.Event()
        self.may_end.set()

    def run(self, command, **options):
        self.asked.append(command[3:])
        self.may_end.wait(30)
        self.on_disk.update(command[3:])


@pytest.fixture
def children(monkeypatch, tmp_path):
    fake = Children()
    for name, fresh in (("_serving", threading.Event()), ("_finished", {})):
        monkeypatch.setattr(compiling, name, fresh)
    monkeypatch.setattr(compiling, "code_folder", lambda: tmp_path)
    monkeypatch.setattr(compiling, "is_compiled", lambda names: fake.on_disk >= set(names))
    monkeypatch.setattr(compiling.subprocess, "run", fake.run)
    prepare_masters()
    return fake


def test_a_start_and_the_papers_runs_compile_no_rival(children):
    await_masters([under("paper")])
    assert children.asked == []


def test_a_crowd_waits_for_one_child(children):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(await_masters, [[under("lead"), under("gold")]] * 24))
    assert children.asked == [["gold", "lead"]]


@pytest.mark.parametrize(("route", "page"), [("overview", "/?"), ("study", "/experiments?runs=1&")])
def test_the_player_and_the_experiments_both_wait_for_the_child(children, client, route, page):
    address = f"{page}preset=s3&master.mechanism=majority&seed={randrange(10**9)}"  # in no cache
    assert client.post(f"/api/{route}", json={"address": address}).status_code == 200
    assert children.asked == [["majority"]]


def test_rosters_are_compiled_only_for_a_scenario_that_has_them(children):
    await_masters([under("paper", **{"workers.1.coverage": 0.5})])
    assert children.asked == [[ROSTERS]]


def test_a_handover_has_its_own_build(children):
    await_masters([under("paper", events=[{"round": 9, "set": {"mechanism": "lead"}}])])
    assert children.asked == [["lead", HANDOVER]]


def test_a_long_wait_is_a_busy_server_and_holds_no_other_master_up(children, monkeypatch):
    children.may_end.clear()
    children.on_disk.add("gold")
    with monkeypatch.context() as hurried:
        hurried.setattr(compiling, "COMPILE_WAIT_SECONDS", 0)
        with pytest.raises(BusyError, match="compiling a master"):
            await_masters([under("lead")])
        await_masters([under("gold")])
    children.may_end.set()
    await_masters([under("lead")])
    assert children.asked == [["lead"]]


def test_a_broken_master_is_reported_at_the_start_and_not_compiled_again(
    children, tmp_path, caplog, monkeypatch, client
):
    with loaded(tmp_path, result="open('x')") as name:
        prepare_masters()
        assert "the master 'first-few' does not compile" in caplog.text
        monkeypatch.setattr("numba.cfunc", pytest.fail)
        for route, address in (
            ("study", f"/experiments?preset=s3&runs=2&vary=master.mechanism=paper,{name}"),
            ("overview", f"/?preset=s3&master.mechanism={name}"),
        ):
            reply = client.post(f"/api/{route}", json={"address": address})
            assert reply.status_code == 400
            assert "the master 'first-few' does not compile" in reply.json["error"]


def test_the_child_leaves_a_master_on_disk():
    subprocess.run([sys.executable, "-m", "app.hosting.precompile", "lead"], cwd=ROOT, check=True)
    assert is_compiled(["lead"])
