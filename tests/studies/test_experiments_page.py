import re

import pytest
from playwright.sync_api import expect

from app.links import read_view, scenario_from_link
from app.links.experiments import BY_RULE, experiment_of, read_experiment
from simcore import Scenario, Simulation, run_batch
from simcore.experiments.statistics import estimate
from simcore.experiments.verdict import batch_verdict
from tests.site.phones import expect_to_fit_phones
from tests.studies.answers import expect_the_answer_in_view

SMALL = "/experiments?preset=s3&runs=60"
OWN = Scenario.from_dict(
    {
        "name": "<img src=x onerror=alert(1)>",
        "rounds": 80,
        "workers": [{"type": "rational", "count": 7}],
    }
)
CUT_TABLES_SAY_SO = """() => [...document.querySelectorAll(".table-scroll")].every(
    (box) => box.scrollWidth > box.clientWidth + 1 === box.nextSibling.checkVisibility())"""
BAR_HEIGHTS = """(plot) => [
    [...plot.querySelectorAll(".bars path")].map((bar) => bar.getBBox().height),
    plot.data.filter((trace) => trace.type === "bar").flatMap((trace) => trace.y),
]"""


def reach(page, state="done"):
    expect(page.locator("#study")).to_have_attribute("data-state", state, timeout=90_000)


def visit(page, url):
    page.goto(url)
    reach(page)


def saved(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path().read_bytes()


def choose(page, label, option):
    page.get_by_label(label, exact=True).first.click()
    page.get_by_role("option", name=option, exact=True).click()


@pytest.mark.smoke
def test_the_page_shows_the_batchs_numbers_and_files(page, site):
    visit(page, site + SMALL)
    results = run_batch(Scenario.preset("s3"), 60, read_experiment(SMALL).vary)
    expect_the_answer_in_view(page, batch_verdict(results))
    first_row = page.locator("[data-card=overview] tbody tr:first-child > *")
    name, *means, cost = results.overview()[1][0]
    failed = estimate((results.rows_of(0)["wrong"] + results.rows_of(0)["unanswered"]) / 5)
    expect(first_row).to_have_text([name, cost, str(failed), *means])
    expect(page.locator("[data-card=cost] li")).to_have_text(
        [one.sentence.replace("BOINC", "the BOINC rule") for one in results.differences("cost")]
    )
    drawn, meant = page.locator("[data-card=cost] .plot").evaluate(BAR_HEIGHTS)
    assert drawn == pytest.approx([one * max(drawn) / max(meant) for one in meant], abs=0.05)
    assert saved(page, "CSV").decode() == results.to_csv()

    empty = page.locator("[data-card=unanswered_after]")
    column = page.get_by_role("columnheader", name="Unanswered after convergence")
    expect(empty).to_be_hidden()
    expect(column).to_be_hidden()
    page.get_by_role("button", name="Show the empty charts").press("Enter")
    expect(empty.locator(".trace.bars")).to_have_count(3)
    expect(column).to_be_visible()

    page.get_by_role("button", name="Cost: table and pictures").click()
    counts = page.locator("dialog[open] tbody td:nth-child(3)").all_inner_texts()
    assert sum(map(int, counts)) == 180
    assert saved(page, "Download PNG").startswith(b"\x89PNG")
    assert b"Linear: mean" in saved(page, "Download SVG")


def test_the_worst_run_and_a_clicked_bar_open_that_very_run(page, site):
    visit(page, site + SMALL)
    worst = run_batch(Scenario.preset("s3"), 60).rows_of(0)["cost"].max()
    link = page.locator("[data-card=cost] .worst a").first.get_attribute("href")
    assert Simulation(scenario_from_link(link)).advance().cost == worst
    assert read_view(link).round == 500
    page.locator("[data-card=cost] .trace.bars").first.locator(".point").last.click(force=True)
    expect(page.get_by_test_id("round")).to_be_visible()
    assert scenario_from_link(page.url) == scenario_from_link(link)
    expect(page.get_by_test_id("round")).to_have_text("500")


def test_the_form_works_by_keyboard_and_the_address_follows(page, site):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, site + experiment_of(OWN, [("runs", "10")]).address)
    expect(page.get_by_label("Scenario").first).to_have_value(f"Yours: {OWN.name}")
    choose(page, "Compare", "Workers chosen")
    values = page.get_by_label("Values to compare")
    expect(values).to_have_value("1, 3, 5")
    hint = page.get_by_text("Separate values with commas.")
    expect(hint).to_be_hidden()
    values.fill("3, 5")
    expect(hint).to_be_visible()
    expect(values).to_have_accessible_description("Separate values with commas.")
    values.fill("3, 50")
    values.press("Enter")
    expect(page.get_by_text("Workers chosen: 50 is more than the pool has")).to_be_visible()
    expect(values).to_have_attribute("aria-invalid", "true")
    expect(page.locator("[data-card=overview]")).to_contain_text("BOINC")
    values.fill("3, 7")
    values.press("Enter")
    expect(page.locator("[data-card=cost]")).to_contain_text("7 workers chosen")
    page.get_by_role("button", name="Copy link").press("Enter")
    expect(page.get_by_text("is copied")).to_be_visible()
    copied = read_experiment(page.evaluate("navigator.clipboard.readText()"))
    assert (copied.scenario, copied.vary) == (OWN, {"master.select": ["3", "7"]})
    for name, lanes in (("Simulate", 1), ("Compare", 3)):
        view = read_view(page.get_by_role("link", name=name).get_attribute("href"))
        assert (view.lanes[0], len(view.lanes)) == (OWN, lanes)


def test_the_way_back_keeps_the_lanes_until_the_scenario_changes(page, site):
    page.goto(f"{site}/compare?preset=s3&rounds=20&lanes=2&lane2.master.select=3")
    expect(page.locator("#to-experiments")).to_have_attribute("href", re.compile("rounds=20"))
    page.get_by_role("link", name="Experiments").click()
    expect(page.get_by_test_id("verdict")).to_be_visible()
    back = page.get_by_role("link", name="Compare")
    expect(back).to_have_attribute("href", re.compile("lane2.master.select=3"))
    page.get_by_label("Rounds", exact=True).fill("5")
    page.keyboard.press("Enter")
    expect(back).to_have_attribute("href", re.compile("rounds=5"))


def test_other_views_and_scenarios_start_at_once(page, site):
    visit(page, f"{site}{SMALL}&rounds=40")
    page.get_by_text("Sweep", exact=True).click()
    expect(page.get_by_label("Values across")).to_be_visible()
    expect(page.locator("[data-card=cost-sweep] .scatterlayer .point")).to_have_count(30)
    expect_the_answer_in_view(page, "cheapest")
    rows = page.locator("[data-card=overview] tbody tr:visible")
    expect(rows).to_have_count(10)
    page.get_by_role("button", name="Show all 30").click()
    expect(rows).to_have_count(30)
    choose(page, "Drawn as", "A heat map")
    expect(page.locator("[data-card=never_converged-map] .hm image")).to_be_visible()
    expect(page.get_by_label("Values up")).to_have_value("linear, exponential, boinc")
    page.get_by_label("Values across").fill("0.1, 0.55, 1")
    page.get_by_label("Runs of each").fill("2")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator(".study-bar .status")).to_have_text("18 of 18 runs")
    choose(page, "Scenario", Scenario.preset("s1").name)
    expect(page).to_have_url(re.compile("preset=s1"))
    expect(page.get_by_label("Rounds", exact=True)).to_have_value("40")
    reach(page)
    page.locator("[data-card=cost-map] .hm image").click(force=True)
    expect(page.get_by_test_id("round")).to_be_visible()
    master = scenario_from_link(page.url).master
    assert (master.p_audit, master.reputation) == (0.55, "exponential")  # the middle cell


def test_cancel_keeps_what_has_arrived(page, site):
    held = []

    def first_turn_only(route):
        held.append(route)
        if len(held) == 1 or "csv_at" in route.request.post_data:
            route.continue_()

    page.route("**/api/study", first_turn_only)
    # A seed of its own, or the cache could finish it in one turn.
    page.goto(f"{site}/experiments?preset=s3&runs=30000&rounds=1000&seed={site.rpartition(':')[2]}")
    expect(page.locator("[data-card=overview]")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    reach(page, "cancelled")
    rows = saved(page, "CSV").count(b"\n") - 1
    expect(page.locator(".study-bar .status")).to_have_text(f"Cancelled at {rows:,} of 90,000 runs")
    expect(page.get_by_role("button", name="Resume")).to_be_visible()


def test_an_experiment_waits_for_a_busy_server_and_says_so(page, site):
    busy = {"error": "The server is busy."}
    page.route("**/api/study", lambda route: route.fulfill(status=429, json=busy))
    page.expected_errors.append("429")
    page.goto(site + SMALL)
    expect(page.get_by_text("Waiting for a turn")).to_be_visible()
    page.unroute("**/api/study")
    reach(page)


def test_too_large_gives_the_command(page, site):
    page.goto(f"{site}/experiments?preset=s3&runs=900000")
    reach(page, "refused")
    command = f'trustpool batch s3 --seed 1 --runs 900000 --vary "{BY_RULE}"'
    expect(page.locator(".command")).to_have_text(command)


def test_one_click_plays_the_recommendation(page, site, axe):
    visit(page, f"{site}/experiments?preset=s3&rounds=60&view=advice")
    expect(page.get_by_text("An extension")).to_be_visible()
    expect_the_answer_in_view(page, "the cheapest master found")
    assert axe(page) == []
    shown = page.locator(".settings dd").all_inner_texts()
    page.get_by_role("link", name="Play the recommendation").click()
    expect(page.get_by_test_id("round")).to_be_visible()
    master = scenario_from_link(page.url).master
    assert list(map(float, shown[1:4])) == [master.select, master.p_audit, master.p_audit_min]


@pytest.mark.parametrize("address", [SMALL, "/paper?runs=20"])
def test_accessible_and_never_wider_than_the_screen(open_page, site, axe, address):
    page = open_page(reduced_motion="reduce")
    visit(page, site + address)
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366
    assert axe(page) == []
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", "dark")
    expect_to_fit_phones(page)
    expect_the_answer_in_view(page, "")
    # Just the tables that are too wide say so, and the overview is one.
    page.wait_for_function(CUT_TABLES_SAY_SO)
    expect(page.locator("[data-card=overview] .sideways:visible")).to_have_count(
        int(address == SMALL)
    )
    assert axe(page) == []


def test_a_chart_follows_its_card_when_only_the_card_changes_width(page, site):
    visit(page, f"{site}/experiments?preset=s3&runs=3&rounds=40")
    page.locator("[data-card=cost]").evaluate("card => { card.style.width = '250px'; }")
    page.wait_for_function(
        "() => document.querySelector('[data-card=cost] .main-svg').clientWidth < 250"
    )
