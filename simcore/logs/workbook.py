"""Rows from an xlsx workbook, which is checked for what it unpacks to before it is opened."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from simcore.errors import InputError
from simcore.logs.source import Limits, Sheet, Source

MAX_PARTS = 500
MAX_PACKING = 100  # Real sheets unpack to about ten times their size.
_SMALL_PART = 2_000_000
_PROLOG = 4096
_XLSX_ROWS = 1_048_576
_SPARE_CELLS = 3 * _XLSX_ROWS
_HELD_WHOLE = ("styles.xml", "workbook.xml", ".rels", "].xml")  # at many times their size


@dataclass
class _Budget:
    cells: int  # left to read, over all sheets


def is_workbook(source: Source) -> bool:
    """Told by the content, since an extension may be wrong."""
    return source.content.startswith(b"PK\x03\x04")


def read_workbook(source: Source, limits: Limits) -> list[Sheet]:
    """The visible sheets, and a hidden one if it was asked for."""
    from openpyxl import load_workbook  # slow to import, and most logs are text

    with _readable(source.name), warnings.catch_warnings():
        # A cell far down or to the right takes a few bytes, but stands for all those before it.
        budget = _Budget(_SPARE_CELLS + _check_archive(source, limits))
        warnings.simplefilter("ignore")  # about styles and extensions, which are not needed
        book = load_workbook(
            BytesIO(source.content), read_only=True, data_only=True, keep_links=False
        )
        return [
            Sheet(sheet.title, partial(_rows, sheet, source.name, budget))
            for sheet in book.worksheets
            if sheet.sheet_state == "visible" or sheet.title == source.sheet
        ]


def _check_archive(source: Source, limits: Limits) -> int:
    """Its unpacked size. `zipfile` never gives more than a part declares, so that is true."""
    name = source.name
    with ZipFile(BytesIO(source.content)) as archive:
        parts = archive.infolist()
        if not any(part.filename.startswith("xl/") for part in parts):
            raise InputError(f"{name} is an archive, but not xlsx; save it as xlsx or CSV.")
        if len(parts) > MAX_PARTS:
            raise InputError(f"{name} has over {MAX_PARTS} parts; save the log's sheet alone.")
        size = sum(part.file_size for part in parts)
        most = min(limits.unpacked_bytes, max(_SMALL_PART, MAX_PACKING * len(source.content)))
        if size > most:
            raise InputError(
                f"{name} unpacks to {size / 1e6:,.0f} MB, over the limit of {most / 1e6:,.0f} MB. "
                + (limits.advice or "Save it as CSV.")
            )
        for part in parts:
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise InputError(f"{name} is packed in a way that no spreadsheet uses.")
            if part.filename.endswith(_HELD_WHOLE) and part.file_size > 5 * _SMALL_PART:
                raise InputError(f"{name} has too much formatting; save it as CSV.")
            with archive.open(part) as file:
                prolog = file.read(_PROLOG).replace(b"\0", b"")
            if b"<!DOCTYPE" in prolog or b"<!--" in prolog[:200]:
                raise InputError(f"{name} may declare XML entities, which no spreadsheet does.")
    return size


def _rows(sheet: Any, name: str, budget: _Budget) -> Iterator[list[str]]:
    with _readable(name):
        sheet.reset_dimensions()  # Some programs declare a wrong size.
        for number, row in enumerate(sheet.iter_rows(values_only=True)):
            budget.cells -= len(row) + 1
            if budget.cells < 0 or number == _XLSX_ROWS:
                raise InputError(
                    f"{name} has cells far outside its table; delete them, or save it as CSV."
                )
            yield ["" if value is None else str(value) for value in row]


@contextmanager
def _readable(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged file fails in zipfile, XML or openpyxl, with any kind of error.
        raise InputError(f"{name} is not a readable xlsx workbook; it may be damaged.") from None
