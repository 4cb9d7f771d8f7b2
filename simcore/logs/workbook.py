"""Rows from an xlsx workbook, which is checked for what it unpacks to before it is opened."""

import json
import marshal
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from simcore.errors import InputError
from simcore.logs import sheet_reader
from simcore.logs.source import Limits, Sheet, Source

MAX_PARTS = 500
MAX_PACKING = 100  # Real sheets unpack to about ten times their size.
_SMALL_PART = 2_000_000
_PROLOG = 4096
_LONGEST_TITLE = 255
_OUT_OF_ROOM = re.compile(b"Cell limit exceeded|memory allocation of")  # calamine, and Rust


def is_workbook(source: Source) -> bool:
    """Told by the content, since an extension may be wrong."""
    return source.content.startswith(b"PK\x03\x04")


def read_workbook(source: Source, limits: Limits) -> list[Sheet]:
    """The visible sheets, and a hidden one if it was asked for."""
    damaged = InputError(f"{source.name} is not a readable xlsx workbook; it may be damaged.")
    try:
        size = _check_archive(source, limits)
    except InputError:
        raise
    except Exception:  # zipfile meets damage with many kinds of error
        raise damaged from None
    title = (source.sheet or "")[:_LONGEST_TITLE]
    reader = subprocess.run(
        [sys.executable, "-P", sheet_reader.__file__, json.dumps([size, title])],
        input=source.content,
        capture_output=True,
        check=False,
    )
    if reader.returncode == sheet_reader.TOO_SPARSE or _OUT_OF_ROOM.search(reader.stderr):
        raise InputError(
            f"{source.name} has cells far outside its table; delete them, or save it as CSV."
        )
    if reader.returncode:
        raise damaged
    return list(_sheets(reader.stdout))


def _check_archive(source: Source, limits: Limits) -> int:
    """The unpacked size that it declares, by which the reader's memory and time are capped."""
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
            with archive.open(part) as file:
                prolog = file.read(_PROLOG).replace(b"\0", b"")
            if b"<!DOCTYPE" in prolog or b"<!--" in prolog[:200]:
                raise InputError(f"{name} may declare XML entities, which no spreadsheet does.")
    return size


def _sheets(written: bytes) -> Iterator[Sheet]:
    stream = BytesIO(written)
    blocks: list[bytes] = []
    while stream.tell() < len(written):
        piece = marshal.load(stream)
        if isinstance(piece, str):
            blocks = []
            yield Sheet(piece, partial(_rows, blocks))
        else:
            blocks.append(piece)


def _rows(blocks: list[bytes]) -> Iterator[list[str]]:
    for block in blocks:
        yield from marshal.loads(block)
