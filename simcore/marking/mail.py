"""Tells a mail or a mailbox from other text, and takes it apart."""

import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from contextlib import suppress
from email.errors import MessageError
from email.header import decode_header, make_header
from email.message import Message

_LONGEST_HEADERS = 100_000  # bytes
# How a mail's source begins, and how a mailbox sets its mails apart.
_MAIL = re.compile(
    rb"(?:From .*\n)?(?:(?:[!-9;-~]+:|[ \t]).*\n){0,500}?MIME-Version:", re.IGNORECASE
)
_NEXT_MAIL = re.compile(rb"^From \S++ .{0,40}\d\d:\d\d.{0,40}\n(?=[!-9;-~]+:)", re.MULTILINE)


def is_mail(name: str, content: bytes) -> bool:
    """By the file's ending, or else by how it begins."""
    if name.lower().endswith((".eml", ".mbox", ".mht", ".mhtml")):
        return True
    head = _as_sent(content[:_LONGEST_HEADERS])
    return bool(_MAIL.match(head) or _NEXT_MAIL.match(head))


def mails_in(content: bytes) -> list[bytes]:
    """The source of each mail in a mailbox, or of the only one."""
    return list(filter(bytes.strip, _NEXT_MAIL.split(_as_sent(content)))) or [content]


def subject_of(mail: Message) -> str:
    """One that cannot be decoded must not cost the mail its body."""
    subject = mail.get("Subject", "")
    with suppress(ValueError, LookupError, MessageError):
        pieces = decode_header(subject)
        named = [(text, "utf-8" if code == "unknown-8bit" else code) for text, code in pieces]
        subject = str(make_header(named))
    return str(subject)


def body_of(part: Message) -> bytes:
    """Empty for a part that only holds other parts."""
    payload = part.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else b""


def _as_sent(source: bytes) -> bytes:
    """A mail's source, without what an editor adds when it saves one."""
    if source.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        source = source.decode("utf-16", "replace").encode()
    return source.removeprefix(BOM_UTF8).lstrip()
