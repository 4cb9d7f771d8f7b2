"""The one request that both pages repeat until their study is done."""

from typing import Any

from flask import Flask, Response, jsonify

from app.hosting.compiling import await_engine, must_wait
from app.hosting.limits import heavy
from app.hosting.sent import Sent
from app.links.experiments import read_cancelled_at
from app.studies.files import file_writer
from app.studies.resuming import ResumingRunner, UnderWay, pause, unpaused
from app.studies.study import Study, TooLargeError, study_at
from simcore.figures.style import GRAPH_CONFIG
from simcore.reports.cards import Card, node, verdict_card

_NOT_RUN = "This is more than the page can run. Ask for less, or use the command below."
_COMPILING = "Compiling the masters…"
_WHY_IT_WAITS = (
    "There is no answer yet, because the masters are being compiled. That happens once, and "
    "can take half a minute."
)


def add_study_route(server: Flask) -> None:
    """Serve `POST /api/study`."""
    server.add_url_rule("/api/study", "study", _advance, methods=["POST"])


def _advance() -> Response:
    """Takes `address`. With `csv_at` or `file_at`, gives that once so many slices are in.

    A file also needs its `format`, and a figure its `measure`.
    A request that `is_first` is answered at once if there is compiling to wait for.
    """
    sent = Sent.body()
    address = sent.text("address")
    wanted = next((name for name in ("csv", "file") if sent.has(f"{name}_at")), "")
    wanted_at = sent.of(int, f"{wanted}_at") if wanted else 0
    try:
        study = study_at(address)
    except TooLargeError as error:
        return _shown([_refusal(error), verdict_card(_NOT_RUN)], refused=True)
    write = file_writer(address, study, sent) if wanted == "file" else study.csv
    if sent.flag("is_first") and must_wait(study.scenarios, study.plain_seconds):
        waiting = {"progress": 0, "status": _COMPILING, "slices": 0}
        return _shown([verdict_card(_WHY_IT_WAITS)], base=study.base, **waiting)
    await_engine(study.scenarios, study.plain_seconds)  # before it takes a turn that others need
    with heavy(can_wait=True):
        can_pause = study.is_slow_to_replay and not wanted and read_cancelled_at(address) is None
        runner, steps = (can_pause and unpaused(address)) or _from_the_start(study)
        for state in steps:
            if wanted and (runner.slices >= wanted_at or state.progress == 1):
                return jsonify({wanted: write(state)})
            if runner.is_out_of_time:
                break
        if wanted:
            return jsonify({wanted: None})
        progress = {"progress": state.progress, "status": state.status, "slices": runner.slices}
        measures = list(study.measures.items())
        reply = _shown(study.cards(state), base=study.base, measures=measures, **progress)
        if can_pause and runner.is_out_of_time and state.progress < 1:
            pause(address, (runner, steps))
        return reply


def _from_the_start(study: Study[Any]) -> UnderWay:
    runner = ResumingRunner(study.name)
    return runner, study.steps(runner.run)


def _shown(cards: list[Card], **more: Any) -> Response:
    return jsonify(cards=list(map(vars, cards)), config=GRAPH_CONFIG, **more)


def _refusal(error: TooLargeError) -> Card:
    advice = "Ask for less, or run it on your own machine, where it uses every core:"
    notes = [
        node("p", f"{error} {advice}", role="alert"),
        node("pre.command", error.command, tabindex="0"),
        node("button.button", "Copy the command", **{"data-copy": error.command}),
    ]
    if " scenario.toml " in error.command:
        notes.append(
            node("p.muted", "First download the scenario as scenario.toml in the simulator.")
        )
    return Card("refusal", "Too large for this page", notes=notes)
