"""Packs the parts of a scenario that would not be readable in an address."""

import base64
import json
import zlib
from typing import Any

from app.links.envelope import LinkError, cut_short
from simcore.scenario.files import parse_document

MAX_UNPACKED_BYTES = 4_000_000


def pack(data: dict[str, Any]) -> str:
    """JSON, deflated, in characters that need no escaping."""
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False)
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def unpack(packed: str) -> dict[str, Any]:
    """The data given to `pack`. zlib's checksum catches a damaged link."""
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_UNPACKED_BYTES)
    except (ValueError, zlib.error):
        raise cut_short() from None
    if not inflater.eof and len(content) == MAX_UNPACKED_BYTES:
        message = f"The link unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes."
        raise LinkError("This link is too large", message)
    if not inflater.eof or not content.startswith(b"{"):
        raise cut_short()
    return dict(parse_document(content, "the link"))
