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


def matplotlib() -> Any:
    """The matplotlib module, or an error that says how to get it."""
    try:
        import matplotlib
    except ImportError:
        raise InputError(
            "a figure for print needs Matplotlib, which is in Trustpool's extra “figures”. In "
            'Trustpool\'s folder, run: pip install ".[figures]"'
        ) from None
    return matplotlib
