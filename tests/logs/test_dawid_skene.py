"""Dawid-Skene against crowd-kit's recorded labels, and in cases whose answer is known."""

import json
import math
import tracemalloc
from collections import Counter, defaultdict

import numpy as np
import pytest

from simcore.logs.dawid_skene import MOST_LABELS, dawid_skene
from tests.logs.crowd_kit import CASES, RECORDED, synthetic


def labels_of(rows):
    return dawid_skene(*np.array(rows, np.int32).reshape(-1, 3).T).tolist()


def by_task(rows):
    tasks = defaultdict(list)
    for task, worker, answer in rows:
        tasks[task].append((worker, answer))
    return list(tasks.values())


@pytest.mark.parametrize("name", CASES)
def test_every_label_is_crowd_kits(name):
    rows = synthetic(*CASES[name])
    expected = list(map(int, json.loads(RECORDED.read_text())[name]))
    assert labels_of(rows) == expected
    votes = [Counter(answer for _, answer in said).most_common(1)[0][0] for said in by_task(rows)]
    assert np.count_nonzero(np.not_equal(votes, expected)) > 15  # so a vote would not pass


def plain_one_coin(rows):
    tasks, labels = by_task(rows), len({answer for *_, answer in rows})
    answered = Counter(worker for _, worker, _ in rows)
    odds = [Counter(answer for _, answer in said) for said in tasks]
    for _ in range(60):
        right = Counter()
        for said, task in zip(tasks, odds, strict=True):
            for worker, answer in said:
                right[worker] += task[answer] / sum(task.values())
        skill = {worker: (right[worker] + 1) / (count + 2) for worker, count in answered.items()}
        odds = [
            {
                label: math.prod(
                    skill[worker] if answer == label else (1 - skill[worker]) / (labels - 1)
                    for worker, answer in said
                )
                for _, label in said
            }
            for said in tasks
        ]
    return [max(task, key=task.get) for task in odds]


def test_with_many_labels_it_is_the_one_coin_model():
    rows = synthetic(4, 4 * MOST_LABELS, 12, tasks=150)
    assert len({answer for *_, answer in rows}) > MOST_LABELS
    assert labels_of(rows) == plain_one_coin(rows)


@pytest.mark.parametrize("votes", ["aaa", "aab", "aaabb", "aabc", "aaaaaabbbbb"])
def test_workers_with_one_answer_each_get_the_vote_and_not_the_commonest_label(votes):
    truths = [task % 10 == 0 for task in range(100)]
    rows = [
        (task, len(votes) * task + place, "abc".index(vote) ^ truth)
        for task, truth in enumerate(truths)
        for place, vote in enumerate(votes)
    ]
    assert labels_of(rows) == truths


def test_a_worker_who_always_says_the_opposite_is_evidence():
    truths = [task % 2 for task in range(20)]
    rows = [(t, w, truth ^ (w == 3)) for t, truth in enumerate(truths) for w in range(4)]
    assert labels_of([*rows, (20, 3, 0), (21, 3, 1)]) == [*truths, 1, 0]


@pytest.mark.parametrize("is_checksum", [False, True])
def test_a_tie_favours_neither_the_lower_code_nor_the_first_answer(is_checksum):
    rows = [(t, w, w + 2 * t * is_checksum) for t in range(400) for w in range(2)]
    labels = labels_of(rows)
    assert 160 < sum(label % 2 for label in labels) < 240
    assert labels_of(rows[::-1]) == labels


def test_gaps_in_the_numbers_one_answer_and_none():
    assert labels_of([(3, 70_000, 9), (1, 5, 900_000)]) == [-1, 900_000, -1, 9]
    assert labels_of([(0, 0, 0)]) == [0]
    assert labels_of([]) == []


def test_checksums_from_many_workers_take_little_memory():
    tasks = np.repeat(np.arange(30_000, dtype=np.int32), 3)
    workers = np.arange(90_000, dtype=np.int32)
    answers = 2 * tasks + (workers % 3 == 0)
    tracemalloc.start()
    labels = dawid_skene(tasks, workers, answers)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert labels.tolist() == list(range(0, 60_000, 2))
    assert peak < 200 * len(answers)
