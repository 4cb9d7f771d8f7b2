"""The one request that both pages repeat until their study is done."""

from typing import Any

from flask import Flask, Response, jsonify, request

from app.experiments.cards import Card, node
from app.experiments.slices import Turn
from app.experiments.studies import TooLargeError, study_at
from app.figures.style import GRAPH_CONFIG
from app.hosting.limits import heavy
from simcore.errors import InputError, quote


def add_study_route(server: Flask) -> None:
    """Serve `POST /api/study`."""
    server.add_url_rule("/api/study", "study", _take_a_turn, methods=["POST"])


def _take_a_turn() -> Response:
    """Takes `address`; with `csv_at`, gives the CSV once that many slices are in."""
    body = request.get_json(silent=True)
    address, csv_at = (
        (body.get("address"), body.get("csv_at")) if isinstance(body, dict) else (body, None)
    )
    if not isinstance(body, dict) or not isinstance(address, str):
        raise InputError(f"{quote(address)} is not allowed; give a page's address.", "address")
    if csv_at is not None and not isinstance(csv_at, int):
        raise InputError(f"{quote(csv_at)} is not allowed; give a whole number.", "csv_at")
    try:
        study = study_at(address)
    except TooLargeError as error:
        return _shown([_refusal(error)], refused=True)
    with heavy():
        turn = Turn(study.name)
        for state in study.steps(turn.run):
            has_csv = csv_at is not None and (turn.slices >= csv_at or state.progress == 1)
            if has_csv:
                return jsonify(csv=study.csv(state))
            if turn.is_over:
                break
        if csv_at is not None:
            return jsonify(csv=None)
        progress = {"progress": state.progress, "status": state.status, "slices": turn.slices}
        return _shown(study.cards(state), base=study.base, **progress)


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
