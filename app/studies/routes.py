"""The one request that both pages repeat until their study is done."""

from typing import Any

from flask import Flask, Response, jsonify

from app.hosting.compiling import await_engine, must_wait
from app.hosting.limits import heavy
from app.hosting.sent import Sent
from app.links.experiments import read_cancelled_at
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
    """Takes `address`; with `csv_at`, gives the CSV once that many slices are in.

    A request that `is_first` is answered at once if there is compiling to wait for.
    """
    sent = Sent.body()
    address = sent.text("address")
    csv_at = sent.of(int, "csv_at") if sent.has("csv_at") else None
    try:
        study = study_at(address)
    except TooLargeError as error:
        return _shown([_refusal(error), verdict_card(_NOT_RUN)], refused=True)
    if sent.flag("is_first") and must_wait(study.scenarios, study.plain_seconds):
        waiting = {"progress": 0, "status": _COMPILING, "slices": 0}
        return _shown([verdict_card(_WHY_IT_WAITS)], base=study.base, **waiting)
    await_engine(study.scenarios, study.plain_seconds)  # before it takes a turn that others need
    with heavy(can_wait=True):
        can_pause = (
            study.is_slow_to_replay and csv_at is None and read_cancelled_at(address) is None
        )
        runner, steps = (can_pause and unpaused(address)) or _from_the_start(study)
        for state in steps:
            has_csv = csv_at is not None and (runner.slices >= csv_at or state.progress == 1)
            if has_csv:
                return jsonify(csv=study.csv(state))
            if runner.is_out_of_time:
                break
        if csv_at is not None:
            return jsonify(csv=None)
        progress = {"progress": state.progress, "status": state.status, "slices": runner.slices}
        reply = _shown(study.cards(state), base=study.base, **progress)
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
