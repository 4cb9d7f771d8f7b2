from tests.masters.conftest import masters_are_put_back  # noqa: F401
