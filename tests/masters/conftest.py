import pytest

from simcore.masters import available_masters
from simcore.masters.registry import MASTERS


@pytest.fixture(autouse=True)
def masters_are_put_back():
    before = dict(available_masters())
    yield
    MASTERS.clear()
    MASTERS.update(before)
