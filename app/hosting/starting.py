"""How a server stops when it cannot start."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from simcore.errors import InputError


@contextmanager
def exit_on_bad_input() -> Iterator[None]:
    """A mistake in a setting or a rule file needs its message, and no traceback."""
    try:
        yield
    except InputError as error:
        sys.exit(str(error))
