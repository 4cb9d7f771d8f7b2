"""Which column is the worker, task, answer and truth, going by the user's word or the header."""

from collections.abc import Sequence

from simcore.errors import InputError, quote
from simcore.logs.names import columns_by_role, name_key, role_of
from simcore.logs.spelling import clean_label
from simcore.logs.table import Table

Places = dict[str, int]

_SKIP = ("", "-", "_", "skip", "ignore", "unused", "other")
_MARKS = ({"0", "1"}, {"true", "false"}, {"yes", "no"}, {"y", "n"})


class UnclearColumnsError(InputError):
    """The file is readable, but the user has to say which column is which."""

    cause = ""


def unclear(table: Table, roles: Sequence[str], cause: str) -> UnclearColumnsError:
    """The error that asks for the columns, and shows what there is to choose from."""
    cells = table.header or (table.head[0] if table.head else [])
    listed = ", ".join(f"{n} {quote(cell)}" for n, cell in enumerate(cells[:40], 1))
    error = UnclearColumnsError(
        f"{table.name} {cause}. Say which columns hold the {', '.join(roles)}, in that order, by "
        f"name or number. {'It has' if table.header else 'Its first row is'}: {listed}.",
        "columns" if "worker" in roles else "truth-columns",
    )
    error.cause = f"{table.name} {cause}"
    return error


def named_places(table: Table, roles: Sequence[str], given: Sequence[str]) -> Places | None:
    """Each role's column, or None if only the content can tell. A log may lack the truth."""
    needed = [role for role in roles if role != "truth" or "worker" not in roles]
    if table.width < len(needed):
        raise InputError(
            f"{table.name} has {table.width} column{'s' * (table.width > 1)}, but needs "
            f"{', '.join(needed)}, separated by commas, semicolons or tabs."
        )
    entries = [entry.strip() for entry in given]
    if not (entries or table.header):
        return None
    if entries and not all(entry.partition("=")[0].strip().lower() in roles for entry in entries):
        places = _listed(table, roles, entries)
    elif all("=" in entry for entry in entries):
        pairs = (entry.partition("=") for entry in entries)
        chosen = {role.strip().lower(): _place(table, roles, name) for role, _, name in pairs}
        places = _from_header(table, roles, chosen)
    else:
        places = _listed(table, roles, entries)
    for role in needed:
        if role not in places:
            raise unclear(table, roles, f"has no column that is named as the {role}")
    for role, place in places.items():
        if (other := next(r for r in places if places[r] == place)) != role:
            cause = f"cannot have {table.describe(place)} as both the {other} and the {role}"
            raise unclear(table, roles, cause)
    return places


def _from_header(table: Table, roles: Sequence[str], chosen: Places) -> Places:
    places = dict(chosen)
    suggested = columns_by_role(table.header or [], roles)
    for role in (role for role in roles if role not in chosen):
        found = [place for place in suggested[role] if place not in chosen.values()]
        if len(found) > 1:
            both = " or ".join(map(table.describe, found[:5]))
            raise unclear(table, roles, f"is ambiguous: the {role} could be {both}")
        if found and role == "truth" and "worker" in roles and _may_be_marks(table, found[0]):
            cause = f"is ambiguous: {table.describe(found[0])} may mark answers right or wrong"
            raise unclear(table, roles, cause)
        if found:
            places[role] = found[0]
    used = [place for place in range(table.width) if any(row[place] for row in table.head)]
    if len(roles) == len(used) == 2 and len(places) == 1:  # The other column is the other role.
        places[min(set(roles) - set(places))] = min(set(used) - set(places.values()))
    return places


def _may_be_marks(table: Table, place: int) -> bool:
    values = {clean_label(row[place]) for row in table.head} - {""}
    named = name_key((table.header or [])[place]) == "correct"
    return named and any(values <= marks for marks in _MARKS)


def _listed(table: Table, roles: Sequence[str], entries: list[str]) -> Places:
    """Columns in the roles' order or, where the words are the roles' own, in the file's."""
    words = {
        role_of(entry): (place, entry)
        for place, entry in enumerate(entries)
        if entry.lower() not in _SKIP
    }
    unique = len(words) == sum(entry.lower() not in _SKIP for entry in entries)
    own_words = unique and set(roles) - {"truth"} <= set(words) <= set(roles)
    if own_words and len(words) >= 2:
        suggested = columns_by_role(table.header or [], roles)
        places = {}
        for role in (role for role in roles if role in words):
            position, word = words[role]
            found = _matches(table, word) or suggested[role] or [position]
            if not _matches(table, word) and table.header and word.lower() != role:
                found = []  # a name that was meant exactly
            exact = len(found) == 1 and found[0] < table.width
            places[role] = found[0] if exact else _place(table, roles, word)
        return places
    if len(entries) > len(roles):
        raise unclear(table, roles, f"was given {len(entries)} columns, which is too many")
    pairs = zip(roles, entries, strict=False)
    return {role: _place(table, roles, entry) for role, entry in pairs if entry not in ("", "-")}


def _place(table: Table, roles: Sequence[str], entry: str) -> int:
    text = entry.strip()
    if text.isascii() and text.isdecimal() and len(text) < 9 and 1 <= int(text) <= table.width:
        return int(text) - 1
    found = _matches(table, text)
    if len(found) != 1:
        cause = "has several columns named" if found else "has no column"
        raise unclear(table, roles, f"{cause} {quote(text)}")
    return found[0]


def _matches(table: Table, name: str) -> list[int]:
    header, key = list(enumerate(table.header or [])), name_key(name)
    exact = [place for place, cell in header if cell == name]
    return exact or [place for place, cell in header if key and name_key(cell) == key]
