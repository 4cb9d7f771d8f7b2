"""Saved runs under rival masters."""

from app.links import link_to, read_view
from app.storage.saved_runs import SavedRun, find, save
from simcore import Scenario
from tests.experiments.users_masters import loaded


def test_a_saved_run_keeps_a_users_master_and_its_title_stays_text(client, tmp_path):
    with loaded(tmp_path) as name:
        changes = {"master.mechanism": name, "master.few": 3, "workers.1.colludes": False}
        scenario = Scenario.preset("s3").with_settings(changes | {"name": "Mine", "rounds": 9})
        run_id = client.post("/api/saved", json={"address": link_to(scenario)}).json["id"]
        assert read_view(find(run_id).address).lanes == (scenario,)
        assert "<b>few" in find(run_id).outcome
        assert "<b>few" not in client.get(f"/r/{run_id}").text


def test_a_saved_run_names_a_master_that_the_server_no_longer_has(client):
    receipt = save(SavedRun("/?preset=s3&master.mechanism=retired&master.few=3", "Old", "", ""))
    assert "is not loaded here" in client.get(f"/r/{receipt.id}").text
