"""Marks the lines that students hand in at the end of a lesson."""

import os
from collections import deque
from pathlib import Path

from simcore.marking.finding import Findings
from simcore.marking.marks import Marks

__all__ = ["Marks", "mark"]


def mark(*paths: str | os.PathLike[str], text: str = "") -> Marks:
    """Find the lines in files, folders, zips or some `text`, mark them, and score their entries."""
    findings = Findings()
    for path in paths:
        findings.add_path(Path(path))
    if text:
        findings.add_text("the text", text)
    marks = Marks(findings)
    deque(marks.score(), maxlen=0)
    return marks
