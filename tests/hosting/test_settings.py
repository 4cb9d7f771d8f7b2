import pytest

from app.hosting.settings import settings, url
from simcore.errors import InputError


@pytest.mark.parametrize("given", ["name", "/name", "/name/", " /name "])
def test_a_prefix_is_read_however_it_is_spelt(monkeypatch, given):
    monkeypatch.setenv("TRUSTPOOL_PREFIX", given)
    assert url("/compare") == "/name/compare"


def test_the_public_address_implies_its_prefix(monkeypatch):
    monkeypatch.setenv("TRUSTPOOL_PUBLIC_URL", "https://example.org:8443/a/b/")
    assert (settings().prefix, settings().public_url) == ("/a/b", "https://example.org:8443/a/b")


def test_proxies_are_believed_only_where_there_is_known_to_be_one(monkeypatch):
    assert settings().proxies == 0
    monkeypatch.setenv("DYNO", "web.1")
    assert (settings().proxies, settings().platform) == (1, "Heroku")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORT", "http"),
        ("PORT", "65536"),
        ("WEB_CONCURRENCY", "0"),
        ("TRUSTPOOL_CACHE_MB", "-1"),
        ("TRUSTPOOL_PROXIES", "9" * 5000),
        ("TRUSTPOOL_PREFIX", '/a"b'),
        ("TRUSTPOOL_PREFIX", "/a/../b"),
        ("TRUSTPOOL_PUBLIC_URL", "example.org"),
        ("TRUSTPOOL_LOG_LEVEL", "loud"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=f"{name}: .* is not allowed; give"):
        settings()


@pytest.mark.parametrize("prefix", ["/learn", "/r/mine", "/api", "/healthz"])
def test_a_prefix_may_not_begin_as_one_of_our_own_paths(small_app, prefix):
    with pytest.raises(InputError, match=r"TRUSTPOOL_PREFIX: .* is not allowed; give .*/compare"):
        small_app(TRUSTPOOL_PREFIX=prefix)
