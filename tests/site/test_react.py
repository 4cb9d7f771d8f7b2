"""Fails when Dash changes under `app/site/react.py`."""

import json
import re
from importlib.resources import files

from app.site.react import REACT_VERSION


def test_the_page_gets_the_react_that_mantine_asks_for(client):
    mantine = json.loads((files("dash_mantine_components") / "package-info.json").read_text())
    assert mantine["peerDependencies"]["react"].startswith(f"^{REACT_VERSION.partition('.')[0]}.")
    scripts = re.findall(r'<script src="([^"]+/react(?:-dom)?@[^"]+)"', client.get("/").text)
    assert len(scripts) == 2
    for script in scripts:
        assert f'"{REACT_VERSION}"' in client.get(script).text
