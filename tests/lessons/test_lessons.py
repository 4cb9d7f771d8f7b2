"""Every statement in our lessons is true, a false one is found, and a broken file is named."""

import pytest

from simcore import InputError, Simulation
from simcore.lessons import check_lesson, load_lessons, score_challenge
from simcore.lessons.challenge import entry_for
from simcore.lessons.loading import COURSE

MINE = """
title = "Mine"
summary = "A lesson."

[[steps]]
title = "A step"
text = "There are {pool_size} workers."
question = "How many audits?"
choices = ["Few", "Many"]
answer = 0
why = "It took {audits}."
play_to = 300
checks = ["audits < 20"]
facts.audits = { measure = "audits-to-converge", value = 10 }
lanes = [{ preset = "s1" }]
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TRUSTPOOL_LESSONS", str(tmp_path))
    return tmp_path


@pytest.fixture(scope="module")
def challenge():
    return next(lesson.challenge for lesson in load_lessons()[0] if lesson.challenge)


def write(folder, old="", new=""):
    assert old in MINE
    file = folder / "08 My Lesson.toml"
    file.write_text(MINE.replace(old, new))
    return file


@pytest.mark.parametrize("file", sorted(COURSE.glob("*.toml")), ids=lambda file: file.stem)
def test_every_statement_is_true(file):
    assert check_lesson(file, strict=True) == []


def test_the_course_is_nine_lessons_and_two_challenges(folder):
    lessons, problems = load_lessons()
    slugs = ["majority", "selfish", "pool", "reputations", "offline", "paradox"]
    slugs += ["real-systems", "bans", "cartel", "be-the-cheat", "challenge"]
    assert ([lesson.slug for lesson in lessons], problems) == (slugs, [])
    assert all(step.question and step.why for lesson in lessons for step in lesson.steps)


@pytest.mark.parametrize("address", ["https://example.org/", "//example.org", "/\\\\x", "paper"])
def test_a_lesson_can_end_only_in_a_page_of_ours(folder, address):
    ending = 'ends_in = {{ text = "Go on", address = "{}" }}\nsummary'.format
    write(folder, "summary", ending("/paper?runs=20"))
    assert load_lessons()[0][-1].ends_in == ("Go on", "/paper?runs=20")
    write(folder, "summary", ending(address))
    (problem,) = load_lessons()[1]
    assert problem.message.startswith("ends_in.address:")


def test_a_lecturers_lesson_follows_ours(folder):
    assert check_lesson(write(folder)) == []
    lesson = load_lessons()[0][-1]
    (step,) = lesson.steps
    assert (lesson.slug, step.text, step.why) == (
        "my-lesson",
        "There are 9 workers.",
        "It took 10.",
    )
    assert step.lanes[0].rounds == 300


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("value = 10", "value = 11", "steps.0.facts.audits: says 11; the engine gives 10."),
        ("value = 10", "value = 10.01", "says 10.01"),
        ("audits < 20", "audits > 2 * audits", "is false: 10 against 20"),
        ("{audits}", "10", "steps.0.why: nothing checks '10'"),
        ("{pool_size}", "nine", "steps.0.text: nothing checks 'nine'"),
        ('"Many"', '"Twice as many"', "steps.0.choices.1: nothing checks 'Twice'"),
        ("A lesson.", "Half a lesson.", "summary: nothing checks 'Half'"),
        ('checks = ["audits < 20"]', "", "nothing shows that the answer is right"),
        ('"s1" }', '"s1", set = { seed = 5 } }', "the seed was picked; say how rare"),
    ],
)
def test_a_false_or_unbacked_statement_is_found(folder, old, new, expected):
    (problem,) = check_lesson(write(folder, old, new))
    assert expected in str(problem)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('title = "Mine"', "title = [", "08 My Lesson.toml"),
        ('summary = "A lesson."', "", "summary: is required."),
        ("play_to", "playto", "steps.0.playto: unknown key. Did you mean 'play_to'?"),
        ("play_to = 300", "play_to = 0", "steps.0.play_to: 0 is not allowed"),
        ("answer = 0", "answer = 2", "steps.0.answer: give the right choice's place"),
        ("{audits}", "{audit}", "steps.0.why: 'audit' is neither a fact nor a key"),
        ("audits < 20", "wrong < 20", "steps.0.checks.0: 'wrong' is not a fact"),
        ("audits < 20", "print(1)", "steps.0.checks.0: 'print(1)' is not allowed"),
        ("value = 10", "value = 10, lane = 1", "steps.0.facts.audits.lane: 1 is not allowed"),
        ("audits-to-converge", "luck", "steps.0.facts.audits.measure: 'luck' is not allowed"),
        ('[{ preset = "s1" }]', "[]", "steps.0.lanes: has 0; give 1 to 4."),
        ('"s1"', '"s9"', "steps.0.lanes.0.preset: 's9' is not a preset"),
        ('"s1" }', '"s1", set = { master.select = 10 } }', "steps.0.lanes.0.master.select: 10"),
        ('"s1" }', '"s1", set = { rounds = 10 } }', "steps.0.play_to: 300 is after"),
    ],
)
def test_a_broken_file_is_named_and_the_others_load(folder, old, new, expected):
    file = write(folder, old, new)
    lessons, (problem,) = load_lessons()
    assert (len(lessons), problem.key) == (11, file.name)
    assert expected in str(problem)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("extent", ['over = "mean", value = 13', "first = 200, value = 3"])
def test_this_runs_figure_is_asked_for_without_failing_an_older_lesson(folder, caplog, extent):
    file = write(folder, '"audits-to-converge", value = 10', f'"audits", {extent}')
    assert check_lesson(file) == []
    (problem,) = check_lesson(file, strict=True)
    assert caplog.messages == [f"{file.name}: {problem}"]
    asked, text = problem.message.partition("too: ")[2].rstrip("."), file.read_text()
    file.write_text(f"{text.replace('It took', 'It took {all}, or')}facts.all = {asked}")
    assert check_lesson(file, strict=True) == []
    file.write_text(f'{text}totals = ["cost"]')
    assert check_lesson(file, strict=True) == []


def test_a_name_already_taken_and_a_missing_folder_are_reported(folder, monkeypatch):
    (folder / "paradox.toml").write_text(MINE)
    assert "another lesson is called 'paradox'" in str(load_lessons()[1][0])
    monkeypatch.setenv("TRUSTPOOL_LESSONS", str(folder / "missing"))
    lessons, (problem,) = load_lessons()
    assert (len(lessons), problem.key) == (11, "TRUSTPOOL_LESSONS")


@pytest.mark.parametrize(
    ("settings", "cost_met", "error_met"),
    [
        ({}, False, False),
        ({"select": 1}, True, False),
        ({"p_audit": 1, "p_audit_min": 1}, False, True),
        ({"master.select": "3", "p_audit": "1"}, True, True),
    ],
)
def test_the_challenge_needs_both_targets(challenge, settings, cost_met, error_met):
    score = score_challenge(challenge, settings)
    assert (score.cost_met, score.error_met) == (cost_met, error_met)
    assert score.won == (cost_met and error_met)


def test_a_score_is_the_mean_of_single_runs(challenge):
    scenario = entry_for(challenge, {"select": 2})
    seeds = range(1, challenge.seeds + 1)
    runs = [Simulation(scenario.with_settings({"seed": seed})).advance() for seed in seeds]
    score, tasks = score_challenge(challenge, {"select": 2}), len(runs) * scenario.rounds
    assert score.cost == pytest.approx(sum(run.cost for run in runs) / tasks)
    assert score.error == pytest.approx(sum(run.wrong + run.unanswered for run in runs) / tasks)


@pytest.mark.parametrize("settings", [{"audit_cost": 0}, {"rounds": 1}, {"select": 21}])
def test_the_challenge_cannot_be_won_by_changing_its_terms(challenge, settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        score_challenge(challenge, settings)


def test_a_users_lesson_keeps_an_address_that_the_course_took_later(folder):
    text = (COURSE / "3-pool.toml").read_text(encoding="utf-8")
    for name in ("1-bans.toml", "2-bans.toml"):
        (folder / name).write_text(text, encoding="utf-8")
    lessons, (problem,) = load_lessons()
    titles = {lesson.slug: lesson.title for lesson in lessons}
    assert (titles["bans"], problem.key) == (titles["pool"], "2-bans.toml")


def test_a_fact_about_a_group_that_is_not_there_is_named(tmp_path):
    text = (COURSE / "8-bans.toml").read_text(encoding="utf-8")
    (file := tmp_path / "mine.toml").write_text(text.replace('group = "cheats"', 'group = "cheat"'))
    with pytest.raises(InputError, match=r"facts\.cheats\.group: .* Did you mean 'cheats'"):
        check_lesson(file)
