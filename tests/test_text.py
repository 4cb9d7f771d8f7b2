"""Decoding files, reading them safely, and writing cells that no spreadsheet runs."""

import os

import pytest

from simcore.errors import InputError
from simcore.text import csv_cell, decode, read_bytes

TEXT = 'name = "Zoë’s café"\nrounds = 5\n'


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_usual_encodings_and_newlines_give_the_same_text(encoding, newline):
    assert decode(TEXT.replace("\n", newline).encode(encoding), "f") == TEXT


@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("José Müller – “été” £5", "cp1252"),
        ("Łódź żółć", "cp1250"),
        ("Dvořák", "cp1250"),
        ("Привет мир", "cp1251"),
        ("Рисе Тапебе", "cp1251"),
        ("Καλημέρα κόσμε", "cp1253"),
        ("İğne", "cp1254"),
        ("مرحبا بالعالم", "cp1256"),
        ("表示のテスト", "cp932"),
    ],
)
def test_a_code_page_is_told_by_its_words(words, page):
    assert decode(f'name = "{words}"'.encode(page), "f") == f'name = "{words}"'


def test_an_unclear_code_page_is_refused_unless_it_is_given():
    content = "a\n안녕하세요".encode("cp949")
    with pytest.raises(InputError, match=r"f, line 2, is not UTF-8.*gbk or cp949"):
        decode(content, "f")
    assert decode(content, "f", "CP949") == "a\n안녕하세요"


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (b"\x89PNG\r\n", None, "is a picture"),
        (b"{\\rtf1 x}", None, "is rich text"),
        (bytes(range(256)), None, "binary data"),
        (b"\0" * 100, None, "binary data"),
        ("ééé\n".encode() + b"\xe9", None, "line 2, is not UTF-8 like the rest"),
        ("a\nb".encode("utf-16")[:-1], None, "line 2, is not utf-16-le"),
        (b"a\n\xff", "utf-8", "line 2, is not utf-8"),
        (b"a", "zlib", "'zlib' is not known"),
        (b"a", "punycode", "'punycode' is not known"),
    ],
)
def test_what_is_not_text_is_named(content, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(content, "f", encoding)


def test_only_files_of_a_fit_size_are_read(tmp_path):
    (file := tmp_path / "f").write_bytes(b"12345")
    assert read_bytes(file, 5) == b"12345"
    for path, message in [
        (file, "over the limit"),
        (tmp_path, "is a folder"),
        (tmp_path / "none", "No such file"),
        (tmp_path / "a\0b", "not a file's name"),
    ]:
        with pytest.raises(InputError, match=message):
            read_bytes(path, 4)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs POSIX devices and pipes")
def test_a_device_is_refused_and_an_idle_pipe_does_not_hang(tmp_path):
    with pytest.raises(InputError, match="is a device"):
        read_bytes(type(tmp_path)(os.devnull), 4)
    os.mkfifo(tmp_path / "pipe")
    assert read_bytes(tmp_path / "pipe", 4) == b""


@pytest.mark.parametrize("text", ["=1+1", "+a", "-a", "@SUM(A1)", "\t1", "\r=1", " =1", "-1+2"])
def test_a_formula_is_made_text(text):
    assert csv_cell(text) == f"'{text}"


@pytest.mark.parametrize(("value", "cell"), [(-1.5, "-1.5"), ("-2e-3", "-2e-3"), (None, "")])
def test_a_number_stays_a_number(value, cell):
    assert csv_cell(value) == cell
