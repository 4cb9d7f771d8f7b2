import pytest


@pytest.fixture(autouse=True)
def always_put_back(plugins_are_put_back):
    """Most tests here define some."""
