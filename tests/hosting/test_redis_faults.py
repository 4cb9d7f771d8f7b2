"""Whatever is wrong with Redis, results are still kept, and the log names a cure that works."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from uuid import uuid4

import pytest
from redis import from_url

from app.hosting import cache_backends
from app.hosting.cache import cached
from harness.services import Redis

pytestmark = pytest.mark.slow
PASSWORD = "a-secret"


@pytest.fixture(scope="module")
def servers(tmp_path_factory):
    start = partial(Redis, tmp_path_factory.mktemp("redis"), "--requirepass", PASSWORD)
    with start() as plain, start(tls=True) as tls:
        yield {"plain": f"127.0.0.1:{plain.port}", "tls": f"127.0.0.1:{tls.port}"}


@pytest.fixture
def use(monkeypatch):
    """Sets REDIS_URL. Redis is then tried again at every request."""
    monkeypatch.setenv("TRUSTPOOL_CACHE_MB", "8")
    monkeypatch.setattr(cache_backends, "_REDIS_REST_SECONDS", 0, raising=False)
    return partial(monkeypatch.setenv, "REDIS_URL")


def keeps_a_result():
    key = uuid4().hex
    cached("test", key, lambda: b"first")
    return cached("test", key, lambda: b"second") == b"first"


def keeps_a_result_in(redis_url):
    with from_url(redis_url) as client:
        before = client.dbsize()
        return keeps_a_result() and client.dbsize() == before + 1


@pytest.mark.parametrize(
    ("wrong", "says", "right"),
    [
        ("rediss://:a-secret@{tls}", "add ?ssl_cert_reqs=none", "{wrong}?ssl_cert_reqs=none"),
        ("rediss://:a-secret@{tls}?db=1", "add &ssl_cert_reqs=none", "{wrong}&ssl_cert_reqs=none"),
        ("redis://:not-a-secret@{plain}", "password in REDIS_URL", "redis://:a-secret@{plain}"),
        ("redis://{plain}", "password in REDIS_URL", "redis://:a-secret@{plain}"),
        (
            "rediss://:a-secret@{plain}?socket_timeout=0.1",
            "with redis://",
            "redis://:a-secret@{plain}",
        ),
        (
            "redis://:a-secret@{tls}",
            "with rediss://",
            "rediss://:a-secret@{tls}?ssl_cert_reqs=none",
        ),
        ("redis://:a-secret@{plain}?ssl_cert_reqs=none", "an option", "redis://:a-secret@{plain}"),
    ],
)
def test_a_wrong_address_is_explained_once(use, servers, caplog, wrong, says, right):
    wrong = wrong.format(**servers)
    use(wrong)
    assert keeps_a_result()
    (line,) = caplog.messages
    assert says in line and "cached in a folder" in line and PASSWORD not in line

    right = right.format(wrong=wrong, **servers)
    use(right)
    assert keeps_a_result_in(right)
    assert caplog.messages == [line]


def test_a_long_outage_is_logged_at_its_start_and_its_end(use, tmp_path, caplog):
    redis = Redis(tmp_path)
    use(redis.url)
    assert all(keeps_a_result() for _ in range(3))
    with redis:
        assert keeps_a_result_in(redis.url)
    down, back = caplog.messages
    assert "cannot be reached. Start it" in down and back == "Redis works again."


def test_a_full_redis_is_explained_once(use, tmp_path, caplog):
    with Redis(tmp_path) as redis, from_url(redis.url) as client:
        client.setrange("filler", 4_000_000, "x")
        client.config_set("maxmemory", 3_000_000)
        use(redis.url)
        assert all(keeps_a_result() for _ in range(3))
        (line,) = caplog.messages
        assert "maxmemory-policy to allkeys-lru" in line
        client.config_set("maxmemory-policy", "allkeys-lru")
        assert keeps_a_result() and caplog.messages == [line, "Redis works again."]


def test_only_one_request_waits_to_see_if_a_frozen_redis_is_back(use, tmp_path, monkeypatch):
    def seconds_taken(_):
        started = time.monotonic()
        assert keeps_a_result()
        return time.monotonic() - started

    with Redis(tmp_path) as redis, ThreadPoolExecutor(8) as pool:
        use(redis.url)
        redis.stop()
        assert keeps_a_result()
        redis.start()
        monkeypatch.setattr(cache_backends, "_REDIS_REST_SECONDS", 60)
        os.kill(redis.pid, signal.SIGSTOP)
        try:
            assert sum(seconds > 0.45 for seconds in pool.map(seconds_taken, range(8))) == 1
        finally:
            os.kill(redis.pid, signal.SIGCONT)
