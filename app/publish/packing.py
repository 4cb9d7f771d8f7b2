"""Compresses a course's scripts and data, since a course site may not do it.

Each file is a script, since a page on a disk cannot fetch. `widgets/packed.js` unpacks them.
"""

import base64
import gzip
import json
from collections.abc import Sequence

from app.hosting import bundle
from app.player.encoding import to_json

_LOADER = "publish/loader.js"


def packed_data(answer: object) -> bytes:
    """A file for `readFile` in `widgets/published.js`."""
    return f'document.currentScript.packed = "{_packed(to_json(answer))}";\n'.encode()


def packed_script(script: str) -> bytes:
    """A file that runs this script, on a page that has the `loader`."""
    return f'trustpool("{_LOADER}").run("{_packed(script.encode())}");\n'.encode()


def loader(files_of_steps: Sequence[Sequence[str]]) -> str:
    """Markup for the head, ahead of the styles, which would hold up its requests."""
    preload = f'trustpool("{_LOADER}").preload({json.dumps(files_of_steps)});'
    return f"<script>{bundle.script([_LOADER])}\n{preload}</script>"


def _packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, mtime=0)).decode()
