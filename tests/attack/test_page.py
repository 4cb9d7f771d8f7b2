"""“What breaks it?” as a view of `/experiments`, and the challenge “Be the cheat”."""

from playwright.sync_api import expect

from app.links import read_view
from app.studies import resuming
from harness.playback import press
from simcore import Scenario
from simcore.attack import run_attack
from simcore.experiments import batch
from tests.player import steps
from tests.site.phones import expect_to_fit_phones
from tests.studies.answers import expect_the_answer_in_view
from tests.studies.test_experiments_page import reach, saved, visit
from tests.studies.test_routes import ask, finish

SMALL = "/experiments?view=attack&rounds=150&runs=8&master=paper:linear,lead"
SHORT = Scenario.preset("honest").with_settings({"rounds": 150})


def test_it_goes_on_from_a_pause_or_the_cache_and_can_be_cancelled(client, monkeypatch):
    address = f"{SMALL}&seed=5"
    monkeypatch.setattr(resuming, "SECONDS_A_REQUEST", 0.1)
    assert ask(client, address).json["progress"] < 1
    finish(client, address)
    monkeypatch.setattr(batch, "play", None)
    whole = ask(client, address).json
    assert whole["progress"] == 1 and len(whole["cards"]) == 4
    cancelled = ask(client, f"{address}&cancelled_at=5").json
    assert cancelled["slices"] == 5 and "so far" in str(cancelled["cards"][0])


def test_a_search_that_is_too_large_gets_its_command(client):
    for larger in ("runs=5000", "members=200000", "rounds=90000"):
        refusal = ask(client, f"/experiments?view=attack&deny=new-names&{larger}").json
        assert refusal["refused"]
        assert "trustpool attack --chart honest" in str(refusal["cards"])
        assert "--deny new-names" in str(refusal["cards"])


def test_the_view_answers_takes_denials_and_opens_an_attack_beside_the_defence(page, site, axe):
    visit(page, site + SMALL)
    attack = run_attack(SHORT, 3, ["paper:linear", "lead"], runs=8, chart=True)
    expect_the_answer_in_view(page, attack.verdict)
    reach(page)
    assert saved(page, "CSV").decode() == attack.to_csv()
    expect(page.locator(".cards .plot .main-svg").first).to_be_visible()
    assert axe(page) == []
    expect_to_fit_phones(page)
    page.set_viewport_size({"width": 1366, "height": 768})

    page.get_by_label("Limits on its keys").fill("boldness=2")
    expect(page.get_by_text("boldness: '2' is not allowed")).to_be_visible()
    page.get_by_label("Limits on its keys").fill("")
    page.get_by_label("New names", exact=True).check()
    press(page, "Run")
    denied = run_attack(SHORT, 3, ["paper:linear", "lead"], deny=["new-names"], runs=8)
    expect_the_answer_in_view(page, denied.verdict)

    page.go_back()
    expect(page.get_by_label("New names", exact=True)).not_to_be_checked()
    expect_the_answer_in_view(page, attack.verdict)
    page.get_by_role("link", name="Watch it beside the defence").click()
    page.wait_for_selector(".player")
    assert read_view(page.url).lanes == (attack.worst.scenario, attack.beside(attack.worst))


def test_be_the_cheat_is_lost_by_default_and_can_be_won(page, site):
    steps.visit(page, f"{site}/learn/be-the-cheat")
    press(page, "Score my cartel")
    expect(page.locator("#score h3")).to_have_text("Not yet")
    expect(page.locator("#score")).not_to_contain_text("The search's own cartel")
    page.get_by_label("Members").fill("7")
    press(page, "Score my cartel")
    expect(page.get_by_text("Members: '7' is not allowed")).to_contain_text("1 to 6.")
    page.get_by_label("Members").fill("6")
    page.get_by_label("First round of lying").fill("1500")
    press(page, "Score my cartel")
    expect(page.locator("#score h3")).to_have_text("You met the target")
    page.reload()
    expect(page.locator("#score")).to_contain_text("The search's own cartel")
