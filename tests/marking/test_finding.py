"""A line is found whatever has been done to the text around it, and all else is named."""

import csv
import html
import io
import json
import struct
import textwrap
from email.message import EmailMessage
from zipfile import ZIP_BZIP2

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from simcore import InputError
from simcore.marking import Marks, finding, mark
from simcore.marking.finding import Findings
from simcore.marking.line import read_line
from tests.marking.lines import LINES, TEXT, line, zipped


def found(content, name="file", **limits):
    findings = Findings()
    findings.add_file(name, content.encode() if isinstance(content, str) else content, **limits)
    return findings


def told(texts):
    lines = map(read_line, texts)
    return [(one.student, one.lesson, one.version, one.predictions, one.entry) for one in lines]


def as_csv(delimiter):
    rows = [["a@b.org", f'She said "{one}", twice.\nThanks/bye'] for one in LINES]
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_workbook(rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def as_docx(lines):
    def runs(text):
        pieces = [html.escape(text[k : k + 7]) for k in range(0, len(text), 7)]
        struck = "</w:t></w:r><w:del><w:r><w:delText>oops</w:delText></w:r></w:del><w:r><w:t>"
        return struck.join(pieces).replace("-", "</w:t><w:noBreakHyphen/><w:t>")

    body = "".join(f"<w:p><w:r><w:t>{runs(one)}</w:t></w:r></w:p>" for one in lines)
    xml = f'<?xml version="1.0"?>\r\n<w:document><w:body>{body}</w:body></w:document>'
    return zipped({"[Content_Types].xml": "", "word/document.xml": xml, "word/media/a.png": "\0"})


def as_odt():
    body = "".join(f"<text:p>{one.replace(' ', '<text:s/>')}</text:p>" for one in LINES)
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": body})


def as_mail(encoding):
    mail = EmailMessage()
    mail.set_content("\n".join(LINES[:-1]), cte=encoding)
    mail.add_attachment(LINES[-1], filename="mine.txt")
    return mail.as_bytes()


def as_mailbox():
    """The first mail has its line in the subject."""
    mails = [EmailMessage() for _ in LINES]
    mails[0]["Subject"] = LINES[0]
    for mail, text in zip(mails, ["See above.", *LINES[1:]], strict=True):
        mail.set_content(text, cte="base64")
    return b"\n".join(b"From a@b.org Sat Jan  2 06:00:00 2027\n" + one.as_bytes() for one in mails)


def as_html():
    spaced = (html.escape(one).replace(" ", "&nbsp;").replace("/", "<wbr>&#x2F;") for one in LINES)
    page = "".join(f'<p dir="ltr"\n class=a><b>{one[:3]}</b>{one[3:]}<br></p>' for one in spaced)
    return page.encode("ascii", "xmlcharrefreplace").decode()


FORMS = {
    "prose": lambda: " ".join(f"Mine is <{one}>." for one in LINES),
    "run together": lambda: "".join(LINES),
    "a full stop": lambda: ".\n".join(LINES) + ".",
    "wrapped and quoted": lambda: "> > " + "\r\n> > ".join(textwrap.wrap(TEXT, 23)),
    "wrapped anywhere": lambda: "\n".join(TEXT[k : k + 5] for k in range(0, len(TEXT), 5)),
    "upper case": TEXT.upper,
    "lower case": TEXT.lower,
    "smart": lambda: TEXT.replace("'", "\u2019").replace("-", "\u2013").replace(" ", "\u00a0"),
    "invisible": lambda: TEXT.replace("/", "\u200b/\u200e").replace("oo", "o\u00ado"),
    "decomposed": lambda: TEXT.replace("é", "e\u0301"),
    "Markdown": lambda: "\n".join(f"- **{one}**" for one in LINES).replace("_", "\\_"),
    "CSV": lambda: as_csv(",").encode("utf-8-sig"),
    "semicolons in UTF-16": lambda: as_csv(";").encode("utf-16"),
    "misread as Latin": lambda: TEXT.replace(" /", "\u00a0/").encode().decode("latin-1"),
    "a stray byte": lambda: TEXT.encode() + b"caf\xe9",
    "HTML": as_html,
    "HTML escaped again": lambda: html.escape(as_html()),
    "JSON": lambda: json.dumps({"a": TEXT}).replace("/", "\\/"),
    "HTML in JSON": lambda: json.dumps([as_html()]).replace("<", "\\u003c"),
    "xlsx": lambda: as_workbook([[1, one] for one in LINES]),
    "xlsx, cut at commas": lambda: as_workbook([one.split(",") for one in LINES]),
    "docx": lambda: as_docx(LINES),
    "odt": as_odt,
    "printable.eml": lambda: as_mail("quoted-printable"),
    "base64.eml": lambda: as_mail("base64"),
    "a mail's source.txt": lambda: as_mail("quoted-printable"),
    "a mailbox": as_mailbox,
    "a mailbox with a BOM": lambda: f"\r\n{as_mailbox().decode()}".encode("utf-8-sig"),
    "a mailbox in UTF-16": lambda: as_mailbox().decode().encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_line_survives(form):
    findings = found(FORMS[form](), form)
    assert findings.notes == []
    assert told(one.text for one in findings.lines) == told(LINES)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Zoë", "cp1252"),
        ("Łukasz", "cp1250"),
        ("Ия", "cp1251"),
        ("李", "gbk"),
        ("Zoë", "mac-roman"),
    ],
)
def test_the_checksum_settles_the_code_page(name, page):
    [one] = found(line(name).encode(page)).lines
    assert read_line(one.text).name == name


@pytest.mark.parametrize("subject", ["=?no-such?q?a=FF?=", "=?utf-8?b?a?=", line("Zoë")])
def test_an_odd_subject_costs_a_mail_no_line(subject):
    findings = found(f"Subject: {subject}\n\n{LINES[0]}".encode(), "a.eml")
    assert findings.notes == []
    assert len(findings.lines) == 1 + subject.startswith("Trustpool")


def test_a_reply_outranks_the_line_that_it_quotes():
    new, old = line("Ada", "x,2"), line("Ada", "x,1")
    mail = EmailMessage()
    mail.set_content(f"Use this one: {new}\n\n> {old}")
    mail.add_alternative(f"<p>{new}</p><blockquote>{old}</blockquote>", subtype="html")
    assert found(mail.as_bytes()).lines[-1].text == new


@pytest.mark.parametrize("has_parts", [True, False])
def test_text_after_a_mails_source_is_not_lost_in_silence(has_parts):
    mail = EmailMessage()
    mail.set_content(LINES[0], cte="base64")
    source = as_mail("base64") if has_parts else mail.as_bytes()
    assert "a line may be missed" in found(source + line("Late").encode()).notes[-1]


def test_a_damaged_line_is_named_and_the_rest_are_read():
    damaged = {
        line("Bo").replace("1,2", "1,1"): "changed or cut short",
        line("Al").replace("Al", "Cy"): "changed or cut short",
        line("Di", entry="select=1.5").replace("1.5", "15"): "changed or cut short",
        line("Ed")[:-1]: "changed or cut short",
        line("Flo")[:30]: "it is cut short",
        line("Gus").replace("v1", "v2"): "a later Trustpool",
    }
    texts = [*damaged, line("Hal"), line("Ivy")[1:], line("Jo")]
    findings = found("\n".join(texts))
    assert [one.where for one in findings.lines] == ["file, line 7", "file, line 9"]
    whose = zip((1, 2, 3, 4, 5, 6, 8), ("Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Ivy"), strict=True)
    reasons = [*damaged.values(), "beginning is missing"]
    for note, (number, name), reason in zip(findings.notes, whose, reasons, strict=True):
        assert note.startswith(f"file, line {number}: ")
        assert reason in note
        assert note.endswith(f"from “{name}”.")


def test_a_course_sites_zip_is_read_and_what_cannot_be_is_named(tmp_path):
    submissions = {
        "Al_1_assignsubmission_onlinetext/onlinetext.html": f"<html>\n<p>{line('Al')}</p></html>",
        "Bo_2_assignsubmission_file/work.zip": zipped({"a.docx": as_docx(["Hi", line("Bo")])}),
        "Cy_3_assignsubmission_file/work.pdf": b"%PDF-1.7",
        "Di_4_assignsubmission_onlinetext/onlinetext.html": "<p>I forgot.</p>",
        "Ed_5/work.docx": as_docx([line("Ed")])[:100],
        "Flo_6/work.xlsx": as_workbook([[], ["", line("Flo")]]),
        "__MACOSX/._a": b"\0",
    }
    (tmp_path / "all.zip").write_bytes(zipped(submissions))
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    (tmp_path / "gone").symlink_to(tmp_path / "nowhere")
    marks = mark(tmp_path)
    assert {name: done["quiz"].where.split("/")[-1] for name, done in marks.work.items()} == {
        "Al": "onlinetext.html, line 2",
        "Bo": "a.docx, paragraph 2",
        "Flo": "work.xlsx, sheet Sheet, row 2",
    }
    named = ["work.pdf is a PDF", "No line was found in", "Ed_5/work.docx is a damaged", "gone"]
    assert all(words in note for words, note in zip(named, marks.notes, strict=True))


def understated(archive):
    """Its one member claims to hold ten bytes."""
    at = archive.index(b"PK\x01\x02") + 24
    return archive[:at] + struct.pack("<I", 10) + archive[at + 4 :]


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda big: zipped({"a.txt": big}), "unpacks to over 1 MB"),
        (lambda big: zipped({"a.zip": zipped({"b.docx": as_docx([big])})}), "unpacks to over"),
        (lambda big: zipped(dict.fromkeys("abcdefghijk", big[:100_000])), "unpacks to over"),
        (lambda big: understated(zipped({"a.txt": big})), "a.txt is damaged"),
        (lambda big: zipped({"a.txt": big}, ZIP_BZIP2), "an unusual way"),
        (lambda _: zipped({"a": zipped({"b": zipped({"c": zipped({"d": ""})})})}), "too many"),
    ],
)
def test_a_zip_is_not_unpacked_past_the_limit(make, expected):
    assert expected in found(make("a" * 1_000_001), most_bytes=1_000_000).notes[-1]


def test_too_many_lines_are_refused(monkeypatch):
    monkeypatch.setattr(finding, "MAX_LINES", len(LINES) - 1)
    with pytest.raises(InputError, match="over 7 lines"):
        found(TEXT)


@settings(max_examples=40, deadline=None)
@given(st.sampled_from(LINES), st.integers(0, 90), st.integers(0, 3), st.text(max_size=3))
def test_no_slip_changes_a_mark_unnoticed(text, at, removed, added):
    findings = Findings()
    findings.add_text("it", text[:at] + added + text[at + removed :])
    assert findings.lines or findings.notes
    for one in findings.lines:
        assert read_line(one.text).predictions == read_line(text).predictions
    assert all(note.isprintable() for note in Marks(findings).notes)
