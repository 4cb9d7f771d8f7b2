"""An experiment as one file, and its figure for a paper."""

import json
import re
from importlib import metadata

import pytest
from playwright.sync_api import expect

from app.links import scenario_from_link
from app.studies.report import report_at
from app.studies.standalone import report_html
from simcore import Scenario
from tests.experiments.users_masters import loaded

SMALL = "/experiments?preset=s3&rounds=20&runs=2"
VIEWS = [
    SMALL,
    f"{SMALL}&view=sweep&vary=master.select=3,5",
    f"{SMALL}&view=heatmap&vary=master.select=3,5&vary=master.penalty=0,1",
    f"{SMALL}&view=advice&master.mechanism=lead&max_wrong=1",
    "/experiments?view=arena&rounds=20&runs=2",
    f"{SMALL}&view=incentives",
    f"{SMALL}&view=attack&master=majority",
]
INVITATION = re.compile(r"\b(click|watch|open the|play the|see all|compare all)\b", re.IGNORECASE)


def kept_without_a_site(part):
    if isinstance(part, str):
        return part
    _, attributes, children = part
    return "" if "data-needs-site" in attributes else " ".join(map(kept_without_a_site, children))


@pytest.mark.parametrize("address", VIEWS)
def test_a_report_with_no_site_invites_no_click(address):
    report = report_at(address)
    assert re.search("seeds.* Trustpool 1", report["method"])
    assert report["command"].startswith("trustpool ") and report["csv"]["text"]
    for card in report["cards"]:
        parts = [*card["lead"], *card["notes"], card["table"] or ""]
        assert not INVITATION.search(" ".join(map(kept_without_a_site, parts)))
        assert not INVITATION.search(json.dumps(card["figure"]))


@pytest.mark.parametrize("address", [*VIEWS, "/paper?runs=1"])
def test_a_study_that_was_stopped_at_once_still_has_a_report(client, address):
    sent = {"address": address, "file_at": 1, "format": "html"}
    assert "<title>" in client.post("/api/study", json=sent).json["file"]["text"]


def test_a_stopped_batchs_report_claims_no_seed_that_it_did_not_play(client):
    sent = {"address": "/experiments?preset=s3&runs=9000", "file_at": 1, "format": "html"}
    text = client.post("/api/study", json=sent).json["file"]["text"]
    assert "seeds are among 1 to 9000" in text and "plays it to its end:" in text


@pytest.mark.parametrize(
    ("address", "sent", "key"),
    [
        (SMALL, {"format": "png"}, "format"),
        (SMALL, {"format": "svg", "measure": "total"}, "measure"),
        (f"{SMALL}&view=incentives", {"format": "svg", "measure": "cost"}, "format"),
    ],
)
def test_a_file_that_the_study_lacks_is_refused(client, address, sent, key):
    reply = client.post("/api/study", json={"address": address, "file_at": 1, **sent})
    assert (reply.status_code, reply.json["error"].partition(":")[0]) == (400, key)


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).first.click()
    return download.value.path().read_bytes()


def test_the_page_saves_a_report_in_which_everything_works(page, site, tmp_path, axe):
    file = tmp_path / "report.html"
    with loaded(tmp_path) as own:
        varied = f"vary=master.mechanism={own},majority"
        page.goto(f"{site}/experiments?preset=s3&rounds=20&runs=3&{varied}")
        expect(page.locator("#study")).to_have_attribute("data-state", "done")
        verdict, csv = page.get_by_test_id("verdict").inner_text(), downloaded(page, "Download CSV")
        file.write_bytes(downloaded(page, "Download HTML"))
        page.get_by_role("button", name="Figure…").click()
        page.get_by_label("Measure").select_option("replies")
        assert b"=First &lt;b&gt;few" in (svg := downloaded(page, "Download SVG"))
        assert b">Replies<" in svg
        assert downloaded(page, "Download PDF").startswith(b"%PDF")

    page.goto(file.as_uri())
    expect(page.get_by_test_id("verdict")).to_have_text(verdict)
    expect(page.get_by_test_id("method")).to_contain_text(re.compile(f"1 to 3.*own code.*{own}"))
    expect(page.locator("pre.command")).to_contain_text("--rule FILE")
    expect(page.locator("[data-card=runs] .point")).to_have_count(6)
    assert page.locator("a").count() == 0
    assert not INVITATION.search(page.locator("main").inner_text())
    assert downloaded(page, "Download CSV") == csv
    assert Scenario.parse(downloaded(page, "Download scenario.toml")).rounds == 20
    page.get_by_role("button", name="Show the empty charts").click()
    expect(page.locator(".card.folded .main-svg").first).to_be_visible()
    page.locator("[data-card=runs] .point").first.click(force=True)
    assert axe(page) == []
    page.locator("[data-card=cost]").get_by_role("button", name="Table").click()
    expect(page.locator("dialog thead th")).to_have_text(["Setting", "Cost", "Runs"])
    assert downloaded(page, "Download PNG").startswith(b"\x89PNG")
    assert page.url == file.as_uri()

    file.write_text(report_html(report_at(SMALL) | {"site": "https://example.org/a"}), "utf-8")
    page.reload()
    link = page.locator("[data-card=cost] .worst a").last.get_attribute("href")
    assert link.startswith("https://example.org/a/?")
    assert scenario_from_link(link).master.reputation == "boinc"


def test_a_finished_searchs_report_has_its_answer(page, site, tmp_path):
    page.goto(f"{site}/experiments?preset=s3&view=advice&rounds=9&max_wrong=0.5")
    expect(page.locator("#study")).to_have_attribute("data-state", "done", timeout=60_000)
    verdict = page.get_by_test_id("verdict").inner_text()
    (file := tmp_path / "report.html").write_bytes(downloaded(page, "Download HTML"))
    page.goto(file.as_uri())
    expect(page.get_by_test_id("verdict")).to_have_text(verdict)


def test_a_dialog_survives_a_double_click_but_not_back(page, site):
    page.goto(site + SMALL)
    expect(page.locator("#study")).to_have_attribute("data-state", "done")
    page.evaluate("history.pushState(null, '', location.href)")
    page.get_by_role("button", name="Figure…").dblclick()
    expect(page.get_by_role("dialog")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_clone_that_is_not_installed_still_knows_its_version(monkeypatch):
    installed = report_at(SMALL)["method"]

    def not_installed(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", not_installed)
    assert report_at(SMALL)["method"] == installed
