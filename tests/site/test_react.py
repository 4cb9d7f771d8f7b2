"""Fails when Dash changes under `app/site/react.py`."""

import json
import re
from importlib.resources import files

import pytest
from dash import _dash_renderer

from app.site.react import use_react_19


def test_the_page_gets_the_react_that_mantine_asks_for(client):
    mantine = json.loads((files("dash_mantine_components") / "package-info.json").read_text())
    assert mantine["peerDependencies"]["react"].startswith("^19.")
    scripts = re.findall(r'<script src="([^"]+/react(?:-dom)?@[^"]+)"', client.get("/").text)
    assert len(scripts) == 2
    for script in scripts:
        assert re.search(r'"19\.\d+\.\d+"', client.get(script).text)


@pytest.mark.parametrize(
    ("offered", "wanted"),
    [({"18.3.1", "19.9.0", "19.10.1", "20.0.0"}, "19.10.1"), ({"20.1.0", "21.0.0"}, "20.1.0")],
)
def test_it_chooses_among_what_dash_offers(monkeypatch, offered, wanted):
    chosen = []
    monkeypatch.setattr(_dash_renderer, "_available_react_versions", offered)
    monkeypatch.setattr(_dash_renderer, "_set_react_version", chosen.append)
    use_react_19()
    assert chosen == [wanted]


@pytest.mark.parametrize("name", ["_available_react_versions", "_set_react_version"])
def test_a_dash_that_has_changed_gets_a_warning(monkeypatch, caplog, name):
    monkeypatch.delattr(_dash_renderer, name)
    use_react_19()
    assert "did not let us choose React 19" in caplog.text
