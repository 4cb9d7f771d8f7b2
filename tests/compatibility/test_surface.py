"""A program written against a release keeps working. Anything may be added, and nothing lost."""

import json
import re
from importlib import import_module

import pytest

from harness.processes import ROOT
from tests.compatibility import surface
from tests.compatibility.surface import broken_parameters, fields_of

RELEASES = sorted((ROOT / "tests" / "fixtures").glob("v*"))


def recorded(name):
    return [json.loads((one / f"{name}.json").read_text(encoding="utf-8")) for one in RELEASES]


REQUESTS = [request for requests in recorded("requests") for request in requests]


@pytest.mark.parametrize("released", recorded("python"))
def test_python_names_keep_their_parameters(released):
    now = surface.python_surface()
    assert released.keys() - now.keys() == set()
    faults = {name: broken_parameters(old, now[name]) for name, old in released.items()}
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize("released", recorded("commands"))
def test_commands_keep_their_flags(released):
    now = surface.command_surface()
    lost = [(name, flag) for name in released for flag in released[name] if flag not in now[name]]
    assert lost == []


@pytest.mark.parametrize("released", recorded("outputs"))
def test_commands_print_the_fields_that_they_did(released):
    for line, fields in released.items():
        assert set(fields) - surface.printed_fields(line) == set(), line


@pytest.mark.parametrize("request_", REQUESTS, ids=lambda request: request["path"])
def test_a_request_still_works_and_its_reply_keeps_its_fields(client, request_):
    reply = surface.ask(client, request_)
    assert reply.status_code == request_["status"]
    assert set(request_["fields"]) - surface.reply_fields(reply) == set()


def test_every_module_that_the_manual_imports_is_covered():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *(ROOT / "examples").iterdir()]
    text = "".join(page.read_text(encoding="utf-8") for page in pages if page.is_file())
    imported = re.findall(r"from ((?:simcore|app)[\w.]*) import", text)
    quoted = re.findall(r"`((?:simcore|app)(?:\.[a-z_]+)+)`", text)
    named = {*imported, *(name for name in quoted if _is_module(name))}
    assert {"simcore.logs", "simcore.lessons", "app.links"} <= named
    assert named - {*surface.MODULES, "app.wsgi"} == set()


def _is_module(name):
    try:
        return bool(import_module(name))
    except ModuleNotFoundError:
        return False


def test_settings_still_unpack_as_pairs_and_the_measures_keep_their_old_home():
    from simcore import Scenario, run_batch
    from simcore.experiments.measures import MEASURES

    results = run_batch(Scenario.preset("s1"), 2, {"master.select": [3]})
    values, scenario = results.settings[0]
    assert (values, scenario.master.select) == ({"master.select": 3}, 3)
    assert "Audits in all" in results.overview(MEASURES)[0]


@pytest.mark.parametrize(
    ("new", "is_broken"),
    [
        (["a", "b=1", "*c=2"], False),
        (["a=0", "b=1", "c=2", "d=None"], False),
        (["a", "b=1", "*d=0", "*c=2"], False),
        (["a", "*c=2"], True),
        (["b=1", "a", "*c=2"], True),
        (["a", "b=3", "*c=2"], True),
        (["a", "b=1", "*c=2", "*d"], True),
        (["a", "*b=1", "*c=2"], True),
        (None, True),
    ],
)
def test_the_check_of_parameters_allows_only_additions(new, is_broken):
    assert bool(broken_parameters(["a", "b=1", "*c=2"], new)) == is_broken


@pytest.mark.parametrize(
    ("new", "is_broken"),
    [
        ({"lanes": [{"seed": 2.5, "more": "x"}], "also": 1}, False),
        ({"lanes": [{"luck": 1}]}, True),
        ({"lanes": [{"seed": "1"}]}, True),
        ({"lanes": {"seed": 1}}, True),
    ],
)
def test_the_check_of_fields_allows_only_additions(new, is_broken):
    assert bool(fields_of({"lanes": [{"seed": 1}]}) - fields_of(new)) == is_broken
