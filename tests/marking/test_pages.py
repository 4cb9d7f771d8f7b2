"""From a student's browser to the lecturer's page."""

import base64
import logging
import re
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import expect

import app.cli
from app.hosting.cache import Store
from harness.playback import press
from simcore.marking import mark
from simcore.marking.line import read_line
from tests.marking.lines import LINES, TEXT, V1, line, zipped
from tests.player.steps import visit

NAMES = [
    "İpek ıslak",  # noqa: RUF001
    "ΟΔΥΣΣΕΥΣ ẞ",
    "राम सिंह",
    "𠮷田 ｶﾅ",
    "می\u200cنا",  # noqa: RUF001
    "D\u2019Arcy\u2013Jr 😀",
    "22-7",
]
WRITE = """(names) => names.map((name) => trustpool("learn/line.js").writeLine(
    { name, slug: "übung-2", version: "abcdef", predictions: [11, null], values: {a_b: -1e-9} }))"""
BAR_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new Error("barred"); } })"""


def run(page, verdict):
    press(page, "Run it")
    expect(page.locator(".outcome h3")).to_have_text(verdict)


def handed_in(page, name):
    page.get_by_label("Your name").fill(name)
    [row] = mark(text=page.get_by_test_id("hand-in-line").inner_text()).rows()
    return row["student"], row["quiz.right"], row["quiz.made"], row["quiz.entry"]


def test_the_line_comes_into_view_with_the_name(page, site):
    page.set_viewport_size({"width": 1366, "height": 400})
    visit(page, f"{site}/learn/pool?step=3")
    page.get_by_text("Results and handing in").click()
    page.get_by_label("Your name").evaluate("(name) => name.scrollIntoView({ block: 'end' })")
    page.get_by_label("Your name").fill("Zoë")
    expect(page.get_by_role("button", name="Copy", exact=True)).to_be_in_viewport()


def test_work_is_kept_handed_in_and_cleared(page, site, axe, tmp_path, monkeypatch):
    visit(page, f"{site}/learn/quiz")
    radios, select = page.get_by_role("radio"), page.get_by_label("Workers chosen")
    run(page, "The answer: Yes")
    press(page, "Next")
    press(page, "Next")
    radios.nth(1).check()
    select.fill("2,0")
    page.goto(f"{site}/learn/quiz")
    expect(page.locator("#score h3")).to_have_text("You beat both targets")
    expect(page.locator("#score")).to_contain_text("The charts do not hold your run")
    expect(radios.first).to_be_disabled()  # the answer was shown, so it is too late
    page.go_back()
    expect(radios.nth(1)).to_be_checked()
    ending = page.locator(".ending")
    expect(ending).to_contain_text("First: no predictionLast: not run to its end yet")
    expect(ending).to_contain_text("0 of 2 right so far. Your line also holds the predictions")
    run(page, "You predicted it")
    expect(ending).to_contain_text("You have 1 of 2 right.")
    expect(page.get_by_role("button", name="Copy")).to_be_hidden()
    assert handed_in(page, ' <i>Zoë "Z" a/b') == ("i Zoë Z a-b", 1, 1, "select=2")
    assert axe(page) == []
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    press(page, "Copy")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied == line("i Zoë Z a-b", "x,2", "select=2")
    for typed in ("0", "10", "2.5", "1.000", "", "two"):
        select.fill(typed)
        refusal = f"'{typed}' is not allowed; give a whole number from 1 to 9."
        expect(page.get_by_text(refusal)).to_be_visible()
        expect(ending).to_contain_text("Mend your entry")
    select.fill("2")
    page.locator("""[id='{"entry":"p_audit"}']""").fill("0.001")
    expect(page.get_by_text("'0.001' is below")).to_be_visible()

    for name, text in zip(NAMES, page.evaluate(WRITE, NAMES), strict=True):
        read = read_line(text)
        assert read.student == read_line(line(name)).student == read_line(text.upper()).student
        assert (read.lesson, read.predictions) == ("übung-2", (11, None))
        assert read.entry == (("a_b", "-1e-9"),)

    edited = (V1 / "quiz.toml").read_text().replace('["Yes", "No"]', '["No", "Yes"]')
    (tmp_path / "quiz.toml").write_text(edited)
    with monkeypatch.context() as patch:
        patch.setenv("TRUSTPOOL_LESSONS", str(tmp_path))
        visit(page, f"{site}/learn/quiz?step=3")
        expect(radios.nth(1)).to_be_enabled()
        expect(radios.nth(1)).not_to_be_checked()
    visit(page, f"{site}/learn/quiz?step=3")
    expect(radios.nth(1)).to_be_checked()
    press(page, "Start afresh")
    press(page, "Clear it")
    page.reload()
    expect(page.get_by_role("heading", name="First")).to_be_visible()
    expect(radios.first).to_be_enabled()
    expect(select).to_have_value("5")
    expect(page.get_by_role("button", name="Start afresh")).to_be_hidden()


def test_an_embedded_lesson_hands_in_with_no_storage(open_page, site):
    page = open_page(locale="en-GB")  # a tab of its own, since the script cannot be taken away
    page.add_init_script(BAR_STORAGE)
    visit(page, f"{site}/learn/quiz?embed=1")
    page.get_by_role("radio").first.check()
    run(page, "You predicted it")
    press(page, "Next")
    page.go_back()
    expect(page.locator(".outcome h3")).to_have_text("You predicted it")
    press(page, "Next")
    press(page, "Next")
    assert "embed=1" in page.url
    expect(page.get_by_text("All lessons")).to_have_attribute("href", "/learn?embed=1")
    expect(page.get_by_text("in the simulator")).to_have_attribute("target", "_blank")
    press(page, "Score my master")
    expect(page.get_by_text("cannot keep your work")).to_be_visible()
    assert handed_in(page, "Al") == ("Al", 1, 1, None)


@pytest.mark.parametrize(
    "base", [[], ["--base", "https://example.org/lab"]], ids=["alone", "hosted"]
)
def test_a_published_lesson_hands_in_from_the_disk(page, tmp_path, base):
    words = ["publish", str(tmp_path / "site"), "--lesson", "quiz", "--no-reports", "--jobs", "1"]
    with suppress(SystemExit):
        app.cli.main([*words, *base])
    visit(page, (tmp_path / "site/learn/quiz/index.html").as_uri() + "?step=3")
    page.get_by_role("radio").nth(1).check()
    run(page, "You predicted it")
    page.get_by_label("Workers chosen").fill("10")
    expect(page.get_by_role("alert")).to_contain_text("from 1 to 9")
    page.get_by_label("Workers chosen").fill("2")
    # No reload: on file://, a private Chromium now and then loses any page's storage at one.
    page.get_by_text("Results and handing in").click()
    assert handed_in(page, "Al") == ("Al", 1, 1, "select=2")
    scoring = page.get_by_text("Score my master")
    if base:
        assert re.match(f"{base[1]}/learn/quiz.*&master.select=2&", scoring.get_attribute("href"))
    else:
        expect(page.get_by_text("Your lecturer will")).to_be_visible()
        expect(scoring).to_have_count(0)
    page.evaluate("localStorage.clear()")


def test_the_page_marks_as_python_does(page, site, axe):
    pasted = "\n".join([line("Flo", entry="select=99"), LINES[0][:-1]])
    files = {"all.zip": zipped({"a.txt": TEXT}), "<b>.pdf": b"%PDF-", "c.txt": b" " * 2_900_001}
    page.goto(f"{site}/learn")
    page.get_by_role("link", name="mark what was handed in").click()
    press(page, "Mark")
    expect(page.get_by_text("Paste some text or choose files first.")).to_be_visible()
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "a/b", "buffer": content} for name, content in files.items()]
    )
    page.get_by_label("Pasted text").fill(pasted)
    press(page, "Mark")
    expect(page.get_by_role("heading", name="8 students handed in")).to_be_visible()
    notes = [
        "<b>.pdf is a PDF",
        "c.txt was not read",
        "Pasted text, line 2",
        "“Flo” is not allowed",
    ]
    expect(page.locator(".notes li")).to_contain_text(notes)
    expect(page.locator("table").last.locator("td:nth-child(2)").first).to_contain_text("José")
    with page.expect_download() as download:
        press(page, "Download CSV")
    saved = Path(download.value.path()).read_text(encoding="utf-8")
    assert saved == "\ufeff" + mark(text=TEXT + pasted).to_csv()
    assert axe(page) == []
    page.get_by_label("Pasted text").fill("")
    expect(page.get_by_text("The marks below are from before.")).to_be_visible()


def test_the_server_keeps_nothing(client, caplog, monkeypatch):
    monkeypatch.setattr(Store, "fetch", lambda *_: pytest.fail("it used the cache"))
    caplog.set_level(logging.DEBUG, "app")
    content = base64.b64encode(TEXT.encode()).decode()
    lines = client.post("/api/mark/find", json={"name": "Ada.txt", "content": content}).json[
        "lines"
    ]
    tables = client.post("/api/mark/tables", json={"lines": lines, "results": []})
    scored = client.post("/api/score", json=tables.json["unscored"][0])
    assert scored.json["result"]["won"]
    assert scored.access_control_allow_origin == "*"
    assert "/api/mark/tables 200" in caplog.text
    assert "Ada" not in caplog.text
