import re
import tomllib

from packaging.requirements import Requirement

from harness.processes import ROOT

LINES = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]


def test_every_line_pins_one_version_and_names_no_registry():
    assert [line for line in LINES if not re.fullmatch(r"[\w-]+==[\w.]+( ; [^/]+)?", line)] == []


def test_the_pins_meet_what_the_project_declares():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = dict(line.split()[0].split("==") for line in LINES)
    declared = map(Requirement, project["dependencies"] + project["optional-dependencies"]["host"])
    unmet = [str(need) for need in declared if pins.get(need.name, "0") not in need.specifier]
    assert unmet == [], "run `make requirements`"
