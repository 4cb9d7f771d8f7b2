import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest
from limits.storage import MemoryStorage

from app.hosting import limits
from app.hosting.limits import BusyError, check_playable, check_work, heavy, work_of
from simcore.errors import InputError
from simcore.presets import preset_files
from simcore.scenario import Scenario


def scenario(count=9, **keys):
    return Scenario.from_dict({"workers": [{"type": "rational", "count": count}], **keys})


def events(count, **keys):
    return [{"round": 1 + index % 500, "set": {"reward": 2}, **keys} for index in range(count)]


def log(tasks):
    return {"labels": ["a"], "tasks": ["0 0:0 1:0 2:0 3:0 4:0"] * tasks}


def test_those_who_have_a_task_count_as_work_even_if_they_are_not_chosen():
    halves = scenario(workers=[{"type": "rational", "count": 1_000, "coverage": 0.5}])
    assert work_of(halves, 1) > 50 * work_of(scenario(1_000), 1)
    check_playable(halves.with_settings({"rounds": 10_000}))
    with pytest.raises(InputError, match="rounds × workers who have a task"):
        check_playable(halves.with_settings({"rounds": 10_001}))


def test_every_preset_is_playable_at_the_longest_length():
    for name in preset_files():
        longest = Scenario.preset(name).with_settings({"rounds": limits.MAX_PAGE_ROUNDS})
        check_playable(longest)
        check_work(work_of(longest, 1))


@pytest.mark.parametrize(
    ("key", "make"),
    [
        ("rounds", lambda more: scenario(rounds=100_000 + more)),
        ("workers", lambda more: scenario(100_000 + more)),
        ("workers", lambda more: scenario(workers=[{"type": "rational"}] * (5_000 + more))),
        ("master.select", lambda more: scenario(99, rounds=100_000, master={"select": 50 + more})),
        (
            "master.max_asked",
            lambda more: scenario(
                99, rounds=100_000, master={"mechanism": "lead", "max_asked": 50 + more}
            ),
        ),
        (
            "master.max_asked",
            lambda more: scenario(
                50 + more,
                rounds=100_000,
                events=events(1, set={"mechanism": "majority", "max_asked": 999}),
            ),
        ),
        ("events", lambda more: scenario(events=events(1_000 + more))),
        ("events", lambda more: scenario(100_000, events=events(100 + more))),
        (
            "events",
            lambda more: scenario(
                1_000, events=events(100 + more, workers=[*range(1_000)], set={"p_cheat": 0})
            ),
        ),
        ("log", lambda more: scenario(log=log(50_000 + more))),
    ],
)
def test_each_limit_admits_its_value_and_refuses_the_next(key, make):
    check_playable(make(0))
    with pytest.raises(InputError, match=f"^{key}: .* more than a page takes; give up to"):
        check_playable(make(1))


def test_work_counts_setting_up_as_well_as_rounds():
    assert work_of(scenario(rounds=100), 10) == 10 * (9 + 100 * 5)
    assert work_of(scenario(rounds=100, master={"mechanism": "lead"}), 1) == 9 + 100 * 9
    check_work(limits.MAX_WORK)
    with pytest.raises(InputError, match="more than one request may take"):
        check_work(work_of(scenario(100_000, rounds=1), 1_000))


def test_heavy_work_leaves_threads_free_and_gives_its_places_back():
    finish = threading.Event()

    def work():
        with heavy(), heavy():
            finish.wait(30)

    with ThreadPoolExecutor(limits.THREADS) as pool:
        jobs = as_completed([pool.submit(work) for _ in range(limits.THREADS)])
        refused = [next(jobs).exception() for _ in range(limits.THREADS - limits.MAX_HEAVY_AT_ONCE)]
        finish.set()
        assert [job.exception() for job in jobs] == [None] * limits.MAX_HEAVY_AT_ONCE
    assert {type(error) for error in refused} == {BusyError}
    work()


def test_the_rate_of_heavy_requests_is_counted_for_each_address(monkeypatch, small_app):
    monkeypatch.setattr(limits, "HEAVY_A_MINUTE", 2)
    client = small_app(TRUSTPOOL_PROXIES="1")

    def ask(forwarded):
        return client.get("/api/work", headers={"X-Forwarded-For": forwarded})

    assert [ask("192.0.2.1").status_code for _ in range(3)] == [200, 200, 429]
    refusal = ask("192.0.2.9, 192.0.2.1")  # only what our own proxy added counts
    assert "over 2 heavy requests in a minute" in refusal.json["error"]
    assert refusal.headers["Retry-After"]
    assert ask("192.0.2.2").status_code == 200
    assert client.get("/healthz", headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 200


def test_limits_can_be_checked_without_dash():
    code = "import sys, app.hosting.limits; sys.exit('dash' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_threads_count_their_requests_one_at_a_time(saving_app, monkeypatch):
    server, add, inside, crowds = saving_app().application, MemoryStorage.incr, [], []

    def add_slowly(*arguments, **options):
        inside.append(None)
        crowds.append(len(inside))
        time.sleep(0.02)
        inside.pop()
        return add(*arguments, **options)

    def count(_):
        with server.test_request_context("/api/saved", method="POST"):
            limits.count_request("saves", 100)

    monkeypatch.setattr(MemoryStorage, "incr", add_slowly)
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(count, range(8)))
    assert crowds == [1] * 8


def test_visitors_on_fly_io_are_told_apart_behind_its_two_proxies(monkeypatch, small_app):
    monkeypatch.setattr(limits, "HEAVY_A_MINUTE", 1)
    client = small_app(FLY_APP_NAME="trustpool")
    # The last address is the app's own.
    chains = ["192.0.2.1, 198.51.100.7", "192.0.2.2, 198.51.100.7", "x, 192.0.2.1, 198.51.100.7"]
    replies = (client.get("/api/work", headers={"X-Forwarded-For": one}) for one in chains)
    assert [reply.status_code for reply in replies] == [200, 200, 429]
