import pytest

from simcore.reputation import available_rules
from simcore.reputation.registry import RULES


@pytest.fixture(autouse=True)
def rules_are_put_back():
    before = dict(available_rules())
    yield
    RULES.clear()
    RULES.update(before)
