"""`trustpool publish`: which pages it writes, what their files hold, and what it refuses."""

import base64
import gzip
import json

import pytest

from app.links import View, view_from_link
from app.publish import processes
from app.publish.pages import Named, plan_pages
from app.publish.runs import MOST_EXPLAINED, Runs
from simcore import Scenario
from simcore.lessons import load_lessons
from tests.publish.course import LESSON, block, publish, use_own_lesson
from tests.publish.test_folder import held

ONE_LESSON = ["--lesson", "übung", "--no-reports"]
MASTER = """
from simcore import master

@master("first-come")
def first_come(task, workers, settings):
    "It takes the first answer."
    task.ask(task.anyone())
    return task.heaviest()
"""


def unpacked(file):
    return json.loads(gzip.decompress(base64.b64decode(file.read_text().split('"')[1])))


def test_the_whole_course_has_every_lesson_and_report_and_explains_every_round():
    lessons = load_lessons()[0]
    pages = plan_pages(lessons, warn=pytest.fail)
    paths = [page.path for page in pages]
    assert paths[: 3 + len(lessons)] == [
        "index.html",
        *(f"learn/{lesson.slug}/index.html" for lesson in lessons),
        "paper/index.html",
        "arena/index.html",
    ]
    assert {one.ends_in[1] for one in lessons if one.ends_in} <= {page.address for page in pages}
    for runs in (runs for page in pages for runs in page.runs.values()):
        assert runs.blocks == set(range(runs.view.rounds // 100 + 1))


def test_the_files_hold_what_the_server_would_answer(tmp_path, monkeypatch, client):
    use_own_lesson(tmp_path, monkeypatch)
    # Strangers, a rival and a second chunk, where playing on could differ from replaying.
    named = "/compare?preset=bans&rounds=1010&workers.0.lifetime=40&lanes=2"
    named += "&lane2.master.mechanism=storj"
    monkeypatch.setattr("app.publish.runs.MOST_EXPLAINED", 150)
    folder = tmp_path / "site"
    status, printed = publish(folder, named, *ONE_LESSON, "--format", "json")
    assert status == 0, printed
    written = json.loads(printed[printed.index("{\n") :])
    pages = [folder / page["file"] for page in written["pages"]]
    listed = {key: files for page in pages for key, files in block(page, "site")["runs"].items()}
    assert len(listed) == 2
    for address, files in listed.items():

        def served(name, address=address, **question):
            return client.post(f"/api/{name}", json={"address": address, **question}).json

        assert unpacked(folder / files["overview"]) == served("overview", growing=True)
        for index, name in enumerate(files["chunks"]):
            assert unpacked(folder / name) == served("chunk", index=index)
        first_rounds = 60 if len(files["chunks"]) > 1 else 120  # the least, or all the lesson's
        start = served("chunk", index=0, window=[0, first_rounds])
        assert [unpacked(folder / name) for name in files["starts"].values()] == [start]
        reasons = [one for name in files["reasons"].values() for one in unpacked(folder / name)]
        for number in (0, 1, 2, *range(9, 99, 15), 99, 100, 101, 120):
            views = [served("why", round=number, mastersView=one) for one in (False, True)]
            assert reasons[number] == views


def test_a_long_run_is_explained_from_where_it_starts_and_says_how_far():
    view = View((Scenario.load("s3").with_settings({"rounds": 10_000}),))
    runs = Runs.played(view, 5_050, 10_000, speed=20)
    listing = runs.listing([str(number) for number in range(len(runs.jobs()))])
    assert [*listing["reasons"]] == [*range(50, 51 + MOST_EXPLAINED // 100)]
    assert "only rounds 5,000 to 8,099." in listing["unexplained"][0][0]["sentences"][0]


def test_named_pages_get_folders_of_their_own_and_the_scenarios_options(tmp_path, monkeypatch):
    use_own_lesson(tmp_path, monkeypatch)
    file = tmp_path / "S3.toml"
    file.write_text(Scenario.load("s1").to_toml())
    named = ["s3", file, "https://else.example/x/experiments?preset=s3&runs=2"]
    options = ["--rounds", 20, "--seed", 7, "--format", "csv"]
    status, printed = publish(tmp_path / "site", *named, *ONE_LESSON, *options)
    assert status == 0
    assert [line.rpartition(",")[2] for line in printed.splitlines()[-3:]] == [
        "runs/s3/index.html",
        "runs/s3-2/index.html",
        "experiments/distributions/index.html",
    ]
    assert "seed=7" in block(tmp_path / "site/runs/s3-2/index.html", "opening")["address"]
    report = block(tmp_path / "site/experiments/distributions/index.html", "opening")
    assert "--seed 7" in report["command"] or "seed=7" in report["command"]
    lesson = block(tmp_path / "site/learn/übung/index.html", "opening")
    assert "seed=7" not in lesson["steps"][0]["address"]


@pytest.mark.parametrize(
    ("lesson", "arguments", "complaint"),
    [
        (LESSON.replace("answer = 0", "answer = 9"), [], "1-Übung.toml"),
        (LESSON, ["--lesson", "majorty"], "Did you mean 'majority'?"),
        (LESSON, ["s99"], "neither a preset nor a file"),
        (LESSON, ["--base", "javascript:alert(1)"], "--base"),
        (LESSON, ["--seed", "3"], "none is named"),
        (LESSON, ["--jobs", "0"], "jobs"),
        (LESSON, ["/?preset=r4m5-p99&master.select=50&rounds=50000"], "published run holds"),
        (LESSON, ["/experiments?runs=90000"], "more than this page takes"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)
def test_bad_input_is_refused_before_anything_is_written(
    tmp_path, monkeypatch, lesson, arguments, complaint
):
    use_own_lesson(tmp_path, monkeypatch, lesson)
    status, printed = publish(tmp_path / "site", *arguments)
    assert (status, complaint in printed) == (2, True), printed
    assert not (tmp_path / "site").exists()


def test_it_tells_of_pages_that_go_and_of_a_lessons_false_figure(tmp_path, monkeypatch):
    false = LESSON.replace("120", "5").replace(
        "speed = 1000", 'facts.audits = { measure = "audits", value = 99 }'
    )
    use_own_lesson(tmp_path, monkeypatch, false)
    status, printed = publish(tmp_path / "site", *ONE_LESSON)
    assert (status, "facts.audits: says 99" in printed) == (0, True), printed
    (listed,) = block(tmp_path / "site/index.html", "opening")["lessons"]
    assert listed["number"] == len(load_lessons()[0])

    monkeypatch.setenv("TRUSTPOOL_LESSONS", str(tmp_path / "mistyped"))
    printed = publish(tmp_path / "site", "--lesson", "challenge", "--no-reports")[1]
    assert "TRUSTPOOL_LESSONS: cannot read" in printed
    assert "gone: learn/übung/index.html." in " ".join(printed.split())


def test_a_named_run_says_what_its_settings_are():
    named = Named("", view_from_link("/?preset=s3&master.reputation=boinc&workers.1.count=6"))
    page = plan_pages([], [named], with_reports=False, warn=pytest.fail)[-1]
    for words in ("the rule “boinc”", "workers.1.count to 6"):
        assert words in page.summary and words in page.opening["method"]


def test_a_failure_while_playing_leaves_the_earlier_site(tmp_path, monkeypatch):
    use_own_lesson(tmp_path, monkeypatch, LESSON.replace("120", "5"))
    publish(tmp_path / "site", *ONE_LESSON)
    before = held(tmp_path / "site")

    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("app.publish.site.report_at", fail)
    monkeypatch.setattr("app.cli.commands._discard_output", lambda: None)
    status, printed = publish(tmp_path / "site", "--lesson", "übung")
    assert (status, "No space left" in printed) == (1, True)
    assert held(tmp_path / "site") == before


@pytest.mark.slow
def test_several_processes_write_the_same_site_under_a_users_master(tmp_path, monkeypatch):
    use_own_lesson(tmp_path, monkeypatch, LESSON.replace("120", "5"))
    monkeypatch.setenv("TRUSTPOOL_RULES", "")
    monkeypatch.setattr(processes, "_JOBS_WORTH_A_PROCESS", 1)
    (tmp_path / "mine.py").write_text(MASTER)
    named = ["/?preset=s3&rounds=20&master.mechanism=first-come", "--rule", tmp_path / "mine.py"]
    for jobs in "12":
        status, printed = publish(tmp_path / jobs, *named, *ONE_LESSON, "--jobs", jobs)
        assert status == 0, printed
    assert held(tmp_path / "1") == held(tmp_path / "2")
