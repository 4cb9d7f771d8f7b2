"""Cells with several labels: ticked boxes, an order that matters, or a choice of right answers."""

from simcore.logs.label_options import EXACT
from simcore.logs.labels import plain_label
from simcore.logs.meanings.cells import SIGNS
from simcore.logs.meanings.choices import settle_choices
from simcore.logs.meanings.marking import Marking
from simcore.logs.meanings.order import settle_order
from simcore.logs.meanings.split_labels import Cells

_MARKS = (*SIGNS, "[", "(", "{")


def settle_several(marking: Marking, several: str | None, consensus: bool) -> None:
    """Read such cells as `several` says or, if it is `None`, as the answers show."""
    text = "\0".join(marking.labels)
    has_marks = any(mark in text for mark in _MARKS)
    if several != EXACT and (has_marks or " " in text or "/" in text):
        cells = Cells(marking, spaces=several == "ticked" and not has_marks)
        if several == "ticked":
            cells.merge(lambda cell: cell.boxes)
        else:
            settle_choices(cells, sure=several == "either")
            settle_order(cells, consensus, sure=several == "either")
    if "\n" in text or "," in text:
        plain = enumerate(map(plain_label, marking.labels))
        marking.rename({code: new for code, new in plain if new != marking.labels[code]})
