from pathlib import Path

import pytest

from simcore import load_rules

OWN = Path(__file__).with_name("own_behaviours.py")


@pytest.fixture(autouse=True)
def own_behaviours():
    load_rules(OWN)
    return OWN
