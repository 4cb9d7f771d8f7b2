"""Lines that a browser wrote in the format's first version, and ways to make more."""

import io
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from simcore.marking.line import checksum

V1 = Path(__file__).parent / "fixtures" / "v1"
TEXT = (V1 / "lines.txt").read_text(encoding="utf-8")
LINES = TEXT.splitlines()


def line(name, predictions="1,2", entry="none", lesson="quiz", version="cabd07"):
    text = " / ".join(["Trustpool v1", name, lesson, version, predictions, entry])
    return f"{text} / {checksum(text)}"


def zipped(files, method=ZIP_DEFLATED):
    with ZipFile(packed := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
