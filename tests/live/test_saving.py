import re
from html import unescape

import pytest

from app.hosting.limits import BYTES_A_SAVE
from app.links import link_to, read_view
from app.live.saving import routes
from app.storage.saved_runs import MAX_NOTE, MAX_TITLE, UnknownIdError, find
from simcore import Scenario, Simulation

ADDRESS = "/?v=1&preset=s3&seed=7&round=40&end=1"
HOSTILE = "\"><script>alert(1)</script> '); DROP TABLE saved_runs; -- {%config%} τ 🎲"


def save(client, **fields):
    return client.post("/api/saved", json={"address": ADDRESS} | fields)


def preview(reply):
    tags = re.findall(r'<meta property="og:(\w+)" content="([^"<>]*)">', reply.text)
    return {name: unescape(content) for name, content in tags}


def ending(scenario):
    summary = Simulation(scenario).advance()
    return (
        f"{summary.wrong} wrong results?, {summary.audits} audits; "
        f"auditing reached its floor in round {summary.rounds_to_converge}."
    )


def test_a_run_is_saved_previewed_and_deleted_by_its_author_alone(saving_app, database_url):
    client = saving_app(DATABASE_URL=database_url)
    run_id, token = save(client, title=HOSTILE, note="one\ntwo").json.values()
    other = save(client).json
    run = find(run_id)
    assert run[:3] == (ADDRESS, HOSTILE, "one\ntwo")
    assert re.search(ending(read_view(ADDRESS).lanes[0]), run.outcome)

    page = client.get(f"/r/{run_id}")
    assert page.status_code == 200
    assert preview(page)["title"] == HOSTILE
    assert preview(page)["description"] == f"{run.outcome} one\ntwo"
    assert preview(page)["url"] == f"http://localhost/r/{run_id}"
    assert "<script>alert" not in page.text

    def delete(token):
        return client.delete(f"/api/saved/{run_id}", json={"token": token}).status_code

    assert [delete(""), delete(other["token"]), delete(token), delete(token)] == [
        403,
        403,
        200,
        404,
    ]
    assert find(other["id"]).title == Scenario.preset("s3").name


@pytest.mark.parametrize("run_id", ["A" * 14, "short", "", "a%00b", "%ff" * 14, "a/b"])
def test_an_unknown_id_gets_the_page_with_a_404(saving_app, run_id):
    reply = saving_app().get(f"/r/{run_id}")
    assert reply.status_code == 404
    assert "react-entry-point" in reply.text
    with pytest.raises(UnknownIdError, match="Unknown ID"):
        find(run_id)


def test_a_scenario_too_large_for_an_address_can_be_saved(saving_app):
    groups = [{"type": "rational", "p_cheat": number / 4999} for number in range(5000)]
    scenario = Scenario.from_dict({"workers": groups})
    run = find(save(saving_app(), address=link_to(scenario)).json["id"])
    assert len(run.address) > 20_000
    assert read_view(run.address).lanes == (scenario,)


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({"address": ""}, "address: '' is not allowed"),
        ({"address": "//example.org/?seed=1"}, "address: "),
        ({"address": ["/"]}, "give text"),
        ({"address": ADDRESS[:-8]}, "cut short"),
        ({"address": "/?rounds=100001"}, "rounds: 100,001"),
        ({"address": "/compare?lane2.workers.0.count=100000"}, "more than a page takes"),
        ({"title": "x" * (MAX_TITLE + 1)}, "title: has 201 characters; the limit is 200"),
        ({"note": "x" * (MAX_NOTE + 1)}, "note: has 2,001"),
        ({"title": "a\0b"}, "title: has '\\x00'"),
        ({"note": "a\ud800"}, "note: has '\\ud800'"),
    ],
)
def test_a_bad_save_is_told_why(saving_app, fields, says):
    reply = save(saving_app(), **fields)
    assert reply.status_code == 400
    assert says in reply.json["error"]


def test_a_form_on_another_site_cannot_save(saving_app):
    reply = saving_app().post("/api/saved", data='{"address": "/"}', content_type="text/plain")
    assert reply.status_code == 400


def test_saves_are_limited_by_number_and_size(saving_app, monkeypatch):
    monkeypatch.setattr(routes, "SAVES_A_MINUTE", 4)
    client, large = saving_app(), f"{ADDRESS}&padding={'x' * 2 * BYTES_A_SAVE}"
    replies = [save(client, address=large), save(client), save(client)]
    assert [reply.status_code for reply in replies] == [200, 200, 429]


def test_an_ordinary_link_previews_each_lanes_outcome(saving_app):
    address = "/compare?preset=s3&seed=7&utm_source=chat"
    tags = preview(saving_app().get(address))
    assert tags["title"] == Scenario.preset("s3").name
    for name, lane in zip(
        ("Linear", "Exponential", "BOINC rule"), read_view(address).lanes, strict=True
    ):
        assert re.search(f"{name}: {ending(lane)}", tags["description"])
    named = preview(saving_app().get("/compare?preset=s3&lanes=2&lane2.master.select=3"))
    assert "Workers chosen 3: " in named["description"]


def test_a_changed_preset_is_not_previewed_or_saved_under_its_name(saving_app):
    client, address = saving_app(), "/?preset=s1&workers.0.type=malicious"
    title = f"Changed from “{Scenario.preset('s1').name}”"
    assert preview(client.get(address))["title"] == title
    assert find(save(client, address=address).json["id"]).title == title


def test_only_a_robot_waits_for_a_long_runs_outcome(saving_app):
    client, address = saving_app(), "/?preset=volunteer-grid&rounds=100000"
    person = client.get(address, headers={"Upgrade-Insecure-Requests": "1"})
    assert preview(person)["description"] == Scenario.preset("volunteer-grid").description
    assert preview(client.get(address))["description"].startswith("100,000 rounds: ")


@pytest.mark.parametrize("address", ["/?v=1&preset=s3", "/?rounds=100000000", "/?seed=%ff"])
def test_a_bad_link_previews_no_run_and_gets_the_page(saving_app, address):
    reply = saving_app().get(address)
    assert (reply.status_code, preview(reply)) == (200, {})
