import csv
import io
import subprocess
import sys
import tracemalloc

import pytest

from simcore import Scenario, Simulation, run_batch
from simcore.experiments import batch as batches
from simcore.experiments.batch import Batch
from simcore.experiments.sweep import make_settings
from simcore.scenario.schema import MAX_SEED

S5 = Scenario.preset("s5").with_settings({"rounds": 90, "seed": MAX_SEED - 2})
RULES = {"master.reputation": ["linear", "exponential", "boinc"]}


def test_a_batch_gives_the_rows_of_runs_stepped_one_round_at_a_time():
    rows = list(run_batch(S5, 6, RULES))
    assert [row["seed"] for row in rows] == [MAX_SEED - 2, MAX_SEED - 1, MAX_SEED, 0, 1, 2] * 3
    assert {row["converged"] for row in rows} == {True, False}
    for row in rows:
        own = {key: row.pop(key) for key in ("master.reputation", "seed")}
        simulation = Simulation(S5.with_settings(own))
        for _ in range(S5.rounds):
            simulation.step()
        assert row == dict(simulation.summary)


def test_rows_do_not_depend_on_the_number_of_threads():
    one, many = (run_batch(S5, 5000, RULES, jobs=jobs) for jobs in (1, 5))
    assert len(list(one.batch.slices())) > 2
    assert one.to_csv() == many.to_csv()


def test_a_long_run_played_in_stretches_is_the_same_run(monkeypatch):
    monkeypatch.setattr(batches, "SLICE_EFFORT", 35)
    [row] = run_batch(S5, 1)
    assert row == {"seed": S5.seed, **Simulation(S5).advance()}


@pytest.mark.parametrize("effort", [1, 700, 5_000, 10**9])
def test_slices_cover_every_run_once(effort):
    batch = Batch(make_settings(S5, {"rounds": [1, 10, 400], "master.select": [1, 9]}), 37)
    covered = [(s, r) for part in batch.slices(effort) for s in part.settings for r in part.runs]
    assert sorted(covered) == [(setting, run) for setting in range(6) for run in range(37)]


def test_ctrl_c_keeps_the_finished_rows():
    def interrupt(results):
        raise KeyboardInterrupt

    with pytest.warns(UserWarning, match="Interrupted after"):
        kept = run_batch(S5, 1_000_000, RULES, on_progress=interrupt)
    assert not kept.complete
    assert list(kept) == list(run_batch(S5, len(kept) // 3, RULES))


def test_memory_does_not_grow_with_rounds():
    def peak(rounds):
        tracemalloc.start()
        run_batch(S5.with_settings({"rounds": rounds}), 2, jobs=1)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(500_000) < peak(500) + 100_000  # one byte a round would be 500,000


def test_csv_and_dataframe_hold_the_same_rows(tmp_path):
    results = run_batch(S5, 8, {"name": ["=1+1"], **RULES})
    results.to_csv(tmp_path / "runs.csv")
    lines = list(csv.DictReader(io.StringIO((tmp_path / "runs.csv").read_text())))
    frame = results.to_dataframe()
    assert list(lines[0]) == list(frame.columns) == list(next(iter(results)))
    assert lines[0]["name"] == "'=1+1"
    assert [line["master.reputation"] for line in lines] == list(frame["master.reputation"])
    assert [float(line["cost"]) for line in lines] == list(frame["cost"])
    never = [line["converged"] == "false" for line in lines]
    assert any(never)
    assert [line["rounds_to_converge"] == "" for line in lines] == never
    assert list(frame["rounds_to_converge"].isna()) == never


def test_the_server_loads_no_pandas_dask_or_scipy_stats():
    program = """
import sys
from app.site.assembly import create_app
client = create_app().server.test_client()
assert client.post("/api/study", json={"address": "/experiments?runs=5"}).json["cards"]
print([name for name in ("pandas", "distributed", "scipy.stats") if name in sys.modules])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
