import pytest

from tests.marking.lines import V1


@pytest.fixture(autouse=True)
def own_lessons(monkeypatch):
    monkeypatch.setenv("TRUSTPOOL_LESSONS", str(V1))
