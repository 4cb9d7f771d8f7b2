import os
import pickle
import shutil
import signal
from itertools import count
from types import SimpleNamespace

import pytest

from app.hosting import cache
from app.hosting.cache import Store, cached
from app.hosting.cache_backends import REDIS_SECONDS, BoundedFolder, redis_backend
from harness.processes import wait_until
from harness.services import Redis
from simcore.engine import machine


@pytest.fixture
def numbers():
    """Computes b"0", then b"1", and so on, so that an answer shows whether it was kept."""
    counter = count()
    return lambda: str(next(counter)).encode()


@pytest.fixture
def redis(tmp_path):
    with Redis(tmp_path / "redis") as service:
        yield service


def test_results_are_kept_by_kind_key_and_engine(monkeypatch, tmp_path, numbers):
    key = str(tmp_path)
    asked = [("a", key), ("a", key), ("b", key), ("a", key + "\ud800")]
    assert [cached(*question, numbers) for question in asked] == [b"0", b"0", b"1", b"2"]
    monkeypatch.setattr(machine, "engine_version", lambda: "another")
    assert cached("a", key, numbers) == b"3"


def test_a_size_of_zero_turns_it_off(monkeypatch, numbers):
    monkeypatch.setenv("TRUSTPOOL_CACHE_MB", "0")
    assert [cached("a", "k", numbers), cached("a", "k", numbers)] == [b"0", b"1"]


def test_processes_share_a_folder_and_keep_it_under_its_size(tmp_path):
    stores = [Store(BoundedFolder(tmp_path, 400_000)) for _ in range(2)]
    for number in range(200):
        stores[number % 2].fetch(str(number), lambda: bytes(9_000))
        assert sum(file.stat().st_size for file in tmp_path.iterdir()) <= 400_000
    assert stores[0].fetch("199", bytes) == bytes(9_000)
    assert stores[0].fetch("0", bytes) == b""
    assert len(stores[0].fetch("too large to keep", lambda: bytes(500_000))) == 500_000
    assert stores[0].fetch("too large to keep", bytes) == b""


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:-1],
        lambda content: content[:-1] + b"9",
        lambda content: content[:4] + pickle.dumps(b"planted"),
    ],
    ids=["emptied", "cut", "changed", "pickled"],
)
def test_a_damaged_entry_is_computed_again(tmp_path, numbers, damage):
    store = Store(BoundedFolder(tmp_path, 10**6))
    store.fetch("key", numbers)
    (file,) = tmp_path.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [store.fetch("key", numbers), store.fetch("key", numbers)] == [b"1", b"1"]


def test_an_entry_under_another_name_is_not_believed(tmp_path, numbers):
    store = Store(BoundedFolder(tmp_path, 10**6))
    store.fetch("a", numbers), store.fetch("b", numbers)
    first, second = tmp_path.iterdir()
    contents = first.read_bytes(), second.read_bytes()
    first.write_bytes(contents[1]), second.write_bytes(contents[0])
    assert [store.fetch("a", numbers), store.fetch("b", numbers)] == [b"2", b"3"]


def test_the_folder_may_be_deleted_at_any_time(tmp_path, numbers):
    store = Store(BoundedFolder(tmp_path / "cache", 10**6))
    store.fetch("key", numbers)
    shutil.rmtree(tmp_path / "cache")
    assert [store.fetch("key", numbers), store.fetch("key", numbers)] == [b"1", b"1"]


def test_redis_holds_results_for_a_while_and_is_not_trusted(monkeypatch, redis, numbers):
    from redis import from_url

    monkeypatch.setenv("REDIS_URL", redis.url)
    assert [cached("a", "k", numbers), cached("a", "k", numbers)] == [b"0", b"0"]
    with from_url(redis.url) as client:
        (key,) = client.keys()
        assert 0 < client.ttl(key) <= REDIS_SECONDS
        client.set(key, b"!" + pickle.dumps(b"planted"))
    assert cached("a", "k", numbers) == b"1"


def test_redis_may_stop_and_come_back(monkeypatch, redis, numbers, caplog):
    monkeypatch.setattr(cache, "_REST_SECONDS", 0.1)
    store = Store(redis_backend(redis.url))
    store.fetch("key", numbers)
    redis.stop()
    assert store.fetch("key", numbers) == b"1"
    assert "The cache is not working" in caplog.text
    redis.start()
    wait_until(lambda: store.fetch("key", numbers) == store.fetch("key", numbers), "a hit", 10)


def test_a_frozen_redis_is_waited_for_only_once(monkeypatch, redis, numbers, caplog):
    monkeypatch.setattr(cache, "time", SimpleNamespace(monotonic=lambda: 1.0))
    store = Store(redis_backend(redis.url))
    os.kill(redis.pid, signal.SIGSTOP)
    answers = [store.fetch("key", numbers) for _ in range(3)]
    os.kill(redis.pid, signal.SIGCONT)
    assert answers == [b"0", b"1", b"2"]
    assert caplog.text.count("The cache is not working") == 1


def test_a_bad_redis_address_falls_back_to_the_folder(monkeypatch, tmp_path, numbers, caplog):
    monkeypatch.setenv("REDIS_URL", "a-secret")
    assert [cached("a", str(tmp_path), numbers) for _ in range(2)] == [b"0", b"0"]
    assert "REDIS_URL is not" in caplog.text
    assert "a-secret" not in caplog.text
