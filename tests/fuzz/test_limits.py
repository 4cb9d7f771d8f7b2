"""Under a cap on memory and processor time, each stated limit refuses."""

import json
import subprocess
import sys

import pytest

from harness.processes import ROOT

if sys.platform != "linux":
    pytest.skip("only Linux enforces a cap on memory", allow_module_level=True)

from tests.fuzz.over_limit import ATTEMPTS


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    command = [sys.executable, "-m", "tests.fuzz.over_limit", tmp_path_factory.mktemp("limits")]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def test_the_cap_is_enforced(outcomes):
    assert outcomes["the cap"] == "failed with MemoryError"


@pytest.mark.parametrize("limit", ATTEMPTS)
def test_it_refuses(outcomes, limit):
    assert ATTEMPTS[limit][1] in outcomes[limit]
