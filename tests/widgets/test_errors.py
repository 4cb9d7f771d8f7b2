"""Every form words its errors with labels. Files, links and the API keep their keys."""

import pytest

from app.hosting.sent import Sent
from app.links import View
from app.links.experiments import experiment_of
from app.live.editor.draft import Draft
from app.live.log_upload.callbacks import _worded
from app.studies import draft as studies
from app.studies import form
from app.studies.study import study_at
from app.widgets.errors import in_labels
from simcore import InputError, Scenario
from simcore.errors import Problem
from simcore.lessons import load_lessons
from simcore.scenario import Group, Master

S3 = Scenario.preset("s3")
LATE = S3.with_settings({"events": [{"round": 400, "set": {"select": 9}}]})


def test_every_parameter_is_named_by_its_label():
    for prefix, table, suffix in (("master", Master, ""), ("workers.1", Group, " (group 2)")):
        for name, parameter in table.parameters().items():
            with pytest.raises(InputError) as refused:
                S3.with_settings({f"{prefix}.{name}": "?" * 99})
            assert str(refused.value).startswith(f"{prefix}.{name}: ")
            assert in_labels(refused.value.problems).startswith(f"{parameter.label}{suffix}: ")


@pytest.mark.parametrize(
    "message",
    [
        "'p_audit_min' is not allowed.",
        '"it\'s master.select" is not allowed.',
        "the log's 5 rounds of some_name. Allowed: linear, learning_rate.",
    ],
)
def test_what_the_user_typed_or_may_type_is_left_alone(message):
    assert in_labels([Problem("seed", message)]) == f"Seed: {message}"


@pytest.mark.parametrize(
    ("key", "text", "start"),
    [
        ("master.p_audit_min", "0.9", "Audit probability: 0.5 is below “Audit floor”;"),
        ("rounds", "10", "From round (intervention 1): 400 is after"),
        ("workers.1.count", "5", "Workers chosen (intervention 1): 9 is more"),
        ("workers.1.count", "200000", "Pool: 200,001 workers are more"),
    ],
)
def test_the_editors_settings(key, text, start):
    draft = Draft(View((LATE,)), "")
    draft.type_in({key: text})
    assert draft.refused[key].error.startswith(start)


@pytest.mark.parametrize(
    ("event", "field", "start"),
    [
        ({"key": "master.reward", "number": "-3"}, "number", "Reward: '-3'"),
        ({"key": "master.p_audit", "number": "0"}, "number", "Audit probability: 0.0 is below “A"),
        ({"key": "workers.learning_rate", "number": "7"}, "number", "Worker's learning rate: "),
        ({"workers": "x"}, "workers", "Of workers: 'x'"),
        ({"workers": "9"}, "workers", "Of workers: there is no worker 9"),
        ({"workers": "9999999"}, "workers", "Of workers: 9999999"),
        ({"round": "0"}, "round", "From round: '0'"),
        ({"round": "900"}, "round", "From round: 900 is after"),
    ],
)
def test_what_if(event, field, start):
    draft = Draft(View((S3,)), "")
    usual = {"key": "workers.type", "choice": "malicious", "workers": "0", "round": "5"}
    draft.act(Sent({"name": "intervene", "event": usual | {"number": ""} | event}))
    assert draft.event_errors[field].startswith(start)


def test_a_refused_button():
    draft = Draft(View((S3,)), "")
    draft.act(Sent({"name": "remove-group", "index": "1"}))
    assert draft.error.startswith("Workers chosen: 5 is more")


@pytest.mark.parametrize(
    ("view", "typed", "expected"),
    [
        (
            "sweep",
            {"values-0": "3, 50"},
            "Workers chosen: 50 is more than the pool has; give 1 to 9. "
            "(Varying “Workers chosen” = '50'.)",
        ),
        ("sweep", {"values-0": ""}, "Workers chosen: has no values; give at least one."),
        ("sweep", {"runs": "0"}, "Runs of each: '0'"),
        ("sweep", {"seed": "x"}, "First seed: 'x'"),
        ("advice", {"rounds": "0"}, "Tasks: '0'"),
        ("advice", {"max_wrong": "2"}, "Tolerable error: '2'"),
    ],
)
def test_the_experiments_form(view, typed, expected):
    opened = studies.Draft.of(experiment_of(S3, [("view", view), ("vary", "master.select=3")]))
    given = {opened.name_of(field): text for field, text in typed.items()}
    draft = studies.Draft(opened.opened, opened.given | given)
    with pytest.raises(InputError) as refused:
        study_at(draft.experiment().address)
    at_field = form.field_errors(draft, refused.value)
    assert list(at_field) == list(typed)
    assert next(iter(at_field.values())).startswith(expected)


def test_the_challenge(client):
    lesson = next(one for one in load_lessons()[0] if one.challenge)
    entry = dict.fromkeys(lesson.challenge.keys, "?")
    errors = client.post("/api/score", json={"lesson": lesson.slug, "entry": entry}).json["errors"]
    labels = [Master.parameters()[key].label for key in lesson.challenge.keys]
    assert [errors[key].partition(":")[0] for key in entry] == labels


def test_the_log_dialog_names_its_field_and_keeps_the_files_name():
    error = InputError("task_cost.xlsx has two tables; choose one.", "sheet")
    assert _worded(error) == "Sheet: task_cost.xlsx has two tables; choose one."


def test_the_api_keeps_its_keys(client):
    reply = client.post("/api/study", json={"address": "/experiments?vary=master.select=0"})
    assert reply.json["error"].startswith("master.select: ")
