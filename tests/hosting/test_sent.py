import pytest

from app.hosting.sent import Sent
from simcore import InputError

SENT = Sent({"word": "a", "count": "7", "none": None, "yes": True, "rows": [{"name": "b"}]})


def test_values_come_back_as_the_kind_asked_for():
    assert (SENT.text("word"), SENT.text("none", "usual"), SENT.whole("count", 9)) == (
        "a",
        "usual",
        7,
    )
    assert [SENT.flag(key) for key in ("yes", "word", "absent")] == [True, False, False]
    assert [row.text("name") for row in SENT.tables("rows")] == ["b"]
    assert Sent({"form": ["x", None]}).texts("form") == ["x", ""]


@pytest.mark.parametrize(
    ("read", "says"),
    [
        (lambda: SENT.text("absent"), "absent: None is not allowed; give text."),
        (lambda: SENT.text("yes", ""), "yes: True is not allowed; give text."),
        (
            lambda: SENT.whole("count", 5),
            "count: '7' is not allowed; give a whole number from 0 to 5.",
        ),
        (lambda: SENT.texts("word"), "word: 'a' is not allowed; give a list."),
        (lambda: SENT.texts("rows"), "rows: {'name': 'b'} is not allowed; give text."),
        (lambda: SENT.table("word"), "word: 'a' is not allowed; give a table of keys and values."),
    ],
)
def test_anything_else_is_refused_by_name(read, says):
    with pytest.raises(InputError) as refusal:
        read()
    assert str(refusal.value) == says
