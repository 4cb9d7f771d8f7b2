"""Decoding files, reading them safely, and writing cells that no spreadsheet runs."""

# ruff: noqa: RUF001  The letters that look like Latin ones are meant.
import os

import pytest

from simcore.errors import InputError
from simcore.text import csv_cell, decode, read_bytes, read_text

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


def as_log(words, page, repeats=1):
    rows = [f"w{n},t{n},{word}\n" for n, word in enumerate(words.split(",") * repeats)]
    return "".join(rows).encode(page)


@pytest.mark.parametrize("repeats", [1, 400])
@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("katė,šuo,paukštis,žuvis,Jonas Žukauskas,Rūta", "cp1257"),
        ("teigiamas,neigiamas,nežinau,Eglė,Kęstutis", "cp1257"),
        ("kaķis,suns,jā,nē,Bērziņš", "cp1257"),
        ("jõgi,žürii,šokolaad,Tõnu", "cp1257"),
        ("แมว,สุนัข,ใช่,ไม่ใช่", "cp874"),
        ("แมว,หมา", "cp874"),
        ("บวก,ลบ,เป็นกลาง", "cp874"),
        ("tô\u0301t,xâ\u0301u,đúng,đươ\u0323c", "cp1258"),
        ("köttur,Þórður,Guðrún,já", "cp1252"),
        ("evet,hayır,kuş,Ayşe,doğru,yanlış", "cp1254"),
        ("żaba,koń,pies,źle,Michał", "cp1250"),
        ("kočka,kůň,Jiří,špatně", "cp1250"),
        ("első,második,fű,tűz", "cp1250"),
        ("pisică,câine,ştiu,ţară", "cp1250"),
        ("très bien,sûr,Noël,sí,niño,não,città,Größe,Søren,blå,¿Qué?,5 m²", "cp1252"),
        ("да,нет,кошка,собака", "cp1251"),
        ("ναι,όχι,γάτα,σκύλος", "cp1253"),
        ("כן,לא,חתול,כלב,נכון,שלום", "cp1255"),
        ("猫,犬,はい,いいえ", "cp932"),
        ("是,不是,正确,错误,不知道", "gbk"),
    ],
)
def test_a_logs_labels_and_names_show_its_code_page(words, page, repeats):
    content = as_log(words, page, repeats)
    assert read_text(content, "f", None) == (content.decode(page), page, "")


@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("katė", "cp1257"),
        ("jā,nē", "cp1257"),
        ("šuo", "cp1257"),
        ("Jānis", "cp1257"),
        ("čaj", "cp1250"),
        ("első", "cp1250"),
        ("dağ", "cp1254"),
        ("да", "cp1251"),
        ("ดี", "cp874"),
        ("แมว", "cp874"),
    ],
)
def test_a_word_or_two_is_read_right_or_its_page_is_among_those_named(words, page):
    content = as_log(words, page)
    text, _, doubt = read_text(content, "f", None)
    assert page in doubt if doubt else text == content.decode(page)


def test_a_doubt_shows_a_word_in_each_page_but_does_not_stop_a_scenario():
    assert "cp1257" in (doubt := read_text("katė".encode("cp1257"), "f", None).doubt)
    assert "'katė'" in doubt
    assert "'katë'" in doubt
    assert decode("këtu".encode("cp1252"), "f") == "këtu"


def test_the_whole_file_is_sampled():
    content = as_log("Müller", "cp1257", 20_000) + as_log("kaķis,jā,nē,Bērziņš", "cp1257", 2_000)
    assert read_text(content, "f", None).encoding == "cp1257"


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
