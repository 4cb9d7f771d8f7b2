"""The one place where we use something private of Dash's. `tests/site/test_react.py` guards it."""

import logging
import re

import dash

_NEEDED = 19
_log = logging.getLogger(__name__)


def use_react_19() -> None:
    """Mantine needs React 19, and Dash serves 18 unless it is told otherwise.

    The public way, the REACT_VERSION variable, is read only as Dash is first imported, and must
    name a version exactly. So we choose the latest 19 that this Dash offers, or the next after it.
    """
    try:
        from dash import _dash_renderer

        offered = [one for one in _dash_renderer._available_react_versions if _order(one)]
        _dash_renderer._set_react_version(max(offered, key=_order))
    except Exception as error:
        _log.warning(
            "Dash %s did not let us choose React %d (%r), so it serves its own choice. If the "
            "settings do not open, install the Dash that requirements.txt names.",
            dash.__version__,
            _NEEDED,
            error,
        )


def _order(version: str) -> tuple[int, ...]:
    """Larger for a version that suits us better, and empty for one that is too old."""
    major, *rest = map(int, re.findall(r"\d+", version))
    return (-major, *rest) if major >= _NEEDED else ()
