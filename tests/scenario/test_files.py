"""Scenario files as people save and type them."""

import pytest

from simcore.errors import InputError
from simcore.scenario import Scenario

TOML = """name = "Zoë’s “best” run"
rounds = 1000

[master]
reputation = "boinc"
p_audit = 0.5

[[workers]]
type = "malicious"
count = 4

[[workers]]
type = "rational"
aspiration = -0.25
"""
CLEAN = Scenario.parse(TOML)
JSON = CLEAN.to_json()


@pytest.mark.parametrize("text", [TOML, JSON], ids=["toml", "json"])
@pytest.mark.parametrize("name", ["a.toml", "a.JSON", "a.toml.txt"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_neither_encoding_nor_extension_matters(tmp_path, text, name, encoding):
    (tmp_path / name).write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert Scenario.load(tmp_path / name) == CLEAN


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('"boinc"', "“boinc”"),
        ('"boinc"', "„boinc“"),
        ('"boinc"', "\u2018boinc\u2019"),
        ('"boinc"', '"boinc”'),
        ('"boinc"', "BOINC  # it's the strict one"),
        (" = ", "\u00a0=\u00a0"),
        ("count", "\u200bcount"),
        ("\n", "\r"),
        ("0.5", "0,5"),
        ("0.5", ".5"),
        ("1000", "1,000"),
        ("1000", "1 000"),
        ("-0.25", "−0.25"),
        ('[[workers]]\ntype = "r', '[[Workers]]\ntype = "r'),
        (TOML, f"```toml\n{TOML}```\n"),
    ],
)
def test_toml_as_typed(clean, typed):
    assert clean in TOML
    assert Scenario.parse(TOML.replace(clean, typed)) == CLEAN


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('"reputation": "boinc"', "“reputation”: “boinc”"),
        ('"events": []', '"events": [],'),
        ('{\n  "version"', '// Mine\n{ // too\n  "version"'),
        ("  ", "\u00a0\u00a0"),
    ],
)
def test_json_as_typed(clean, typed):
    assert clean in JSON
    assert Scenario.parse(JSON.replace(clean, typed)) == CLEAN


def test_an_unclear_code_page_matters_only_outside_comments():
    body = '\n[[workers]]\ntype = "rational"\ncount = 5'
    assert Scenario.parse(f"# 안녕하세요{body}".encode("cp949")).pool_size == 5
    with pytest.raises(InputError, match=r"line 1, is not UTF-8.*Save it as UTF-8"):
        Scenario.parse(f'name = "안녕하세요"{body}'.encode("cp949"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "is empty"),
        ("seed = 1\nseed = 2", "line 2, is not valid TOML: this key is given twice"),
        ("[workers]\n[workers]", r"line 2, .*write \[\[workers\]\]"),
        ('seed = 1\nname = "open\n', "line 2, .*a quote is not closed"),
        ("seed = 1\np audit = 1", "line 2, .*no space inside the key.*'p audit = 1'"),
        ("seed =\n", "line 1, .*a value is missing"),
        ('{"seed": 1,\n"master": {"seed": 1},\n"seed": 2}', "line 3, gives 'seed' a second time"),
        ('{"seed": 1\n"rounds": 2}', "line 2, is not valid JSON: expecting ','"),
        ('{"seed": NaN}', "seed: nan is not allowed"),
        ("rounds = 1e999", "rounds: inf is not allowed"),
        ("rounds = 1.000", "could be 1 or 1000"),
        ("\nseed = " + "9" * 5000, "line 2, has a number of over 400 digits"),
        ('{"seed": ' + "9" * 5000 + "}", "line 1, has a number of over 400 digits"),
        ("a = " + "[" * 100_000, "nested over 12 deep"),
        ('{"a":' * 100_000, "nested over 12 deep"),
        ("a." * 100_000 + "a = 1", "nested over 12 deep"),
        ("[{}]", "give a table of keys and values"),
    ],
    ids=lambda value: value[:30],
)
def test_a_message_names_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        Scenario.parse(text)


def test_brackets_in_text_are_not_nesting():
    text = TOML.replace("Zoë’s “best” run", "[" * 50) + "# " + "{" * 50
    assert Scenario.parse(text).name == "[" * 50


def test_a_log_given_as_a_scenario_points_to_import():
    with pytest.raises(InputError, match="trustpool import"):
        Scenario.parse("worker,task,answer\n1,2,3\n", "answers.csv")
