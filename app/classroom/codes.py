"""Classes' codes, and the limit on guessing them."""

import re
import secrets
import threading
import unicodedata

from cachetools import TTLCache
from flask import request

from app.classroom.refusals import WrongCodeError
from app.hosting.limits import CODES_A_MINUTE, count_request

# With no vowels a code spells no word, and none of these is easily read as another or as a digit.
LETTERS = "BCDGHJLMPQRSTVWZ"
LENGTH = 6
_LONGEST_TYPED = 40

_tried: TTLCache[tuple[str | None, str], bool] = TTLCache(20_000, ttl=3_600)
_lock = threading.Lock()


def new_code() -> str:
    """One at random, which may be taken."""
    return "".join(secrets.choice(LETTERS) for _ in range(LENGTH))


def read_code(typed: str) -> str:
    """The code as it is stored. Letter case, spaces and dashes do not matter."""
    plain = unicodedata.normalize("NFKC", typed[:_LONGEST_TYPED])
    return re.sub(r"[\s.\u2010-\u2015-]", "", plain).upper()


def check_form(code: str) -> None:
    """Refuse what no class could have, without asking the database."""
    if len(code) != LENGTH or not set(code) <= set(LETTERS):
        raise WrongCodeError(code)


def count_try(code: str) -> None:
    """Count a code that this address has not tried lately. May raise `BusyError`.

    Right ones count too, or a refusal would show a guesser which ones are wrong. A class counts
    once in all, and a guesser in the hall cannot shut the others out of it.
    """
    attempt = request.remote_addr, code
    with _lock:
        is_new = attempt not in _tried
    if is_new:
        count_request("tries at class codes", CODES_A_MINUTE)
    with _lock:
        _tried[attempt] = True
