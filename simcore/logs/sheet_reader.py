"""A program that turns a workbook into rows of text. `workbook.py` runs it as its own process.

Calamine is many times quicker than a reader in Python, but lays a sheet out whole: one far-off
cell can ask for gigabytes, and a failed allocation ends the process.
"""

import json
import marshal
import sys
from contextlib import suppress
from io import BytesIO
from itertools import islice

TOO_SPARSE = 3  # as an exit status
_BLOCK_ROWS = 1_000
_SPARE_BYTES = 300_000_000
_SPARE_SECONDS = 5
_SPARE_CELLS = 3 * 1_048_576


def _text(value: object) -> str:
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return f"{value:.0f}" if whole else str(value)


def _cap_resources(size: int) -> None:
    if sys.platform != "win32":
        import resource

        caps = {
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_AS: _SPARE_BYTES + 4 * size,
            resource.RLIMIT_CPU: _SPARE_SECONDS + size // 2_000_000,
        }
        for limit, value in caps.items():
            with suppress(ValueError, OSError):  # it is lower already, or cannot be set here
                resource.setrlimit(limit, (value, value))


def main() -> None:
    """Read a workbook, and write each sheet's title followed by its blocks of rows.

    The argument holds the unpacked size, and the title of a sheet to read even if hidden.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    size, asked_for = json.loads(sys.argv[1])
    _cap_resources(size)
    book, cells_left = CalamineWorkbook.from_filelike(BytesIO(sys.stdin.buffer.read())), size
    for about in book.sheets_metadata:
        shown = about.visible == SheetVisibleEnum.Visible or about.name == asked_for
        if about.typ != SheetTypeEnum.WorkSheet or not shown:
            continue
        sheet = book.get_sheet_by_name(about.name)
        marshal.dump(about.name, sys.stdout.buffer)
        if sheet.start and sheet.end:
            cells_left -= (sheet.end[0] + 1) * (sheet.end[1] + 2)
            if cells_left < -_SPARE_CELLS:
                sys.exit(TOO_SPARSE)
            # Calamine keeps the blank rows above a table, but not the columns to its left.
            margin, rows = [""] * sheet.start[1], sheet.iter_rows()
            while block := [
                margin + [cell if type(cell) is str else _text(cell) for cell in row]
                for row in islice(rows, _BLOCK_ROWS)
            ]:
                marshal.dump(marshal.dumps(block), sys.stdout.buffer)  # kept packed until read


if __name__ == "__main__":
    main()
