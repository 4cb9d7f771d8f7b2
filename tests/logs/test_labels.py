"""Labels that cannot match are read right, or the import stops and says what settles it."""

import json
import random
import re
import subprocess

import numpy as np
import pytest

from simcore.errors import InputError
from simcore.logs import read_log
from simcore.logs.label_options import split_list
from tests.logs.tables import HEADER, source

SIZES = pytest.mark.parametrize("tasks", [12, 300])


def crowd(tasks, classes, accuracy=0.8, workers=5):
    """Rows of worker, task, answer and truth, the last two as numbers of classes."""
    luck = random.Random(tasks + classes)
    return [
        (worker, task, true if luck.random() < accuracy else luck.randrange(classes), true)
        for task in range(tasks)
        for true in [task % classes]
        for worker in range(workers)
    ]


def spelt(rows, answers, truths):
    return [(worker, task, answers[answer], truths[true]) for worker, task, answer, true in rows]


def read(rows, **options):
    return read_log(
        source([HEADER, *([f"w{w}", f"t{t}", *rest] for w, t, *rest in rows)]), **options
    )


def right(log):
    return int((~log.wrong).sum())


def matches(rows):
    return sum(answer == true for _, _, answer, true in rows)


def refusal(rows, key, **options):
    with pytest.raises(InputError) as stop:
        read(rows, **options)
    (problem,) = stop.value.problems
    assert problem.key == key
    return problem.message


def notes(log):
    return " ".join(log.notes)


@SIZES
@pytest.mark.parametrize(
    ("answers", "truths"),
    [
        ("Yes,No", "1,0"),
        ("TRUE,FALSE", "y,n"),
        ("1.0,0.0", "true,false"),
        ("accept,reject", "true,false"),
        ("1,0", "Accept,Reject"),
        ("yes,no,maybe", "true,false,maybe"),
        ("pos,neg,neutral", "positive,negative,neutral"),
        ("Positive,Negative", "P,N"),
        ("spam,not_spam", "spam,not spam"),
        ("NotSpam,Spam", "not-spam,spam"),
        ("cafe,'bar'", "café,bar"),
        ("cats,dogs", "cat,dog"),
    ],
)
def test_plain_synonyms_are_read_as_one(tasks, answers, truths):
    answers, truths = answers.split(","), truths.split(",")
    rows = crowd(tasks, len(truths))
    log = read(spelt(rows, answers, truths))
    assert (right(log), len(log.labels)) == (matches(rows), len(truths))
    assert "spelt in two ways were read as one" in notes(log)
    assert right(read(spelt(rows, answers, truths), same="exact")) < matches(rows)


@SIZES
@pytest.mark.parametrize(
    ("answers", "truths"),
    [
        ("cat,dog,fox", "0,1,2"),
        ("1,2,3", "cat,dog,fox"),
        ("cat,dog,bird", "cat,dog,aves"),
        ("1,2,3", "0,1,2"),
        ("1,2", "0,1"),
        ("1,-1", "1,0"),
        ("yes,no", "0,1"),
        ("reject,accept", "yes,no"),
        ("spam,ham", "spam,not spam"),
        ("none,mild,severe", "0,1,2"),
    ],
)
def test_other_spellings_stop_with_the_pairs_that_settle_them(tasks, answers, truths):
    answers, truths = answers.split(","), truths.split(",")
    rows = crowd(tasks, len(truths))
    table = spelt(rows, answers, truths)
    suggested = re.search(r'as in "(.*)"', refusal(table, "same"))[1]
    pairs = {f"{one}={other}" for one, other in zip(answers, truths, strict=True) if one != other}
    assert set(suggested.split(",")) == pairs
    assert right(read(table, same=suggested)) == matches(rows)
    assert right(read(table, same=dict(zip(truths, answers, strict=True)))) == matches(rows)
    assert right(read(table, same="exact")) == matches(table)


@SIZES
@pytest.mark.parametrize("whose", [0, 1], ids=["workers", "tasks"])
def test_a_part_of_the_log_in_another_spelling(tasks, whose):
    rows, names = crowd(3 * tasks, 2), ("cat", "dog")

    def mixed(others):
        return [(*r[:2], (others if r[whose] % 5 < 2 else names)[r[2]], names[r[3]]) for r in rows]

    assert '"chat=cat,chien=dog"' in refusal(mixed(["chat", "chien"]), "same")
    assert right(read(mixed(["chat", "chien"]), same="chat=cat; chien=dog")) == matches(rows)
    assert right(read(mixed(["c", "d"]))) == matches(rows)


def test_some_truths_in_another_spelling():
    rows = crowd(40, 2)
    table = [(w, t, "ab"[a], ("ab" if t > 9 else "12")[true]) for w, t, a, true in rows]
    assert "'1', '2'" in refusal(table, "same").replace("'2', '1'", "'1', '2'")
    assert right(read(table, same="a=1,b=2")) == matches(rows)


def test_half_the_pairs_leave_the_rest_in_doubt():
    table = spelt(crowd(30, 3), ["cat", "dog", "a, b"], "012")
    assert '"a, b"=2' in refusal(table, "same", same="cat=0,dog=1")
    assert right(read(table, same='cat=0, dog=1, "A, b"=2')) == matches(crowd(30, 3))
    assert "in no answer or truth: 'cow'" in notes(read(table, same="cow=0,exact"))


@pytest.mark.parametrize("same", ["yes", "yes=", "=1", "a=b=c", '"a=b', "a=b,,c=d", "a=b," * 9_000])
def test_what_is_no_pair_is_refused(same):
    refusal(crowd(4, 2), "same", same=same)


def honest_logs():
    luck, rows, names = random.Random(1), crowd(200, 4), ["cat", "dog", "fox", "owl"]
    table = spelt(rows, names, names)

    def with_answers(share, words):
        return [
            (w, t, luck.choice(words) if luck.random() < share else a, g) for w, t, a, g in table
        ]

    def texts(make, accuracy):
        truths, slips = ([make() for _ in range(200)] for _ in range(2))
        return [
            (
                w,
                t,
                truths[t] if luck.random() < accuracy else luck.choice([slips[t], make()]),
                truths[t],
            )
            for w, t, _, _ in rows
        ]

    def near(true, spread):
        return true + round(luck.gauss(0, spread))

    words = ["the", "red", "fox,", "ran", "to;", "a", "big", "old", "barn", "and/or", "sat", "down"]
    yield "junk", with_answers(0.01, ["asdf", "-", "1", "y", "cat, dog", "none"])
    yield "can't tell", with_answers(0.15, ["can't tell", "unknown", "?"])
    yield "gold of two classes", [row for row in table if row[3] < "e"]
    yield "gold of one class", [row for row in table if row[3] == "cat"]
    yield "spammer", [(w, t, a if w else "x", g) for w, t, a, g in table]
    yield "checksums", texts(lambda: f"{luck.getrandbits(64):x}z", 0.5)
    yield "free text", texts(lambda: " ".join(luck.choices(words, k=6)).strip(","), 0.4)
    yield "counts", [(w, t, near(t % 90, 2), t % 90) for w, t, _, _ in rows]
    yield (
        "ends of a scale",
        [(w, t, min(5, max(1, near(g, 1))), g) for w, t, _, _ in rows for g in [1 + t % 2 * 4]],
    )
    yield "letters", spelt(crowd(200, 6), "ynt10f", "ynt10f")
    yield "grades", spelt(rows, ["a", "a-", "a+", "b"], ["a", "a-", "a+", "b"])
    yield "near twins", spelt(rows, *[["resign", "re-sign", "no", "not sure"]] * 2)
    yield "commas", spelt(rows, *[["yes", "yes, often", "no", "no, never"]] * 2)
    yield "points", texts(lambda: f"({luck.randrange(9)}, {luck.randrange(9)})", 0.6)
    yield "decimal commas", texts(lambda: f"{luck.randrange(9)},{luck.randrange(1, 9)}", 0.6)


@pytest.mark.parametrize("rows", [pytest.param(rows, id=name) for name, rows in honest_logs()])
def test_an_honest_log_is_left_alone(rows):
    log = read(rows)
    assert (right(log), len(log.answers)) == (matches(rows), len(rows))


def test_labels_that_never_match_are_named():
    rows = [*spelt(crowd(60, 2), "ab", "ab"), (0, 99, "a", "c"), (9, 0, "dunno", "a")]
    log = read(rows)
    assert re.search(r"no worker ever gives.*'c'.*never a given truth.*'dunno' \(1\)", notes(log))


LISTS = {sign: sign.join for sign in ("|", ",", ", ", ";", "\n", " ")} | {
    "JSON": json.dumps,
    "Python": repr,
}


def ticks(tasks, boxes=("cat", "dog", "été", "sky")):
    luck = random.Random(tasks)

    def some():
        return luck.sample(boxes, luck.randint(1, 3))

    truths = [some() for _ in range(tasks)]
    return [
        (w, t, luck.sample(true, len(true)) if luck.random() < 0.7 else some(), sorted(true))
        for t, true in enumerate(truths)
        for w in range(5)
    ]


@SIZES
@pytest.mark.parametrize(
    ("answer", "truth"),
    [*((name, name) for name in LISTS), ("JSON", "|"), ("|", "\n"), (";", ", ")],
)
def test_ticked_boxes_in_any_order(tasks, answer, truth):
    rows = ticks(tasks)
    table = [(w, t, LISTS[answer](a), LISTS[truth](g)) for w, t, a, g in rows]
    expected = sum(sorted(a) == g for _, _, a, g in rows)
    assert right(log := read(table)) == right(read(table, several="ticked")) == expected
    assert "the same ticked boxes" in notes(log)
    if answer == truth:
        assert right(read(table, several="exact")) == matches(table)


def test_boxes_with_numbers_and_with_other_names():
    rows = ticks(40, ("1", "2", "3", "10"))
    expected = sum(sorted(a) == g for _, _, a, g in rows)
    assert right(read([(w, t, ",".join(a), ",".join(g)) for w, t, a, g in rows])) == expected
    named = [(w, t, "|".join(f"x{n}" for n in a), ",".join(g)) for w, t, a, g in rows]
    refusal(named, "same")
    assert right(read(named, same="x1=1,x2=2,x3=3,x10=10")) == expected


def test_pairs_of_boxes_that_the_truths_list_in_one_order():
    answers = [["cat|out", "out|cat", "cat|out"], ["dog|out", "out|dog", "out|cat"]]
    rows = [(w, t, answers[t % 2][w], answers[t % 2][0]) for t in range(4) for w in range(3)]
    assert right(read(rows)) == 10


def test_a_ranking_keeps_its_order():
    orders = ["a,b,c", "b,a,c", "c,b,a", "a,c,b"]
    log = read(spelt(rows := crowd(40, 4), orders, orders))
    assert right(log) == matches(rows)
    assert "order within a cell was taken to matter" in notes(log)


def test_what_may_be_a_ranking_stops():
    orders = ["a|b", "b|a", "c|a", "a|c"]
    table = spelt(rows := crowd(40, 4), orders, orders)
    assert "another order" in refusal(table, "several")
    assert right(read(table, several="exact")) == matches(rows)
    assert right(read(table, several="Ticked")) == sum(a // 2 == g // 2 for _, _, a, g in rows)
    assert "Did you mean 'ticked'" in refusal(table, "several", several="tick")


@SIZES
@pytest.mark.parametrize(
    "form", ["cat\ndog", "Dog | Cat", "cat, dog", '["cat","dog"]', "cat or dog", "cat/dog"]
)
def test_a_truth_that_allows_two_labels(tasks, form):
    rows, names = crowd(tasks, 3, accuracy=0.6), ["cat", "dog", "fox"]
    table = spelt(rows, names, [form, "dog", "fox"])
    log = read(table)
    assert right(log) == sum(a == g or (a, g) == (1, 0) for _, _, a, g in rows)
    assert log.labels == names
    assert "allows several labels" in notes(log)
    assert right(read(table, several="exact")) == matches(table)


def test_one_box_of_two_is_not_right():
    rows = spelt(crowd(30, 3, accuracy=0.5), *[["cat", "dog", "cat|dog"]] * 2)
    assert right(log := read(rows)) == matches(rows)
    assert "only one of its truth's labels" in notes(log)
    assert right(read(rows, several="either")) == sum(a == g or "|" in g for _, _, a, g in rows)


def test_a_lone_double_tick_leaves_a_doubt():
    rows = spelt(crowd(30, 2), ["cat", "dog"], ["cat|dog", "dog"])
    rows.append((9, 0, "dog|cat", "cat|dog"))
    assert "'cat|dog'" in refusal(rows, "several")
    dogs = sum(a == g for _, _, a, g in rows)
    assert right(read(rows, several="either")) == dogs + 15 * 5 + 1
    assert right(read(rows, several="ticked")) == dogs + 1


def test_a_truth_that_allows_two_sets_of_boxes_in_any_of_its_spellings():
    rows = [(0, 0, "a|b", "a|b\nc"), (1, 0, "c", "c\na|b"), (2, 0, "a", "a|b\nc"), (0, 1, "a", "a")]
    assert read(rows).wrong.tolist() == [False, False, True, False]


def test_text_on_several_lines_is_one_label():
    rows = [(0, 0, "1 High St\nYork", "1 high st york."), (1, 0, "York", "1 High St\n York")]
    log = read(rows)
    assert (log.labels, right(log)) == (["1 high st york", "york"], 1)


@SIZES
@pytest.mark.parametrize("word", ["None", "NA", "null", "-", "nan", "unknown", "?", "N/A"])
def test_a_word_that_workers_agree_on_is_a_label(tasks, word):
    rows, names = crowd(tasks, 3, accuracy=0.7), ["eu", "asia", word]
    log = read(spelt(rows, names, names))
    assert (right(log), len(log.answers)) == (matches(rows), len(rows))
    assert "counted as a label" in notes(log)
    listed = read(spelt(rows, names, names), blanks=[word])
    assert len(listed.answers) == sum(2 not in row[2:] for row in rows)


@SIZES
@pytest.mark.parametrize("word", ["None", "NA", "-", "?", "unknown"])
def test_a_truth_that_no_answer_bears_out_is_a_blank(tasks, word):
    rows = spelt(crowd(tasks, 2), "ab", "ab")
    log = read([(w, t, a, g if t % 3 else word) for w, t, a, g in rows])
    assert len(log.truths) == tasks * 2 // 3
    assert "counted as a blank truth" in notes(log)
    assert "consensus option would keep" in notes(log)
    once = read([(w, t, a, word if w != 2 else g) for w, t, a, g in rows])
    assert right(once) == matches(rows)


def gaps(word, truths):
    rows = enumerate(spelt(crowd(90, 2), "ab", "ab"))
    return [
        (w, t, a if n % 7 else word, word if truths and t % 3 == 0 else g)
        for n, (w, t, a, g) in rows
    ]


@pytest.mark.parametrize("truths", [False, True])
def test_scattered_gaps_are_blank_if_they_are_na_and_in_doubt_if_they_are_none(truths):
    blank = read(gaps("NA", truths))
    assert (blank.labels, len(blank.blank_tasks) > 0) == (["a", "b"], True)
    rows = gaps("None", truths)
    message = refusal([*rows, (9, 1, "NULL", "b")], "blanks")
    assert "'None' may be a label or a blank" in message
    assert 'give "NULL,None" if it is one, or "NULL" if it is a label' in message
    assert read(rows, blanks=["None"]).answers.tolist() == blank.answers.tolist()
    assert len(read(rows, blanks=[]).answers) == len(rows)


def test_na_in_every_cell_of_a_task_is_in_doubt():
    rows = [*spelt(crowd(6, 2), "ab", "ab"), *((w, 9, "NA", "NA") for w in range(3))]
    assert "'NA' may be" in refusal(rows, "blanks")


def test_na_may_stand_for_a_truth():
    table = spelt(rows := crowd(30, 2), ["good", "N/A"], ["good", "not applicable"])
    refusal(table, "blanks")
    assert right(read(table, same="N/A=not applicable")) == matches(rows)


def test_a_label_and_a_word_that_is_a_label_conflict():
    rows = [*spelt(crowd(30, 2), *[["a", "None"]] * 2), (9, 0, "a", "None")]
    assert "conflicting truths for task 't0'" in refusal(rows, "")


def without_truths(rows, kept=0):
    return [(w, t, a, g if t < kept else "") for w, t, a, g in rows]


def test_the_consensus_outweighs_a_majority_of_poor_workers():
    luck = random.Random(3)
    rows = [
        (w, t, t % 2 if w < 2 or luck.random() < 0.6 else 1 - t % 2, t % 2)
        for t in range(200)
        for w in range(7)
    ]
    votes = np.array([a for _, _, a, _ in rows]).reshape(200, 7).sum(axis=1) > 3
    log = read(without_truths(rows), consensus=True)
    assert log.truths.tolist() == [0, 1] * 100 != votes.tolist()
    account = " ".join(log.account())
    assert log.consensus
    assert f"Agreement with the consensus: {matches(rows) / len(rows):.1%}" in account
    assert "correct" not in account.lower()


def test_given_truths_are_kept_and_a_weak_consensus_is_named():
    rows = without_truths([(w, t, a, 1 - g) for w, t, a, g in crowd(10, 2, accuracy=1)], kept=2)
    log = read(
        [*rows, (0, 10, 1, ""), (0, 11, "", ""), (0, 12, 0, ""), (1, 12, 1, "")], consensus=True
    )
    assert log.truths.tolist()[:11] == [1, 0, *[0, 1] * 4, 1]
    assert re.search(
        r"given truth: 2\..* place: 10\..*single answer.*: 1 of 10.*half.*: 1 of 10", notes(log)
    )
    assert str(log.set_aside[0]).startswith("Rows of tasks without truth: 1 ")


def test_the_consensus_changes_nothing_where_every_task_has_a_truth():
    log = read(rows := crowd(10, 2), consensus=True)
    assert (log.consensus, right(log)) == (False, matches(rows))
    assert "changed nothing" in notes(log)


def test_spellings_and_orders_do_not_split_a_consensus():
    rows = crowd(30, 2, accuracy=1)
    mixed = [(w, t, [("yes", "no"), ("TRUE", "FALSE")][w % 2][a], "") for w, t, a, _ in rows]
    assert right(read(mixed, consensus=True)) == len(rows)
    boxes = [(w, t, "|".join(a), "") for w, t, a, _ in ticks(60)]
    tidy = [(w, t, "|".join(sorted(a)), "") for w, t, a, _ in ticks(60)]
    assert right(read(boxes, consensus=True)) == right(read(tidy, consensus=True))


def suggestion(message):
    return re.search("as in (.*), or give exact", message)[1]


@pytest.mark.parametrize(
    "answers",
    [
        ("plain", "two words"),
        ("not spam, fine", "promo=ad"),
        ("$10", "$5 isn't"),
        ("free!", "`x` \\ y"),
        ('6" nail', "'tis"),
        ("a=b;c", "b"),
    ],
)
def test_the_suggested_pairs_work_in_a_shell_and_as_they_stand(answers):
    table = spelt(rows := crowd(30, 2), answers, ["dogs'", "b"])
    shown = suggestion(refusal(table, "same"))
    passed = subprocess.check_output(["sh", "-c", f"printf %s {shown}"], text=True)
    assert right(read(table, same=shown)) == right(read(table, same=passed)) == matches(rows)


@pytest.mark.parametrize("quote", ["", '"', "'"])
def test_a_list_may_be_typed_in_quotes(quote):
    assert split_list(f"{quote}NA,-1{quote}") == ["NA", "-1"]
    assert split_list(2 * quote) == []


@pytest.mark.parametrize("flagged", [2, 7], ids=["half", "few"])
def test_a_flag_for_test_questions_is_not_taken_for_the_truth(flagged):
    rows = [(w, t, a, t // 2 % flagged == 0) for w, t, a, _ in crowd(56, 2)]
    with pytest.raises(InputError) as stop:
        read(rows)
    same, columns = stop.value.problems
    assert (same.key, columns.key, "truth=NAME" in columns.message) == ("same", "columns", True)
    assert suggestion(same.message) == '"0=false,1=true"'
    log = read(rows, same=suggestion(same.message))
    assert right(log) == matches(rows)
    assert "the truth column of log.csv may be the wrong one" in notes(log)


def test_only_a_truth_that_agreeing_workers_miss_gets_a_warning():
    assert "wrong one" in notes(read([(w, t, a, t // 3 % 3) for w, t, a, _ in crowd(45, 3)]))
    for accuracy in (0, 0.2, 0.9):
        assert "wrong one" not in notes(read(crowd(45, 3, accuracy)))


@pytest.mark.parametrize(
    "camps",
    [
        ("spam,ham,promo", "0,1,2"),
        ("spam,ham,promo", "junk,ham,promo"),
        ("spam,ham", "junk,ok", "1,2"),
        ("yes,no", "0,1"),
    ],
)
def test_workers_with_their_own_words_do_not_split_a_consensus(camps):
    camps = [words.split(",") for words in camps]
    rows = crowd(60, len(camps[0]))
    table = [(w, t, camps[w % len(camps)][a], "") for w, t, a, _ in rows]
    log = read(table, consensus=True, same=suggestion(refusal(table, "same", consensus=True)))
    plain = read(without_truths(rows), consensus=True)
    assert (right(log), len(log.labels)) == (right(plain), len(plain.labels))
    assert len(read(table, consensus=True, same="exact").labels) > len(plain.labels)


@pytest.mark.parametrize("rows", [pytest.param(rows, id=name) for name, rows in honest_logs()])
def test_an_honest_log_with_no_truths_is_left_alone(rows):
    assert len(read(without_truths(rows), consensus=True).answers) == len(rows)


@pytest.mark.parametrize(
    ("number", "classes", "truths"),
    [("-1", 3, False), ("-1", 3, True), ("-99", 2, True), ("999", 5, False)],
)
def test_a_number_for_a_gap_is_in_doubt(number, classes, truths):
    rows = [
        (w, t, a if n % 7 else number, number if truths and t % 4 == 0 else g)
        for n, (w, t, a, g) in enumerate(crowd(90, classes))
    ]
    assert f'give "{number}" if it is one' in refusal(rows, "blanks")
    log = read(rows, blanks=[number])
    assert right(log) == matches([row for row in rows if number not in row])
    assert len(read(rows, blanks=[]).answers) == len(rows)


@pytest.mark.parametrize("accuracy", [0.2, 0.5, 0.9])
@pytest.mark.parametrize("scale", [(-1, 1), (-1, 0, 1), (-2, -1, 0, 1, 2), (97, 98, 99)])
def test_a_number_on_a_scale_is_a_label(scale, accuracy):
    rows = spelt(crowd(90, len(scale), accuracy), scale, scale)
    assert right(read(rows)) == matches(rows)
    assert "blank" not in notes(read(without_truths(rows), consensus=True))


def test_gaps_in_a_table_with_a_column_for_each_worker():
    luck = random.Random(1)
    table = [[t, *luck.sample([t % 2, t % 2, -1, "NA"], 4), t % 2] for t in range(30)]
    wide = source([["id", "Ann", "Bo", "Cy", "Di", "gold"], *table])
    with pytest.raises(InputError, match='give "NA,-1" if it is one, or "NA" if'):
        read_log(wide)
    log = read_log(wide, blanks=["na", "-1"])
    assert (right(log), len(log.answers), len(log.blank_tasks)) == (60, 60, 0)
    assert "'-1', 'na' counted as an empty answer cell" in notes(log)
