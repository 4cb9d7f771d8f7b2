"""Files that look like something simpler than they are, beside honest ones that look like them."""

import json
import random

import pytest

from simcore.errors import InputError
from simcore.logs import read_log
from simcore.logs.layouts.questions import UnclearQuestionError
from simcore.logs.recognition import open_log
from tests.logs.platforms import choice, export_source

NAMES, KINDS = ["Ann", "Bo", "Cy", "Di"], ["spam", "ham", "promo"]
TASKS = range(36)


def kind(task, worker=None):
    """The truth, or an answer. Each worker is wrong on one task in six."""
    return KINDS[(task + (worker is not None and (task // 3 + worker) % 6 == 0)) % 3]


def is_spam(task, worker=None):
    return kind(task, worker) == "spam"


def is_urgent(task, worker=None):
    return (task < 18) != (worker is not None and (task + worker) % 9 == 0)


def long(header, cells):
    return [header.split(","), *([NAMES[w], t, *cells(t, w)] for t in TASKS for w in range(4))]


def wide(header, cells):
    return [header.split(","), *map(cells, TASKS)]


def everyone(task, answer=kind):
    return [answer(task, worker) for worker in range(4)]


def read(export, truth=None, consensus=False, same=None, several=None, **options):
    log, key = export_source(export, **options), truth and export_source(truth, "truth")
    return read_log(log, key, consensus=consensus, same=same, several=several)


def counts(log):
    return len(log.worker_ids), len(log.truths), len(log.answers), int(log.wrong.sum())


def questions_of(export, **options):
    with pytest.raises(UnclearQuestionError) as refusal:
        read(export, consensus=True, **options)
    assert refusal.value.questions == open_log(export_source(export, **options)).questions
    return refusal.value.questions


WHOLE, BINARY = (4, 36, 144, 24), (4, 36, 144, 16)


def test_a_flag_that_the_answers_ignore_is_no_truth():
    flagged = long("worker,task,answer,gold", lambda t, w: [int(is_spam(t, w)), t < 12])
    with pytest.raises(InputError, match=r"may mark the test questions.*truth=NAME.*truth=-"):
        read(flagged)
    assert read(flagged, consensus=True, columns=["truth=-"]).consensus
    honest = long("worker,task,answer,gold", lambda t, w: [int(is_spam(t, w)), is_spam(t)])
    assert counts(read(honest)) == BINARY


@pytest.mark.parametrize("spelt", [bool, int])
def test_a_flag_leads_to_the_input_that_it_marks(spelt):
    def cells(t, w):
        return [spelt(t < 18), int(is_spam(t)) if t < 18 else "", int(is_spam(t, w))]

    assert counts(read(long("WorkerId,HITId,Input.gold,Input.key,Answer.q", cells))) == (
        4,
        18,
        72,
        8,
    )


def test_a_binary_question_has_true_and_false_for_truths():
    def examples(gold):
        return [
            {"_task_hash": t, "_session_id": w, "meta": {"gold": gold(t)}}
            | {"answer": "accept" if is_spam(t, w) else "reject"}
            for t in TASKS
            for w in range(4)
        ]

    assert counts(read(examples(is_spam))) == BINARY
    with pytest.raises(InputError, match=r"Key 'meta\.gold' seems only to mark some rows"):
        read(examples(lambda t: t < 12 or None))


def test_a_truth_is_not_taken_from_another_question():
    header = "WorkerId,HITId,Input.gold,Answer.spam,Answer.urgent,Answer.kind"
    export = long(header, lambda t, w: [is_spam(t), is_spam(t, w), is_urgent(t, w), kind(t, w)])
    assert counts(read(export, question="spam")) == BINARY
    with pytest.raises(InputError, match=r"'Input.gold'\) matches 89% of the answers to 'spam'"):
        read(export, question="urgent")
    assert not read(export, question="urgent", columns=["truth=Input.gold"]).consensus
    export = long(header, lambda t, w: [kind(t), is_spam(t, w), "", kind(t, w)])
    with pytest.raises(InputError, match=r"'Input.gold'\) holds none of the answers"):
        read(export, question="spam")


def test_numbered_answers_may_be_questions_about_a_pair():
    def pairs(second):
        header = "WorkerId,HITId,Input.text1,Input.text2,Answer.q1,Answer.q2"
        return long(header, lambda t, w: [f"a{t}", f"b{t}", kind(t, w), second(t, w)])

    assert questions_of(pairs(is_urgent)) == ("q1", "q2")
    assert counts(read(pairs(kind), consensus=True))[1] == 72
    for second in is_urgent, kind:
        assert counts(read(pairs(second), consensus=True, question="q1")) == WHOLE


@pytest.mark.parametrize("form", ["rater{n}_{q}", "{name}_{q}", "{q} {name}", "{q}.coder_{n}"])
def test_a_column_for_each_worker_and_question(form):
    names = [form.format(n=n, name=NAMES[n], q=q) for q in ("spam", "urgent") for n in range(4)]
    export = wide(
        ",".join(["id", *names, "spam_gold"]),
        lambda t: [t, *everyone(t, is_spam), *everyone(t, is_urgent), is_spam(t)],
    )
    assert questions_of(export) == ("spam", "urgent")
    assert counts(read(export, question="spam")) == BINARY


def test_two_teams_of_workers_are_not_two_questions():
    export = wide("id,staff_1,staff_2,crowd_1,crowd_2,gold", lambda t: [t, *everyone(t), kind(t)])
    assert counts(read(export)) == WHOLE


def test_counts_of_votes_are_no_workers():
    export = wide("id,spam,ham,promo", lambda t: [t, *map(everyone(t).count, KINDS)])
    with pytest.raises(InputError, match="seems to count the votes"):
        read(export, consensus=True)
    export[0] = ["id", "rater_1", "rater_2", "rater_3"]
    assert counts(read(export, consensus=True))[0] == 3
    draw = random.Random(1).randrange
    for answer in (lambda t, w: draw(3)), (lambda t, w: 2 * (t + w > 0)):
        export = wide("id,Ann,Bo,Cy,Di", lambda t, answer=answer: [t, *everyone(t, answer)])
        assert counts(read(export, consensus=True))[0] == 4


def stacked(heading, first, second):
    rows = long(f"worker,task,{heading},answer", lambda t, w: [first, kind(t, w)])
    return rows + long("", lambda t, w: [second, is_urgent(t, w)])[1:]


@pytest.mark.parametrize(
    "names", [("field", "kind", "urgent"), ("what", "q1", "q2"), ("qid", "7", "9")]
)
def test_a_column_that_names_the_question(names):
    heading, first, second = names
    export = stacked(*names)
    assert questions_of(export) == questions_of(export, columns=["1", "2", "4"]) == (first, second)
    truths = [["task", heading, "truth"], *([t, first, kind(t)] for t in TASKS), [0, second, "x"]]
    log = read(export, truths, question=first)
    assert counts(log) == WHOLE
    assert "Rows left out: 144." in "".join(log.notes)


@pytest.mark.parametrize(
    "names",
    [
        ("attempt", "a", "b"),
        ("n", "1", "2"),
        ("at", "2020-01-01", "2020-01-02"),
        ("x", "pre", "post"),
    ],
)
def test_a_time_or_an_attempt_is_no_question(names):
    assert open_log(export_source(stacked(*names))).questions == ()
    assert counts(read(stacked(*names), consensus=True)) == WHOLE


def test_a_named_worker_with_labels_of_its_own():
    def export(spell):
        header = "id,Ann,Bo,Cy,Di,gold"
        return wide(header, lambda t: [t, spell(kind(t, 0)), *everyone(t)[1:], kind(t)])

    assert counts(read(export(lambda label: label[0]))) == WHOLE
    assert counts(read(export(KINDS.index), same="0=spam,1=ham,2=promo")) == WHOLE
    with pytest.raises(InputError, match="give only the tasks' column, as task=NAME"):
        read(export(KINDS.index))
    assert "same option" in "".join(read(export(KINDS.index), columns=["task=1"]).notes)


@pytest.mark.parametrize("names", ["Ann,Bo,Cy,Di", "rater_1,rater_2,rater_3,rater_4"])
def test_with_no_ids_each_row_is_a_task(names):
    export = wide(names, everyone)
    assert counts(read(export, consensus=True)) == WHOLE
    with pytest.raises(InputError, match="Its tasks are like 'row 2'"):
        read(export, [["task", "truth"], *([t, kind(t)] for t in TASKS)])


def test_a_long_table_of_small_numbers_has_no_column_for_each_worker():
    rows = [[w, t % 4, KINDS.index(kind(t, w)), t % 3] for t in TASKS for w in range(4)]
    with pytest.raises(InputError, match="named as the worker"):
        read([["who", "what", "said", "known"], *rows], consensus=True)


def test_an_empty_result_may_be_nothing_ticked():
    def tasks(people):
        def annotation(t, w):
            result = [] if kind(t, w) == "ham" else [choice(kind(t, w))]
            return {"completed_by": str(w), "ground_truth": w is None, "result": result}

        return [
            {"id": t, "data": {}, "annotations": [annotation(t, w) for w in people]} for t in TASKS
        ]

    assert counts(read(tasks([0, 1, 2, 3, None]))) == WHOLE
    assert counts(read(tasks(range(4)), consensus=True, several="ticked")) == WHOLE
    log = read(tasks(range(4)), consensus=True)
    assert len(log.answers) == 96
    assert "Set the several option to ticked" in "".join(log.notes)


def test_a_subjects_metadata_are_its_inputs():
    def export(key):
        def cells(t, w):
            subject = {t: {"retired": None, "Filename": f"{t}.jpg", key: kind(t)}}
            return [json.dumps([{"task": "T0", "value": kind(t, w)}]), json.dumps(subject)]

        return long("user_name,subject_ids,annotations,subject_data", cells)

    by_name = [["Filename", "truth"], *([f"{t}.jpg", kind(t)] for t in TASKS)]
    assert counts(read(export("#gold"))) == WHOLE
    assert counts(read(export("#kind"), by_name)) == WHOLE
    assert counts(read(export("#kind"), columns=["truth=#kind"])) == WHOLE
    header, *rows = export("#kind")
    marked = [[*header, "gold_standard"], ["team", *rows[1][1:], "true"], *rows]
    assert counts(read(marked, by_name)) == WHOLE
    broken = export("#kind")
    broken[5][-1] = "{"
    assert counts(read(broken, consensus=True)) == WHOLE
    with pytest.raises(InputError, match=r"row 6, column 4 .* is not valid JSON"):
        read(broken, by_name)


def test_spaces_set_cells_apart_whatever_the_labels_hold():
    text = "worker task answer truth\nw1 t1 a;b a;b\nw2 t1 a;c a;b\n"
    assert counts(read(text)) == (2, 1, 2, 1)
