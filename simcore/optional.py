"""Libraries that only some users need, imported when they do."""

from typing import Any

from simcore.errors import InputError


def pandas() -> Any:
    """The pandas module, or an error that says how to get it."""
    try:
        import pandas
    except ImportError:
        raise InputError("a DataFrame needs pandas: pip install pandas") from None
    return pandas
