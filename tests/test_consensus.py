"""Where the truth is only a consensus, nothing that a person reads says correct or wrong."""

import ast
import csv
import io
import json
import re
from dataclasses import asdict
from pathlib import Path

import pytest

import app.cli
from app.links import View, link_to, read_view, write_view
from app.links.experiments import experiment_of
from app.live.editor.edits import add_event, add_group, add_lane
from app.live.saving.outcome import outcome_of
from app.player.overview import overview
from app.studies.draft import Draft
from app.studies.form import controls
from app.studies.study import study_at
from simcore import Scenario, Simulation, run_batch
from simcore.experiments.running import choose_runner
from simcore.explain import explain_round, explain_worker
from simcore.masters import BUILT_IN, find_master
from simcore.scenario import WORKER_TYPES
from simcore.theory import guarantee
from simcore.wording.vocabulary import CONSENSUS
from tests.judging import AGREEMENT, FITTED, KNOWN, REPLAY, judgements

ROOT = Path(__file__).parent.parent
SHORT = REPLAY.with_settings({"rounds": 20})
# What programs read: released names, and Plotly's own.
FOR_PROGRAMS = {"phrases", "template", "config", "key", "xanchor", "data-address"}
COMMANDS = [
    "run",
    "run --set master.mechanism=gold",
    "batch --runs 5 --vary master.select=1,3",
    "arena --runs 2",
    "advise --max-wrong 0.3",
    "attack --runs 2 --master paper,storj",
]


def words_in(data):
    """Every text in some JSON, but for the names of the results."""
    if isinstance(data, dict):
        return words_in([value for key, value in data.items() if key not in FOR_PROGRAMS])
    if isinstance(data, list | tuple):
        return "\n".join(map(words_in, data))
    return data if isinstance(data, str) and data not in ("correct", "wrong") else ""


@pytest.fixture
def printed(capsys, tmp_path):
    def call(line, scenario=SHORT):
        scenario.save(file := tmp_path / "scenario.toml")
        with pytest.raises(SystemExit) as stopped:
            app.cli.main([*line.split(), str(file)])
        assert not stopped.value.code
        return capsys.readouterr().out

    return call


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_speaks_of_agreement_and_marks_its_data(printed, line):
    text = " ".join(printed(line).split())
    assert judgements(text) == set()
    assert CONSENSUS.note in text
    rows = csv.DictReader(io.StringIO(printed(f"{line} --format csv")))
    assert {row["consensus"] for row in rows} == {"true"}
    data = printed(f"{line} --format json")
    assert '"consensus": true' in data
    assert judgements(re.sub(r"(?m)^\w+$", "", words_in(json.loads(data)))) == set()


def test_a_run_gives_its_agreement(printed):
    agreed = (Simulation(SHORT).run().outcome == "correct").mean()
    assert re.search(rf"Agreement with the consensus +{agreed:.0%}", printed("run"))
    assert "consensus" not in printed("run", KNOWN) + printed("run --format csv", KNOWN)


@pytest.mark.parametrize("master", BUILT_IN)
@pytest.mark.parametrize("scenario", [REPLAY, FITTED], ids=["replay", "fitted"])
def test_explanations_and_charts(scenario, master):
    turn = {"round": 2, "workers": [0, 1], "set": {"type": "faulty", "p_cheat": 0.5}}
    scenario = scenario.with_settings({"master.mechanism": master, "events": [turn]})
    history = Simulation(scenario).run()
    kinds = {(one.audited, one.outcome): one.round for one in history}
    reasons = [
        asdict(reason)
        for number in {0, 2, *kinds.values()}
        for is_masters_view in (False, True)
        for reason in explain_round(scenario, number, is_masters_view)
    ]
    worker = asdict(explain_worker(scenario, scenario.rounds, int(history.workers[-1].max())))
    assert judgements(words_in([reasons, worker, overview(View((scenario,)))])) == set()


def test_notebook_figures_and_findings():
    results = run_batch(REPLAY, 5, {"master.select": [1, 3]})
    for figure in (Simulation(FITTED).run().plot(), results.plot("wrong")):
        assert judgements(words_in(json.loads(figure.to_json()))) == set()
        assert AGREEMENT in figure.layout.title.text
    assert "differing results" in results.differences("wrong")[0].sentence


@pytest.mark.parametrize("view", ["distributions", "sweep", "advice", "arena"])
def test_an_experiments_form_and_cards(view):
    runs = [("runs", "3")] * (view != "advice")
    experiment = experiment_of(SHORT, [("view", view), *runs])
    study = study_at(experiment.address)
    *_, finished = study.steps(choose_runner(1))
    cards = study.cards(finished)
    assert judgements(words_in(list(map(asdict, cards)))) == set()
    assert CONSENSUS.note in words_in(cards[0 if view == "arena" else -1].notes)
    about, _other_scenarios, fields, problem = controls(Draft.of(experiment))
    form = repr([about, fields, problem.children]).replace("'error'", "")  # a field's part
    assert judgements(form) == set()


def test_each_of_mixed_lanes_keeps_its_own_words(client):
    view = View((KNOWN, REPLAY))
    shown = overview(view)
    known, unknown = (judgements(words_in(lane)) for lane in shown["lanes"])
    assert known == judgements(words_in(overview(View((KNOWN,)))["lanes"])) != set()
    assert unknown == set()
    assert "some of these runs" in shown["note"]
    assert re.search("Lane 1: .* wrong result.* Lane 2: .* differing result", outcome_of(view))
    for kind in ("rounds", "workers"):
        text = client.post(f"/api/download/{kind}", json={"address": write_view(view)}).text
        marks = {(row["lane"][0], row["consensus"]) for row in csv.DictReader(io.StringIO(text))}
        assert marks == {("1", "false"), ("2", "true")}
    results = run_batch(KNOWN, 1, {"consensus": [False, True]})
    assert results.columns.count("consensus") == 1


def test_the_key_survives_links_edits_saving_and_downloads(client):
    for lanes in [(REPLAY,), (KNOWN, REPLAY), (FITTED, KNOWN)]:
        assert read_view(write_view(View(lanes))).lanes == lanes
    edited = add_event(add_group(View((REPLAY,)), None), None, "master.reward", 2, "", 5)
    assert [lane.consensus for lane in add_lane(edited, None).lanes] == [True, True]
    sent = {"address": link_to(REPLAY)}
    for kind in ("toml", "json"):
        assert Scenario.parse(client.post(f"/api/download/{kind}", json=sent).data) == REPLAY
    assert "'consensus': True" in client.post("/api/download/python", json=sent).text
    saved = client.post("/api/saved", json=sent).json["id"]
    (preview,) = re.findall('og:description" content="(.*?)"', client.get(f"/r/{saved}").text)
    assert AGREEMENT in preview
    assert judgements(preview) == set()


@pytest.mark.parametrize("settings", [{}, {"master.p_audit_min": 1, "master.p_audit": 1}])
def test_the_theory_guarantees_nothing(settings):
    proved = Scenario.preset("s3").with_settings(settings)
    assert guarantee(proved).verdict == "guaranteed"
    assert guarantee(proved.with_settings({"consensus": True})).verdict == "unknown"


def test_every_replaced_phrase_is_still_in_use():
    """Or whoever rewords one would bring the judgement back unnoticed."""
    sources = [file for name in ("simcore", "app") for file in (ROOT / name).rglob("*.py")]
    texts = {
        node.value
        for file in sources
        if file.parent.name != "wording" or file.name == "__init__.py"
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Constant)
    }
    texts |= {kept.help.partition(" (")[0] for name in BUILT_IN for kept in find_master(name).keeps}
    texts |= {kind.description for kind in WORKER_TYPES.values()}
    assert CONSENSUS.phrases.keys() - texts == set()
    scripts = "".join(file.read_text("utf-8") for file in (ROOT / "assets").rglob("*.js"))
    scripts = re.sub(r'" \+\s+"', "", scripts)
    assert [one for one in CONSENSUS.players_phrases if f'"{one}"' not in scripts] == []
