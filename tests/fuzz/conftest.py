import pytest

from simcore.engine.machine import compile_engine


@pytest.fixture(scope="session", autouse=True)
def compiled_engine():
    """Compiling must not be taken for a hang."""
    compile_engine()
