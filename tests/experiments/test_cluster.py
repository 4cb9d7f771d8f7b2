import os
import sys
import time
from importlib.util import find_spec

import pytest

from harness.processes import LOOPBACK, MissingError, Service, free_port
from simcore import InputError, Scenario, load_rules, run_batch
from simcore.attack import run_attack
from simcore.engine.machine import compile_engine
from simcore.experiments import cluster
from simcore.incentives import run_incentives
from simcore.reputation.registry import RULES
from tests.experiments.users_masters import loaded, source

pytestmark = pytest.mark.slow
S5 = Scenario.preset("s5")
VARY = {"master.reputation": ["linear", "boinc"]}
RULE = """from simcore import rule
@rule({!r})
def halving(worker, master):
    return {} / (2 + worker.audited - worker.correct)
"""
ON_LOOPBACK = ["--host", LOOPBACK, "--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]


class Scheduler(Service):
    def command(self):
        return [sys.executable, "-m", "dask", "scheduler", *ON_LOOPBACK, "--port", str(self.port)]

    @property
    def address(self):
        return f"tcp://{LOOPBACK}:{self.port}"


class Worker(Service):
    def __init__(self, scheduler):
        super().__init__(scheduler.folder)
        self.scheduler = scheduler.address
        (self.folder / "rule.py").write_text(source() + RULE.format("shared", 1))
        self.environment = os.environ | {"TRUSTPOOL_RULES": str(self.folder / "rule.py")}

    def command(self):
        own = ["--no-nanny", "--nthreads", "1", "--worker-port", str(self.port)]
        return [sys.executable, "-m", "dask", "worker", self.scheduler, *ON_LOOPBACK, *own]

    def answers(self):
        return "Registered to" in self.log


@pytest.fixture(scope="module", autouse=True)
def _dask():
    if not find_spec("distributed"):
        raise MissingError("Dask")
    compile_engine()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    with Scheduler(tmp_path_factory.mktemp("dask")) as running, Worker(running):
        yield running


def test_results_by_group_incentives_and_attacks_are_the_same_on_a_cluster(scheduler):
    bans, there = Scenario.preset("bans").with_settings({"rounds": 200}), scheduler.address
    assert list(run_batch(bans, 9, scheduler=there).by_group()) == list(
        run_batch(bans, 9).by_group()
    )
    found = run_incentives(bans, runs=5, scheduler=there)
    assert found.to_csv() == run_incentives(bans, runs=5).to_csv()
    asked = {"masters": ["paper", "sprt"], "runs": 8}
    assert run_attack(bans, **asked, scheduler=there).masters == run_attack(bans, **asked).masters


@pytest.fixture
def with_rule(tmp_path):
    known = dict(RULES)

    def load(name, top):
        (tmp_path / "mine.py").write_text(RULE.format(name, top))
        load_rules(tmp_path / "mine.py")
        return S5.with_settings({"master.reputation": name})

    yield load
    RULES.clear()
    RULES.update(known)


def test_a_worker_killed_midway_changes_no_row(scheduler):
    from distributed import Client

    with Worker(scheduler) as second, Client(scheduler.address, set_as_default=False) as watcher:
        killed_at = []

        def kill_once_it_is_busy(results):
            if not killed_at and watcher.processing()[f"tcp://{LOOPBACK}:{second.port}"]:
                second.kill()
                killed_at.append(results.progress)

        clustered = run_batch(
            S5, 8_000, VARY, scheduler=scheduler.address, on_progress=kill_once_it_is_busy
        )
        assert len(watcher.nthreads()) == 1
    assert 0 < killed_at[0] < 1
    assert clustered.to_csv() == run_batch(S5, 8_000, VARY).to_csv()


def test_a_users_rule_runs_wherever_its_file_lies(scheduler, with_rule):
    scenario = with_rule("shared", 1)
    assert list(run_batch(scenario, 9, scheduler=scheduler.address)) == list(run_batch(scenario, 9))


@pytest.mark.parametrize(
    ("name", "said"), [("mine", "lacks"), ("shared", "has different code for")]
)
def test_a_worker_without_the_same_rule_says_so(scheduler, with_rule, name, said):
    with pytest.raises(InputError, match=f"worker at tcp://.* {said} the reputation rule '{name}'"):
        run_batch(with_rule(name, 2), 9, scheduler=scheduler.address)


def test_rivals_and_a_users_master_give_the_same_rows_there(scheduler, tmp_path):
    with loaded(tmp_path) as name:
        vary = {"master.mechanism": ["paper", "gold", name], "master.few": [3]}
        clustered = run_batch(S5, 9, vary, scheduler=scheduler.address)
        assert list(clustered) == list(run_batch(S5, 9, vary))


@pytest.mark.parametrize(
    ("parts", "said"), [({"name": "mine"}, "lacks"), ({"result": "-1"}, "has different code for")]
)
def test_a_worker_without_the_same_master_says_so(scheduler, tmp_path, parts, said):
    with loaded(tmp_path, **parts) as name:
        scenario = S5.with_settings({"events": [{"round": 9, "set": {"mechanism": name}}]})
        with pytest.raises(InputError, match=f"worker at tcp://.* {said} the master '{name}'"):
            run_batch(scenario, 9, scheduler=scheduler.address)


def test_a_worker_with_another_engine_says_so(scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "source_digest", lambda: "newer")
    with pytest.raises(InputError, match="another version of the engine"):
        run_batch(S5, 9, scheduler=scheduler.address)


def test_a_cluster_without_workers_or_that_dies_is_an_error_not_a_hang(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "NO_WORKERS_SECONDS", 1)
    with Scheduler(tmp_path) as alone:
        with pytest.raises(InputError, match="no workers"):
            run_batch(S5, 9, scheduler=alone.address)
        with Worker(alone) as worker:
            with pytest.raises(InputError, match=r"the cluster at .* failed"):
                run_batch(S5, 500_000, scheduler=alone.address, on_progress=lambda _: alone.kill())
            worker.kill()


def test_an_unreachable_scheduler_is_named_without_a_long_wait():
    address, began = f"tcp://{LOOPBACK}:{free_port()}", time.monotonic()
    with pytest.raises(InputError, match=f"scheduler: cannot reach '{address}'"):
        run_batch(S5, 9, scheduler=address)
    assert time.monotonic() - began < 25  # Dask's own limit is 30 s
