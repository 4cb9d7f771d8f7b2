"""The address, the form and the words describe the same run, whatever is done and however fast."""

import random
import re

import pytest
from playwright.sync_api import expect

from app.links import link_to, read_view, scenario_from_link
from harness.playback import press, unfold_controls
from simcore import Scenario
from tests.player.steps import choose, choose_preset, expect_runs, visit, visit_with_settings

S1, S3 = Scenario.preset("s1"), Scenario.preset("s3")
TURNS = {"round": 201, "workers": [0], "set": {"type": "malicious"}}
TYPED = {
    "seed": "127",
    "master.select": "23",
    "master.p_audit": ["1", "0.2"],
    "rounds": ["60", "900"],
}
SHOWN = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const texts = (selector) => all(selector).map((node) => node.textContent);
    const fields = all("#settings-form input[id], #edited-lane, #preset");
    return {
        words: [document.title, ...texts(".run-title, #blurb, .lane-heading, #events, #cautions")],
        figures: texts(".counter, [data-testid=p-audit], .score dd"),
        form: fields.filter((one) => !one.closest(".unused")).map((one) => [one.id, one.value]),
        links: all("#navigation a").map((link) => link.href),
    };
}"""


def setting(page, key):
    return page.locator(f"""input[id='{{"setting":"{key}"}}']""")


def travel(page, *steps, pause_ms=0):
    """Press Back (-1) and Forward (1) as a person does, without waiting for the run."""
    for step in steps:
        (page.go_back if step < 0 else page.go_forward)(wait_until="commit")
        page.wait_for_selector("#settings-form")  # after a reload, a step may load the page anew
        page.wait_for_timeout(pause_ms)


def test_quick_backs_undo_every_edit_and_forward_has_them_all(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=30")
    last = S3.with_settings({"master.reputation": "boinc"})
    for key, value in {"seed": 4, "rounds": 80, "master.select": 3, "master.p_audit": 1}.items():
        setting(page, key).fill(str(value))
        last = last.with_settings({key: value})
        expect(page).to_have_url(re.compile(f"{key}={value}&"))
    choose(page, "Reputation type", "BOINC rule")
    expect_runs(page, 30, last)
    page.add_latency(100)
    for step, run in ((-1, S3), (1, last)):
        travel(page, *[step] * 5, pause_ms=250)
        expect_runs(page, 30, run)
        expect(page.get_by_label("Seed", exact=True)).to_have_value(str(run.seed))
        assert scenario_from_link(page.url) == run


def test_back_keeps_the_lane_and_undoes_an_edit_that_is_on_its_way(page, site):
    lanes = read_view("/compare?preset=s3").lanes
    visit_with_settings(page, f"{site}/compare?preset=s3&round=30")
    choose(page, "Changes apply to", "Lane 2: Exponential")
    seed, select = setting(page, "seed"), setting(page, "master.select")
    select.fill("3")
    edited = lanes[0], lanes[1].with_settings({"master.select": 3}), lanes[2]
    expect_runs(page, 30, *edited)
    page.add_latency(300)
    seed.fill("4")
    travel(page, -1)
    expect(seed).to_have_value("1")
    expect_runs(page, 30, *edited)
    travel(page, -1)
    expect(select).to_have_value("5")
    expect_runs(page, 30, *lanes)
    lane = page.get_by_role("combobox", name="Changes apply to")
    expect(lane).to_have_value("Lane 2: Exponential")
    page.add_latency(0)
    page.reload()
    expect(lane).to_have_value("Lane 2: Exponential")


def test_a_saved_runs_words_and_address_go_with_the_run_that_was_saved(page, site, client):
    words = {"title": "Linear wins here", "note": "As you can see."}
    saved = client.post("/api/saved", json={"address": "/?preset=s1&round=30"} | words).json
    link = f"{site}/r/{saved['id']}"
    visit_with_settings(page, link)
    heading, seed = (
        page.locator(".run-title > :not([hidden])"),
        page.get_by_label("Seed", exact=True),
    )
    seed.fill("7")
    expect(page).to_have_url(re.compile("seed=7"))
    expect(heading).to_have_text([S1.name])
    seed.fill("1")
    expect(page).to_have_url(link)
    expect(heading).to_have_text([*words.values()])
    choose(page, "Type", "Malicious")
    expect(heading).to_have_text([f"Changed from “{S1.name}”"])
    expect(page).to_have_title(re.compile("^Changed from"))


def test_the_reputation_type_survives_a_visit_to_compare(page, site):
    boinc = S3.with_settings({"master.reputation": "boinc"})
    visit(page, f"{site}/?preset=s3&master.reputation=boinc")
    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".lane-heading")).to_have_text(["BOINC rule", "Linear", "Exponential"])
    page.get_by_role("link", name="Simulate").click()
    expect(page.locator(".lane")).to_have_count(1)
    assert scenario_from_link(page.url) == boinc


def test_the_run_with_the_intervention_is_the_one_carried_on_and_the_page_says_so(page, site):
    with_it = S3.with_settings({"events": [TURNS]})
    visit_with_settings(page, site + link_to(with_it))
    page.get_by_role("tab", name="What if?").click()
    press(page, "Compare with and without")
    expect(page.locator(".lane")).to_have_count(2)
    press(page, "File")
    with page.expect_download() as saving:
        page.get_by_role("menuitem", name=re.compile(r"TOML.*\(“From round")).click()
    assert Scenario.load(saving.value.path()) == with_it
    experiments = page.get_by_role("link", name="Experiments").get_attribute("href")
    assert scenario_from_link(experiments.replace("/experiments", "/")) == with_it
    page.get_by_role("link", name="Simulate").click()
    expect(page.locator(".notice")).to_contain_text("one lane of your comparison: From round")
    assert scenario_from_link(page.url) == with_it


def test_a_fifth_lane_is_refused_in_sight_and_a_double_click_removes_one(page, site):
    visit_with_settings(page, f"{site}/compare?preset=s3&lanes=4&lane2.seed=2&edit=2")
    press(page, "Add a lane to compare")
    refusal = page.get_by_text("up to 4 lanes")
    expect(refusal).to_be_in_viewport(ratio=0.99)
    page.get_by_role("button", name="Remove lane").dblclick()
    setting(page, "seed").fill("5")
    expect(page).to_have_url(re.compile("seed=5"))
    assert [lane.seed for lane in read_view(page.url).lanes] == [5, 5, 5]


@pytest.mark.parametrize(
    ("button", "seeds"),
    [("Remove lane", [5, 5]), ("Add a lane to compare", [1, 2, 1, 5])],
)
def test_what_is_typed_after_a_press_goes_to_the_lanes_that_the_press_leads_to(
    page, site, button, seeds
):
    visit_with_settings(page, f"{site}/compare?preset=s3&lanes=3&lane2.seed=2&edit=2")
    page.add_latency(400)
    press(page, button)
    setting(page, "seed").fill("5")
    expect(page).to_have_url(re.compile("seed=5"))
    assert [lane.seed for lane in read_view(page.url).lanes] == seeds


def test_back_during_an_outage_blames_no_compiling_and_catches_up(page, site):
    visit(page, f"{site}/?preset=s3")
    press(page, "New seed")
    expect(page).to_have_url(re.compile(r"seed=(?!1&)\d+"))
    page.expected_errors.append("Failed to load resource")
    page.route("**/api/**", lambda route: route.abort())
    page.go_back()
    expect(page.locator(".run-status")).to_contain_text("Waiting for the server.")
    page.unroute("**/api/**")
    expect(page.locator(".run-status")).to_be_empty()
    page.get_by_label("Timeline").fill("40")
    expect_runs(page, 40, S3)


class Wanderer:
    """Does things at random, and never waits for their effect."""

    def __init__(self, page, seed):
        self.page, self.luck, self.done = page, random.Random(seed), []
        self._open, self._sent = set(), 0
        page.listen("request", self._note_request)
        for ending in ("requestfinished", "requestfailed"):
            page.listen(ending, lambda request: self._open.discard(request))

    def _note_request(self, request):
        self._open.add(request)
        self._sent += 1

    def rest(self):
        """Until the page has asked for nothing for longer than it pauses for typing."""
        for _ in range(60):
            sent, was_busy = self._sent, bool(self._open)
            self.page.wait_for_timeout(600)
            if not was_busy and sent == self._sent:
                return
        raise TimeoutError(f"The page never came to rest after {self.done}")

    def wander(self, steps):
        deeds = [self.type] * 3 + [self.back] * 3 + [self.press] * 2
        deeds += [self.forward, self.new_seed, self.preset, self.seek]
        reload_at = self.luck.randrange(steps // 2)
        for step in range(steps):
            deed = self.reload if step == reload_at else self.luck.choice(deeds)
            self.done.append((deed.__name__, deed()))
            self.page.wait_for_timeout(self.luck.choice([0, 0, 60, 200, 400]))

    def type(self):
        key = self.luck.choice([*TYPED])
        text, field = self.luck.choice(TYPED[key]), setting(self.page, key)
        if field.is_enabled():
            field.focus()
            self.page.keyboard.press("Control+A")
            self.page.keyboard.insert_text(text)
        return key, text

    def press(self):
        action = self.luck.choice(["add-group", "add-lane", "remove-lane"])
        self.page.evaluate(f"document.querySelector('[data-action={action}]').click()")
        return action

    def back(self):
        before = "navigation.entries()[navigation.currentEntry.index - 1]"
        if self.page.evaluate(f"Boolean({before}) && !{before}.url.endsWith('healthz')"):
            travel(self.page, -1)

    def forward(self):
        if self.page.evaluate("navigation.canGoForward"):
            travel(self.page, 1)

    def new_seed(self):
        unfold_controls(self.page)
        self.page.get_by_role("button", name="New seed").dispatch_event("click")

    def preset(self):
        choose_preset(self.page, Scenario.preset(self.luck.choice(["s1", "s4", "s5"])))

    def seek(self):
        self.page.get_by_label("Timeline").fill(str(self.luck.randrange(60)))

    def reload(self):
        self.page.reload()
        self._open.clear()  # the old page's requests get no ending
        self.page.wait_for_selector("#settings-form")


@pytest.mark.parametrize("seed", range(2))
def test_after_any_doings_a_fresh_tab_at_the_address_shows_the_same(open_page, site, client, seed):
    saved = client.post("/api/saved", json={"address": "/?preset=s3&round=30", "title": "Mine"})
    page = visit_with_settings(open_page(), f"{site}/r/{saved.json['id']}")
    page.add_latency(120)
    wanderer = Wanderer(page, seed)
    wanderer.wander(24)
    wanderer.rest()
    address = page.url
    fresh = visit_with_settings(open_page(), address)
    Wanderer(fresh, seed).rest()
    if "/r/" in address:  # a short address has no room for the round
        page.get_by_label("Timeline").fill("30")
        wanderer.rest()
    assert (page.url, page.evaluate(SHOWN)) == (address, fresh.evaluate(SHOWN)), wanderer.done
    is_the_saved_run = "/r/" in address
    assert (page.locator("h1").text_content() == "Mine") == is_the_saved_run
    if not is_the_saved_run:
        view = read_view(address)
        expect_runs(page, view.round, *view.lanes)
