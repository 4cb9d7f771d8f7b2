"""JSON in which long arrays travel as bytes."""

import base64
import json
from typing import Any

import numpy as np

from simcore.engine.state import Array


def typed(values: Array, kind: str) -> dict[str, str]:
    """An array for `player/decode.js`, as one of NumPy's little-endian types, such as `f4`."""
    content = np.ascontiguousarray(values, dtype=f"<{kind}").tobytes()
    return {"dtype": kind, "bytes": base64.b64encode(content).decode()}


def to_json(payload: Any) -> bytes:
    """Compact, and valid: a browser cannot parse NaN."""
    return json.dumps(payload, separators=(",", ":"), allow_nan=False).encode()
