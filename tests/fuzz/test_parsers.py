"""Whatever they are given, our parsers give a result that works or an InputError."""

import io
import json
import zipfile

from hypothesis import given
from hypothesis import strategies as st

from app.links import link_to, read_view, scenario_from_link, seal, write_view
from app.links.experiments import read_experiment
from app.links.packing import pack
from simcore import Scenario, Simulation
from simcore.experiments.sweep import make_settings, parse_vary
from simcore.logs import fitted_scenario, read_log, replay_scenario
from simcore.logs.source import Limits
from simcore.scenario.keys import parse_setting
from tests.fuzz import inputs
from tests.fuzz.inputs import SCENARIOS, examples, no_hang, spliced, texts, works_or_is_refused
from tests.logs.platforms import OBJECTS, SAMPLES, TABLES, as_lines, sample
from tests.logs.tables import HEADER, ROWS, TRUTHS, as_text, as_workbook, source

scenarios = st.sampled_from(SCENARIOS)
signs = st.sampled_from([*"\"'“”\u2019[]{}=,;:.#|\t\r\n\\ \u00a0\ufeff", '"""', "'''", "//", "```"])
encodings = st.sampled_from(["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "gbk"])
cells = texts | st.sampled_from(
    [*HEADER, "NA", "#N/A", "Total", "1.2E+17", "101", "Bo", "BO", "(x)"]
)


def assert_works(read):
    """If a scenario is accepted, it survives every format and, if it is small, plays."""
    scenario = None
    with works_or_is_refused():
        scenario = read()
    if scenario is None:
        return
    with no_hang():
        assert Scenario.parse(scenario.to_toml().encode()) == scenario
        assert Scenario.parse(scenario.to_json().encode()) == scenario
        assert scenario_from_link(link_to(scenario)) == scenario
        if scenario.pool_size * scenario.rounds < 100_000:
            assert Simulation(scenario).advance().audits <= scenario.rounds


@examples(300)
@given(st.data(), scenarios, st.sampled_from([Scenario.to_toml, Scenario.to_json]), encodings)
def test_scenario_files(data, scenario, write, encoding):
    content = data.draw(spliced(write(scenario), texts | signs)).encode(encoding, "replace")
    if data.draw(st.integers(0, 4)) == 4:
        content = data.draw(spliced(content, st.binary(max_size=4)))
    assert_works(lambda: Scenario.parse(content))


@examples(200)
@given(scenarios.flatmap(lambda scenario: inputs.altered(scenario.to_dict())))
def test_scenario_data_in_a_file_or_a_link(data):
    assert_works(lambda: Scenario.parse(json.dumps(data)))
    with works_or_is_refused():
        packed = pack(json.loads(json.dumps(data).replace("\\ud800", "")))
        scenario_from_link(seal("/", [("z", packed)]))


@examples(300)
@given(scenarios, st.lists(st.builds("{}={}".format, inputs.keys, texts) | texts, max_size=2))
def test_set(scenario, settings):
    assert_works(lambda: scenario.with_settings(dict(map(parse_setting, settings))))


@examples(200)
@given(scenarios, st.lists(inputs.varied | texts, min_size=1, max_size=2))
def test_vary(scenario, options):
    with works_or_is_refused():
        settings = make_settings(scenario, parse_vary(options))
        assert all(setting.label for setting in settings)


@examples(300)
@given(inputs.addresses())
def test_links(address):
    view = experiment = None
    with works_or_is_refused():
        view = read_view(address)
    with works_or_is_refused():
        asked = read_experiment(address)
        make_settings(asked.scenario, asked.vary)
        experiment = asked
    assert view is None or read_view(write_view(view)) == view
    assert experiment is None or read_experiment(experiment.address).scenario == experiment.scenario


@st.composite
def tables(draw, rows):
    """A CSV file's bytes, with odd cells, rows and damage."""
    rows = [list(row) for row in rows[draw(st.integers(0, 1)) : draw(st.sampled_from([2, 99, 99]))]]
    for _ in range(draw(st.integers(0, 3))):
        row = draw(st.sampled_from(rows))
        start = draw(st.integers(0, len(row)))
        row[start : start + draw(st.sampled_from([1, 1, 1, 0, 9]))] = [draw(cells)]
    text = as_text(rows, draw(st.sampled_from(",;\t| ")))
    if draw(st.booleans()):
        text = draw(spliced(text, signs | cells))
    return text.encode(draw(encodings), "replace")


def assert_log_works(table, truth=None, consensus=False):
    log = None
    with works_or_is_refused():
        log = read_log(table, truth, limits=Limits(rows=10_000), consensus=consensus)
    if log:
        assert "".join(log.account()).encode()
        assert log.rows == len(log.answers) + sum(part.rows for part in log.set_aside)
        replay, fitted = replay_scenario(log, keep_ids=True), fitted_scenario(log)
        assert len(replay.log.arrays.answers) == len(log.answers) + len(log.blank_tasks)
        assert replay.pool_size == fitted.pool_size == len(log.worker_ids)
        assert_works(lambda: replay)


@examples(400)
@given(
    tables([HEADER, *ROWS]) | tables([row[:3] for row in [HEADER, *ROWS]]),
    st.none() | tables([["task", "truth"], *TRUTHS.items()]),
    st.just([]) | st.lists(cells | st.sampled_from(["3", "4", "-", "truth=4"]), max_size=5),
    st.sampled_from([None, None, True, False]),
)
def test_logs(content, truth, columns, header):
    key = None if truth is None else source(truth)
    assert_log_works(source(content, columns=columns, header=header), key)


questions = st.sampled_from([None, None, None, "1", "2", "kind"])
keys = st.none() | tables([["text", "truth"], *([f"On {t}", g] for t, g in TRUTHS.items())])
chosen = st.sampled_from([[], [], [], ["truth=3"], ["task=1"], ["worker=2"], ["truth=-"]])


@examples(250)
@given(st.data(), st.sampled_from(list(TABLES)), keys, questions, chosen, st.booleans())
def test_exported_tables(data, name, truth, question, columns, consensus):
    rows = [list(map(str, row)) for row in TABLES[name]]
    row = data.draw(st.sampled_from(rows))
    for place in (place for place, cell in enumerate(row) if cell.startswith("[")):
        row[place] = json.dumps(data.draw(inputs.altered(json.loads(row[place]))))
    content = data.draw(tables(rows) | st.just(as_text(rows).encode(errors="replace")))
    table = source(content, question=question, columns=columns)
    assert_log_works(table, None if truth is None else source(truth), consensus)


@examples(250)
@given(st.data(), st.sampled_from(list(OBJECTS)), keys, questions, st.booleans())
def test_exported_json(data, name, truth, question, consensus):
    first, *rest = OBJECTS[name]
    objects = [data.draw(inputs.altered(first)), *rest[: data.draw(st.sampled_from([0, 99, 99]))]]
    text = data.draw(st.sampled_from([as_lines, json.dumps]))(objects)
    table = source(text, question=question)
    assert_log_works(table, None if truth is None else source(truth), consensus)


@examples(150)
@given(st.data(), st.sampled_from(list(SAMPLES)), encodings)
def test_damaged_exports(data, name, encoding):
    text = data.draw(spliced(sample(name), signs | cells | st.just("\\ud800")))
    assert_log_works(source(text.encode(encoding, "replace")))


WORKBOOK = zipfile.ZipFile(io.BytesIO(as_workbook(Log=[HEADER, *ROWS])))


@examples(60)
@given(st.data(), st.sampled_from([*WORKBOOK.namelist(), *["xl/worksheets/sheet1.xml"] * 9]))
def test_workbooks(data, damaged):
    pieces = st.binary(max_size=3) | st.sampled_from([b"9", b"999999999", b"ZZ", b"<", b"-"])
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name in WORKBOOK.namelist():
            part = WORKBOOK.read(name)
            archive.writestr(name, data.draw(spliced(part, pieces)) if name == damaged else part)
    assert_log_works(source(file.getvalue()))
