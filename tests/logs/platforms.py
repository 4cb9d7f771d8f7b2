"""The small log of `tables`, as each platform would export it."""

import json
from pathlib import Path

from tests.logs.tables import ANSWERS, ROWS, TRUTHS, source

# Files in `exports`, with their tasks, answers and correct answers.
SAMPLES = {
    "mturk.csv": (4, 12, 10),
    "mturk-two-a-row.csv": (4, 12, 10),
    "crowdflower.csv": (3, 9, 8),
    "toloka.tsv": (3, 9, 8),
    "label-studio.json": (4, 12, 10),
    "zooniverse.csv": (4, 12, 10),
    "lines.jsonl": (4, 12, 10),
    "column-a-worker.csv": (4, 8, 7),
    "odd-names.tsv": (4, 12, 10),
}
BY_TASK = {task: [(row[0], row[2]) for row in ROWS if row[1] == task] for task in TRUTHS}


def sample(name):
    return (Path(__file__).with_name("exports") / name).read_text(encoding="utf-8")


def as_lines(objects):
    return "".join(json.dumps(value) + "\n" for value in objects)


def saved(export):
    """A table, a list of objects or a file's text, as a file's content."""
    is_objects = isinstance(export, list) and isinstance(export[0], dict)
    return as_lines(export) if is_objects else export


def export_source(export, name="log", **options):
    return source(saved(export), name, **options)


def table(header, row):
    return [header.split(","), *(row(*cells) for cells in ROWS)]


def one_hot(answer):
    return {label: label == answer for label in "012"}


def turk(columns, cells):
    header = f"HITId,WorkerId,AssignmentStatus,Input.text,Input.gold,{columns},Approve,Reject"
    return table(header, lambda w, t, a, g: [t, w, "Approved", f"On {t}", g, *cells(a)])


def choice(label, name="kind"):
    return {"from_name": name, "to_name": "text", "type": "choices", "value": {"choices": [label]}}


def studio(result=lambda label: [choice(label)], user=lambda name: name):
    def annotation(name, label, is_truth=False):
        return {"completed_by": user(name), "ground_truth": is_truth, "result": result(label)}

    return [
        {
            "id": int(task),
            "data": {"text": f"On {task}"},
            "annotations": [annotation("lead", TRUTHS[task], True)]
            + [annotation(*pair) for pair in answers],
        }
        for task, answers in BY_TASK.items()
    ]


def zoo(annotations=lambda label: [{"task": "T0", "task_label": "Which?", "value": label}], flow=7):
    header = "classification_id,user_name,user_id,workflow_id,gold_standard,annotations,subject_ids"
    rows = table(header, lambda w, t, a, g: ["1", w, "", flow, "", json.dumps(annotations(a)), t])
    gold = (
        ["2", "team", "9", flow, "true", json.dumps(annotations(g)), t] for t, g in TRUTHS.items()
    )
    return [*rows, *gold]


def prodigy(answer):
    return [
        {"text": f"On {t}", "meta": {"gold": g}, "_input_hash": -int(t), "_task_hash": number}
        | {"_annotator_id": w, "_session_id": w, "answer": "accept"}
        | answer(a)
        for number, (w, t, a, g) in enumerate(ROWS)
    ]


def wide(names, gap=""):
    rows = (
        [task, *(said[n].replace("-", gap) for said in ANSWERS.values()), truth]
        for n, (task, truth) in enumerate(TRUTHS.items())
    )
    return [names.split(","), *rows]


OPTIONS = {"options": [{"id": number, "text": "A"} for number in range(3)], "_view_id": "choice"}
FLAT = [{"user": w, "item": int(t), "label": int(a), "gold": int(g)} for w, t, a, g in ROWS]
TABLES = {
    "Turk": turk("Answer.kind", lambda a: [a]),
    "Turk, with comments": turk("Answer.comments,Answer.kind", lambda a: ["{}", a]),
    "Turk, one-hot": turk("Answer.q.0,Answer.q.1,Answer.q.2", lambda a: one_hot(a).values()),
    "Turk, named radios": turk(
        "Answer.0.on,Answer.1.on,Answer.2.on", lambda a: one_hot(a).values()
    ),
    "Turk, crowd form": turk("Answer.taskAnswers", lambda a: [json.dumps([{"q": one_hot(a)}])]),
    "Turk, classifier": turk("Answer.taskAnswers", lambda a: [json.dumps([{"q": {"label": a}}])]),
    "Appen": table(
        "_unit_id,_golden,_id,_tainted,_worker_id,kind,label,kind_gold,kind_gold_reason",
        lambda w, t, a, g: [t, "true", w + t, str(w == "Di"), w, a, "an input", g, "Because"],
    ),
    "Appen, no test questions": table(
        "_unit_id,_worker_id,kind,text,truth", lambda w, t, a, g: [t, w, a, f"On {t}", g]
    ),
    "Appen, asking what is correct": table(
        "_unit_id,_worker_id,correct,correct_gold", lambda w, t, a, g: [t, w, a, g]
    ),
    "Toloka": table(
        "INPUT:a,INPUT:b,OUTPUT:kind,OUTPUT:comment,GOLDEN:kind,ASSIGNMENT:worker_id",
        lambda w, t, a, g: [int(t) // 2, int(t) % 2, a, "", g, w],
    ),
    "Label Studio CSV": table(
        "annotation_id,annotator,gold,id,image,lead_time,stars",
        lambda w, t, a, g: [w + t, w, g, t, f"{t}.png", len(w), json.dumps([{"rating": int(a)}])],
    ),
    "Zooniverse": zoo(),
    "Zooniverse, combo": zoo(lambda a: [{"task": "T9", "value": [{"task": "T1", "value": [a]}]}]),
    "Zooniverse, new combo": zoo(
        lambda a: [{"task": "T9", "value": ["T1"]}, {"task": "T1", "value": a}]
    ),
    "Zooniverse, survey": zoo(lambda a: [{"task": "T0", "value": [{"choice": a, "answers": {}}]}]),
    "Zooniverse, dropdown": zoo(
        lambda a: [{"task": "T0", "value": [{"select_label": "Kind", "value": "3f", "label": a}]}]
    ),
    "a column a worker": wide("item,Zoë,Bo,Cy,Di,gold"),
    "a column a worker, from R": wide(",Zoë,Bo,Cy,Di,truth", "NA"),
    "marks and plurals": table(
        "annotation_id,#mturk_workers,sentenceId,Responses*,gold_labels",
        lambda w, t, a, g: [w + t, w, t, a, g],
    ),
}
OBJECTS = {
    "flat": FLAT,
    "nested": [{"worker": {"id": w}, "task": t, "answer": [a], "truth": g} for w, t, a, g in ROWS],
    "Label Studio": studio(),
    "Label Studio, users as objects": studio(user=lambda name: {"id": name, "email": "a@b.c"}),
    "Label Studio, taxonomy": studio(lambda a: [choice(a) | {"value": {"taxonomy": [[a]]}}]),
    "Label Studio, with a text": studio(
        lambda a: [choice(a), {"from_name": "more", "type": "textarea", "value": {"text": ["Hm"]}}]
    ),
    "Label Studio, JSON-MIN": [
        {"id": int(t), "gold": g, "kind": {"choices": [a]}, "annotator": w, "annotation_id": w + t}
        for w, t, a, g in ROWS
    ],
    "Appen": [
        {
            "id": int(task),
            "data": {"text": "Same", "_golden": True, "kind_gold": [TRUTHS[task]]},
            "results": {"judgments": [{"worker_id": w, "data": {"kind": a}} for w, a in answers]},
        }
        for task, answers in BY_TASK.items()
    ],
    "Prodigy": prodigy(lambda a: OPTIONS | {"accept": [int(a)]}),
}
