"""Rows that hold no data: a total at the foot, and the header again where files were joined."""

from collections.abc import Mapping

import numpy as np

from simcore.logs.column import Column
from simcore.logs.entries import Rows
from simcore.logs.names import name_key
from simcore.logs.table import Table

_TOTALS = ("total", "totals", "grandtotal", "sum")


def furniture_in(table: Table, raw: Mapping[int, Column], blank: Rows | None = None) -> Rows:
    """Which rows these are, going by some of a table's columns."""
    if blank is None:
        blank = np.ones(len(raw[min(raw)].codes), bool)
        for column in raw.values():
            blank &= column.rows_with("")
    return _headers(table, raw) | _totals(raw[min(raw)], blank)


def _totals(column: Column, blank: Rows) -> Rows:
    rows, last = np.zeros_like(blank), len(blank) - 1 - int(blank[::-1].argmin())
    values, codes = column
    once = np.count_nonzero(codes == codes[last]) == 1
    rows[last] = once and name_key(values[int(codes[last])]) in _TOTALS
    return rows


def _headers(table: Table, raw: Mapping[int, Column]) -> Rows:
    rows = np.full(len(raw[min(raw)].codes), table.header is not None and not table.objects)
    for place in sorted(raw, key=lambda place: len(raw[place].values)):
        if table.header and rows.any():
            key, (values, codes) = name_key(table.header[place]), raw[place]
            alike = [code for code in np.unique(codes[rows]) if name_key(values[code]) == key]
            rows &= np.isin(codes, alike)
    return rows
