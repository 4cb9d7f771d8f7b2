"""The dialog that imports an answer log."""

import csv
import re

import pytest
from playwright.sync_api import expect

from app.links import scenario_from_link
from app.live.log_upload.uploads import MAX_UPLOAD_BYTES
from harness.playback import press
from simcore import Scenario
from simcore.masters import BUILT_IN
from tests.logs.platforms import sample
from tests.logs.tables import HEADER, ROWS, SHAPES, TASKS, TRUTHS, as_text, as_workbook

COUNTS = "4 workers, 4 tasks, 14 answers"


@pytest.fixture
def dialog(page, site):
    page.goto(site)
    return open_dialog(page)


def open_dialog(page):
    press(page, "File")
    page.get_by_role("menuitem", name="Import an answer log…").click()
    return page.locator(".log-upload")


def upload(dialog, table, content, name="log.csv"):
    content = as_text(content).encode() if isinstance(content, list) else content
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    dialog.locator(f"#{table}-upload input").set_input_files(file)


def pick(dialog, picker, option):
    dialog.locator(f"#{picker}").click()
    dialog.page.get_by_role("option", name=option, exact=True).click()


def downloaded(dialog):
    with dialog.page.expect_download() as download:
        dialog.get_by_role("button", name="Download the scenario").click()
    return Scenario.load(download.value.path())


@pytest.mark.smoke
def test_the_example_is_compared_accessibly_and_plays(page, dialog, axe):
    dialog.get_by_role("button", name="Use the synthetic example").click()
    expect(dialog.locator("#log-counts")).to_have_text("12 workers, 150 tasks, 1,370 answers")
    expect(dialog.locator("#log-verdict")).to_contain_text("use “", timeout=120_000)
    rows = dialog.get_by_role("table", name="Replay of the real answers").get_by_role("row")
    expect(rows).to_have_count(
        len(BUILT_IN) + 5
    )  # with the headings, 2 more rules, Dawid-Skene, you
    expect(dialog.get_by_role("button", name="Play this log")).to_be_enabled()
    assert axe(page) == []
    dialog.get_by_role("button", name="Play this log").click()
    expect(dialog).to_be_hidden()
    expect(page).to_have_url(re.compile("z="))
    page.get_by_role("button", name="Step", exact=True).click()
    expect(page.get_by_test_id("round")).to_have_text("1")
    open_dialog(page).get_by_role("button", name="Play this log").click()  # the same log again
    expect(page.get_by_test_id("round")).to_have_text("0")
    page.reload()
    expect(page.get_by_text("Replay of an answer log").first).to_be_visible()


def test_a_truth_file_and_the_switches(dialog):
    upload(dialog, "log", [row[:3] for row in [HEADER, *ROWS]])
    expect(dialog.get_by_role("alert")).to_contain_text("no truth file was given")
    upload(dialog, "truth", [*map(list, TRUTHS.items())], "truth.csv")
    expect(dialog.locator("#log-counts")).to_have_text(COUNTS)
    log = downloaded(dialog).log
    assert (log.tasks, log.worker_ids, log.missing) == (TASKS, (), "skipped")
    with dialog.page.expect_response(lambda reply: "log-fit" in (reply.request.post_data or "")):
        dialog.get_by_label("Keep worker ids").check()
    assert downloaded(dialog).log.worker_ids == ("Zoë", "Bo", "Cy", "Di")
    with dialog.page.expect_response(lambda reply: "log-fit" in (reply.request.post_data or "")):
        dialog.get_by_label("Play a fitted pool").check()
    assert [group.coverage for group in downloaded(dialog).workers] == [1, 1, 0.75, 0.75]
    with dialog.page.expect_response(lambda reply: "silent" in (reply.request.post_data or "")):
        pick(dialog, "log-missing", "Ignored the task")
    assert [group.availability for group in downloaded(dialog).workers] == [1, 1, 0.75, 0.75]
    dialog.get_by_role("button", name="Remove the truth file").click()
    expect(dialog.get_by_role("button", name="Play this log")).to_be_hidden()


def test_the_sheet_and_columns_can_be_picked(dialog):
    table = [["<b>who</b>", *HEADER[1:]], *ROWS]
    upload(dialog, "log", as_workbook(One=table[:4], Two=table), "log.xlsx")
    expect(dialog.get_by_role("alert")).to_contain_text("choose one")
    pick(dialog, "log-sheet", "Two")
    expect(dialog.get_by_role("alert")).to_contain_text("named as the worker")
    expect(dialog.get_by_role("columnheader", name="1: <b>who</b>")).to_be_visible()
    pick(dialog, "log-worker", "1: <b>who</b>")
    expect(dialog.locator("#log-counts")).to_have_text(COUNTS)


def test_exports_need_no_choice_but_that_of_a_question(dialog):
    for name, layout, counts in (
        ("mturk-two-a-row.csv", "Mechanical Turk", "3 workers, 4 tasks, 12 answers"),
        ("toloka.tsv", "Toloka", "3 workers, 3 tasks, 9 answers"),
        ("label-studio.json", "Label Studio", "3 workers, 4 tasks, 12 answers"),
        ("column-a-worker.csv", "a column for each worker", "3 workers, 4 tasks, 8 answers"),
    ):
        upload(dialog, "log", sample(name).encode(), name)
        expect(dialog.locator("#log-layout")).to_contain_text(layout)
        expect(dialog.locator("#log-counts")).to_have_text(counts)

    header = ["HITId", "WorkerId", "AssignmentId", "Answer.kind", "Answer.size"]
    rows = [[t, w, t + w, a, "2" if w == "Bo" else g] for w, t, a, g in ROWS]
    upload(dialog, "log", [header, *rows])
    upload(dialog, "truth", [["HITId", "truth"], *map(list, TRUTHS.items())], "truth.csv")
    expect(dialog.get_by_role("alert")).to_have_text("The log holds 2 questions. Choose one below.")
    pick(dialog, "log-question", "size")
    expect(dialog.locator("#log-report")).to_contain_text("Correct answers: 78.6%")
    with dialog.page.expect_download() as download:
        dialog.get_by_role("button", name="Download the workers as CSV").click()
    worst = next(csv.DictReader(download.value.path().read_text("utf-8").splitlines()))
    assert (worst["worker"], worst["answers"], worst["accuracy"]) == ("Bo", "4", "0.25")


def test_a_consensus_is_offered_and_labels_can_be_paired(dialog):
    upload(dialog, "log", [row[:3] for row in [HEADER, *ROWS]])
    expect(dialog.get_by_role("alert")).to_contain_text("switch on “Take the consensus")
    dialog.get_by_label("Take the consensus").check()
    expect(dialog.locator("#log-report")).to_contain_text("greement with the consensus")
    expect(dialog.locator("#log-report")).not_to_contain_text(re.compile("correct", re.IGNORECASE))
    assert downloaded(dialog).consensus

    words = {"0": "cat", "1": "dog", "2": "fox"}
    upload(dialog, "log", [HEADER, *([w, t, words[a], g] for w, t, a, g in ROWS)])
    expect(dialog.get_by_role("alert")).to_contain_text("Labels that mean the same:")
    expect(dialog.get_by_label("Take the consensus")).not_to_be_checked()
    dialog.get_by_label("Labels that mean the same").fill("cat=0,dog=1,fox=2")
    dialog.page.keyboard.press("Enter")
    expect(dialog.locator("#log-report")).to_contain_text("Correct answers: 78.6%")


def test_a_column_in_doubt_is_not_taken_for_the_truth_by_the_next_change(dialog):
    marked = ([w, t, a, str(a == g).lower()] for w, t, a, g in ROWS)
    upload(dialog, "log", [[*HEADER[:3], "correct"], *marked])
    expect(dialog.get_by_role("alert")).to_contain_text("ambiguous")
    dialog.get_by_label("Take the consensus").check()
    expect(dialog.locator("#log-report")).to_contain_text("Labels: 3. Agreement with the consensus")


def test_a_large_file_is_refused_unsent_and_the_next_one_works(page, dialog):
    sizes = []
    page.listen("request", lambda request: sizes.append(len(request.post_data or "")))
    upload(dialog, "log", b"a,b,c\n" * (MAX_UPLOAD_BYTES // 6 + 1))
    expect(dialog.get_by_role("alert")).to_contain_text("trustpool import LOG")
    assert max(sizes) < 100_000
    upload(dialog, "log", [HEADER, *ROWS])
    expect(dialog.locator("#log-counts")).to_have_text(COUNTS)


def test_a_new_log_does_not_inherit_the_last_ones_truths(dialog):
    upload(dialog, "log", [row[:3] for row in [HEADER, *ROWS]])
    upload(dialog, "truth", [[task, "2"] for task in TRUTHS], "truth.csv")
    expect(dialog).to_contain_text(COUNTS)
    upload(dialog, "log", [HEADER, *ROWS[:-1]])
    expect(dialog).to_contain_text("4 workers, 4 tasks, 13 answers")
    expect(dialog.page.get_by_text("The truth file was removed")).to_be_visible()


def test_a_new_log_is_not_read_as_the_last_one_was(dialog):
    upload(dialog, "log", ROWS)
    pick(dialog, "log-header", "Is data")
    pick(dialog, "log-encoding", "Cyrillic")
    upload(dialog, "log", [HEADER, *ROWS[:-1]])
    expect(dialog.locator("#log-counts")).to_have_text("4 workers, 4 tasks, 13 answers")
    for name in ("header", "encoding"):
        expect(dialog.locator(f"#log-{name}")).to_have_value("Work it out")


def test_a_phone_shows_every_figure_without_scrolling_sideways(page, dialog, axe):
    page.set_viewport_size({"width": 320, "height": 700})
    upload(dialog, "log", [HEADER, *ROWS])
    tables = dialog.locator("#log-report > .log-figures")
    expect(tables).to_have_count(2, timeout=120_000)
    assert tables.evaluate_all("(all) => all.every((one) => one.scrollWidth <= one.clientWidth)")
    assert axe(page) == []


def shape(name):
    return (SHAPES / name).read_bytes()


def test_a_doubtful_reading_shows_its_answers_and_can_be_corrected_or_confirmed(dialog, page, axe):
    answers = dialog.get_by_role("table", name="The first answers")
    confirm = dialog.get_by_label("These answers are read rightly")
    upload(dialog, "log", shape("majority-column.csv"))
    expect(dialog.get_by_role("alert")).to_contain_text("always gives the others' majority")
    expect(answers.get_by_role("row").nth(4)).to_have_text("label_annot_maj0catcat")
    expect(dialog.get_by_role("button", name="Play this log")).to_be_hidden()
    assert axe(page) == []
    confirm.check()
    expect(dialog.locator("#log-counts")).to_have_text("4 workers, 12 tasks, 48 answers")
    expect(dialog.locator("#log-answers .caution")).to_contain_text("others' majority")
    confirm.uncheck()
    pick(dialog, "log-skip", "6: label_annot_maj")
    dialog.locator("#log-skip").blur()
    expect(dialog.locator("#log-counts")).to_have_text("3 workers, 12 tasks, 36 answers")
    expect(dialog.get_by_text("These answers are read rightly")).to_be_hidden()

    upload(dialog, "log", shape("task-means-category.csv"))
    expect(dialog.get_by_role("alert")).to_contain_text("and then choose the columns.")
    pick(dialog, "log-task", "2: orig_id")
    expect(answers.get_by_role("row").nth(1)).to_have_text("w00catcat")
    upload(dialog, "log", shape("majority-column.csv"))  # nothing is skipped or confirmed now
    expect(dialog.get_by_role("alert")).to_contain_text("may have been misread")


def test_the_cost_of_a_failure_decides_the_advice_and_what_plays(dialog, page):
    verdict, price = dialog.locator("#log-verdict"), dialog.locator("#log-wrong-cost")
    upload(dialog, "log", shape("cheaper-to-do-it-yourself.csv"))
    expect(verdict).to_contain_text("not worth asking", timeout=120_000)
    price.fill("-1")
    price.press("Enter")
    expect(dialog.locator("#log-result").get_by_role("alert")).to_contain_text("-1")
    expect(verdict).to_have_count(0)
    price.fill("1")
    dialog.get_by_role("button", name="Play this log").click()  # too soon to know under whom
    expect(verdict).to_contain_text("costs 1, use “iExec")
    with page.expect_response(lambda reply: "log-fit" in (reply.request.post_data or "")):
        dialog.get_by_label("Keep worker ids").check()
    assert downloaded(dialog).master.mechanism == "paper"
    dialog.get_by_role("button", name="Play this log").click()
    expect(page).to_have_url(re.compile("z="))
    assert scenario_from_link(page.url).master.mechanism == "iexec"
    page.get_by_role("button", name="Step", exact=True).click()
    expect(page.get_by_label("The stage")).to_contain_text("2 is w2")
