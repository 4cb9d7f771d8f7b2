import csv
import io
from pathlib import Path

import pytest

from app.links import View, write_view
from simcore import Scenario, Simulation

NAME = "=1+1\"'''\\ </script><b>é"
LOG = Scenario.load(Path(__file__).parents[1] / "fixtures" / "v1" / "scenarios" / "log.toml")
RUN = Scenario.preset("s5").with_settings({"name": NAME, "rounds": 70})


@pytest.fixture
def download(client):
    def get(kind, *lanes, **more):
        address = write_view(View(lanes, round=20))
        return client.post(f"/api/download/{kind}", json={"address": address, **more})

    return get


def rows(reply):
    return list(csv.DictReader(io.StringIO(reply.data.decode("utf-8-sig"))))


@pytest.mark.parametrize("kind", ["toml", "json"])
def test_the_edited_lanes_scenario_opens_again(download, kind):
    other = RUN.with_settings({"seed": 9})
    reply = download(kind, RUN, other, lane="1")
    assert Scenario.parse(reply.data) == other
    assert reply.headers["Content-Disposition"] == (
        f'attachment; filename="trustpool-1-1-script-b.{kind}"'
    )


def test_the_rounds_are_the_engines(download):
    shown = [(float(row["p_audit"]), row["outcome"]) for row in rows(download("rounds", RUN))]
    assert shown == [(played.p_audit, played.outcome) for played in Simulation(RUN).run()]


def test_the_workers_are_those_of_the_round_shown(download):
    simulation = Simulation(RUN)
    simulation.advance(20)
    shown = [float(row["reputation"]) for row in rows(download("workers", RUN))]
    assert shown == simulation.pool().reputation.tolist()


def test_a_workers_name_is_never_a_formula(download):
    names = ["=cmd()", *(f"é{n}" for n in range(1, LOG.pool_size))]
    named = LOG.with_settings({"log": LOG.log.model_dump() | {"worker_ids": names}})
    assert [row["name"] for row in rows(download("workers", named))][:2] == ["'=cmd()", "é1"]


def test_the_script_repeats_each_lane(download, capsys):
    lanes = RUN, RUN.with_settings({"master.reputation": "boinc"})
    exec(download("python", *lanes).text, {})
    assert capsys.readouterr().out.splitlines() == [str(Simulation(s).advance()) for s in lanes]
