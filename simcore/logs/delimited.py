"""Rows from CSV and TSV text, whatever its separator and encoding."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from io import StringIO
from itertools import chain, islice

from simcore.errors import InputError
from simcore.logs.source import MAX_COLUMNS, Sheet, Source
from simcore.text import read_text

_SEPARATORS = "\t;,|"  # On a tie the comma loses: it may be a decimal one.
_BLOCK = 1 << 20
_SAMPLE_ROWS = 200
_LONGEST_LINE = 1_000 * MAX_COLUMNS


def read_delimited(source: Source) -> Sheet:
    """The one sheet of a text file."""
    text, encoding, doubt = read_text(source.content, source.name, source.encoding)
    notes = []
    if doubt:
        notes.append(f"{doubt} Ids may be misspelt; giving the encoding mends that.")
    elif not (source.encoding or encoding.startswith("utf")):
        notes.append(f"{source.name} is not UTF-8; it was read as {encoding}.")
    if re.match(r'\s*+(\[\s*+)?\{\s*+"|\s*+<[?!a-zA-Z][^,;\t\n]*+(\n|\Z)', text):
        raise InputError(f"{source.name} holds JSON, XML or HTML; give a CSV, TSV or xlsx table.")

    if hint := re.match(r'"?sep=([^"\n\w])"? *\n', text):
        separator, text = hint[1], text[hint.end() - 1 :]
    else:
        separator = _find_separator(text[:_BLOCK])
    if separator == " ":
        text = text.replace("\t", " ")
    elif '" ' in text:  # The reader allows no space after a closing quote.
        text = re.sub(f'" ++(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    rows = partial(_rows, text, source.name, separator)
    if separator == "\t" and '"' in text:
        try:
            deque(rows(), maxlen=0)
        except InputError:  # Most programs write TSV with no quoting, so a quote is just text.
            rows = partial(rows, quoted=False)
    return Sheet("", rows, separator == ";", tuple(notes), doubt)


def _find_separator(sample: str) -> str:
    """The one that splits the most rows into the same number of cells."""

    def evenness(separator: str) -> tuple[int, bool]:
        reader = csv.reader(StringIO(sample), delimiter=separator, skipinitialspace=True)
        widths: Counter[int] = Counter()
        with suppress(csv.Error):  # Reading the rows says what is wrong.
            widths.update(len(row) for row in islice(filter(None, reader), _SAMPLE_ROWS))
        return max(((n, width > 2) for width, n in widths.items() if width > 1), default=(0, False))

    best = max(_SEPARATORS, key=evenness)
    return " " if evenness(best)[0] * 4 < evenness(" ")[0] else best


def _rows(text: str, name: str, separator: str, quoted: bool = True) -> Iterator[list[str]]:
    reader = csv.reader(
        chain.from_iterable(_blocks(text, name)),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    last_good = 0
    try:
        for row in reader:
            yield row
            last_good = reader.line_num
    except csv.Error as error:
        cause = "has a quote that is not closed, or text after a closing quote"
        if "limit" in str(error):
            cause = f"has a cell of over {csv.field_size_limit():,} characters, or an open quote"
        raise InputError(f"{name}, line {last_good + 1}, {cause}.") from None


def _blocks(text: str, name: str) -> Iterator[StringIO]:
    """Whole lines, a block at a time: one StringIO would take four bytes a character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        if end - start > _BLOCK + _LONGEST_LINE:
            line = text.count("\n", 0, end - 1) + 1
            raise InputError(f"{name}, line {line}, is over {_LONGEST_LINE:,} characters long.")
        yield StringIO(text[start:end])
        start = end
