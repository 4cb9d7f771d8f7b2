"""The text in whatever a course site exports: plain files, documents, mail, and zips of those."""

import email
import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import PurePosixPath
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from simcore.errors import InputError
from simcore.logs.source import Limits, Source
from simcore.logs.workbook import read_workbook
from simcore.marking.mail import body_of, is_mail, mails_in, subject_of
from simcore.text import read_text

MAX_FILE_BYTES = 200_000_000  # as it is, and unpacked
MAX_MEMBERS = 20_000
_DEEPEST = 3  # a document in a student's zip in the course site's zip
_LEAST_FOR_A_FILE = 1_000  # bytes, so that a heap of empty ones is limited too
_LEAST_FOR_A_WORKBOOK = 300_000  # each is read by a process of its own
_OFFICE_TEXT = re.compile(
    r"content\.xml|word/(document|comments|footnotes|header|footer)\d*\.xml|ppt/slides/\w+\.xml"
)
_UNSEEN = re.compile(r"\n|<w:(?:delText|instrText)\b[^<>]*+>[^<]*+")
_PARAGRAPH_END = re.compile(r"</(?:w:p|a:p|text:p|text:h)>")
_SYSTEMS_OWN = re.compile(
    r"__MACOSX|\.DS_Store|\._.*|~\$.*|\.~lock.*|Thumbs\.db|desktop\.ini|\.git"
)


class Passage(NamedTuple):
    """Some of a file's text. `unit` is what its lines are called, such as `paragraph`."""

    text: str
    unit: str = "line"
    encoding: str = "utf-8"


class Document(NamedTuple):
    """One file's text, or the `problem` that kept it from being read."""

    name: str
    passages: tuple[Passage, ...] = ()
    problem: str = ""


class _TooLargeError(Exception):
    pass


def is_systems_own(path: str) -> bool:
    """Whether it is a file that a system or an editor leaves lying about."""
    return any(map(_SYSTEMS_OWN.fullmatch, PurePosixPath(path).parts))


def documents_in(name: str, content: bytes, most_bytes: int = MAX_FILE_BYTES) -> Iterator[Document]:
    """The file itself, or each one that it holds. All that is unpacked shares `most_bytes`."""
    try:
        yield from _Unpacker(most_bytes).open(name, content, 0)
    except _TooLargeError:
        limit = f"{most_bytes / 1e6:g} MB or {MAX_MEMBERS:,} files"
        problem = f"{name} unpacks to over {limit}, so the rest of it was not read."
        yield Document(name, problem=problem)


class _Unpacker:
    def __init__(self, most_bytes: int) -> None:
        self._bytes_left, self._members_left = most_bytes, MAX_MEMBERS

    def open(self, name: str, content: bytes, depth: int) -> Iterator[Document]:
        is_archive = content.startswith((b"PK\x03\x04", b"PK\x05\x06"))
        try:
            if not (is_archive or is_mail(name, content)):
                yield Document(name, (_text(name, content),))
            elif depth >= _DEEPEST:
                raise InputError(f"{name} is packed inside too many other files; unpack it.")
            else:
                yield from (self._archive if is_archive else self._mails)(name, content, depth)
        except InputError as error:
            yield Document(name, problem=str(error))

    def _spend(self, size: int) -> None:
        self._bytes_left -= size
        if self._bytes_left < 0 or self._members_left < 0:
            raise _TooLargeError

    def _archive(self, name: str, content: bytes, depth: int) -> Iterator[Document]:
        try:
            archive = ZipFile(BytesIO(content))
        except Exception:  # zipfile meets damage with many kinds of error
            raise InputError(f"{name} is a damaged archive or document.") from None
        members = {one.filename: one for one in archive.infolist()}
        self._members_left -= len(members)
        self._spend(0)
        if "xl/workbook.xml" in members:
            self._spend(max(_LEAST_FOR_A_WORKBOOK, sum(one.file_size for one in members.values())))
            yield Document(name, tuple(self._sheets(name, content)))
        elif members.keys() & {"[Content_Types].xml", "mimetype"}:
            parts = (one for path, one in members.items() if _OFFICE_TEXT.fullmatch(path))
            texts = (_text(name, self._read(archive, one, name)).text for one in parts)
            yield Document(name, tuple(map(_paragraphs, texts)))
        else:
            yield from self._members(name, archive, depth)

    def _members(self, name: str, archive: ZipFile, depth: int) -> Iterator[Document]:
        members = [
            one
            for one in archive.infolist()
            if not (one.filename.endswith("/") or is_systems_own(one.filename))
        ]
        if not members:
            yield Document(name)
        for member in sorted(members, key=lambda one: one.filename):
            inner = f"{name}/{member.filename}"
            try:
                yield from self.open(inner, self._read(archive, member, inner), depth + 1)
            except InputError as error:
                yield Document(inner, problem=str(error))

    def _read(self, archive: ZipFile, member: ZipInfo, name: str) -> bytes:
        if member.flag_bits & 1:
            raise InputError(f"{name} has a password; unpack it first.")
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # others unpack without limit
            raise InputError(f"{name} is packed in an unusual way; unpack it first.")
        self._spend(max(member.file_size, _LEAST_FOR_A_FILE))
        try:
            with archive.open(member) as file:
                return file.read(member.file_size + 1)  # whatever size it really unpacks to
        except Exception:
            raise InputError(f"{name} is damaged.") from None

    def _sheets(self, name: str, content: bytes) -> Iterator[Passage]:
        for sheet in read_workbook(Source(name, content), Limits(advice="Save it as CSV.")):
            rows = []
            for row in sheet.rows():
                self._spend(sum(map(len, row)) + len(row))
                # Commas, since a spreadsheet that opens a list of lines cuts them at those.
                rows.append(",".join(row).replace("\n", " "))
            yield Passage("\n".join(rows), f"sheet {sheet.title}, row")

    def _mails(self, name: str, content: bytes, depth: int) -> Iterator[Document]:
        mails = mails_in(content)
        self._members_left -= len(mails)
        for number, mail in enumerate(mails, 1):
            yield from self._mail(f"{name}, mail {number}" if mails[1:] else name, mail, depth)

    def _mail(self, name: str, content: bytes, depth: int) -> Iterator[Document]:
        try:
            mail = email.message_from_bytes(content)
            parts = [one for one in mail.walk() if body_of(one)]
            attached = {one: filename for one in parts if (filename := one.get_filename())}
        except (RecursionError, ValueError):
            raise InputError(f"{name} is a damaged mail.") from None
        self._spend(_LEAST_FOR_A_FILE * len(parts))
        said = [
            one for one in parts if one not in attached and one.get_content_maintype() == "text"
        ]
        # The last line found counts, and only plain text shows which lines a reply has quoted.
        said.sort(key=lambda one: one.get_content_subtype() == "plain")
        subject = Passage(subject_of(mail), "subject, line")
        passages = [subject, *(_text(name, body_of(one)) for one in said)]
        has_more = (mail.epilogue or "").strip() or any(one.defects for one in said)
        problem = f"{name} goes on after its mail ends, or is damaged, so a line may be missed."
        yield Document(name, tuple(passages), problem if has_more else "")
        for part, filename in attached.items():
            yield from self.open(f"{name}/{filename}", body_of(part), depth + 1)


def _text(name: str, content: bytes) -> Passage:
    """A guess at the code page will do, since each line's checksum tells whether it was right."""
    try:
        reading = read_text(content, name)
    except InputError:  # A mix of encodings can be read as this one. What is no text fails again.
        reading = read_text(content, name, "latin-1")
    return Passage(reading.text, encoding=reading.encoding)


def _paragraphs(xml: str) -> Passage:
    seen = _UNSEEN.sub("", xml).replace("<w:noBreakHyphen/>", "-")
    return Passage(_PARAGRAPH_END.sub("\n", seen), "paragraph")
