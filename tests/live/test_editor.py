import re

import pytest
from playwright.sync_api import expect

from app.links import scenario_from_link
from harness.playback import press
from simcore import Scenario
from tests.player.steps import choose, choose_preset, expect_runs, visit, visit_with_settings

S3 = Scenario.preset("s3")


@pytest.mark.smoke
def test_an_edit_shows_at_once_at_the_same_round_and_survives_a_reload(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=60")
    choose(page, "Reputation type", "BOINC rule")
    page.get_by_label("Workers", exact=True).nth(1).fill("20")
    edited = S3.with_settings({"master.reputation": "boinc", "workers.1.count": 20})
    expect_runs(page, 60, edited)
    expect(page.get_by_role("heading", name="Workers 1 to 20")).to_be_visible()
    expect(page).to_have_url(re.compile(r"master\.reputation=boinc&workers\.1\.count=20"))
    page.reload()
    expect_runs(page, 60, edited)
    expect(page.get_by_role("combobox", name="Reputation type")).to_have_value("BOINC rule")
    expect(page.locator(".notice")).to_be_hidden()


def test_an_error_appears_at_its_field_and_costs_no_other_edit(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=60")
    select = page.get_by_label("Workers chosen")
    select.fill("12")
    page.get_by_role("textbox", name="Audit probability").fill("1")
    expect(select).to_have_accessible_description(re.compile("12 is more than the pool has"))
    expect_runs(page, 60, S3.with_settings({"master.p_audit": 1}))
    page.get_by_label("Workers", exact=True).nth(1).fill("20")
    expect(select).not_to_have_attribute("aria-invalid", "true")
    settings = {"master.p_audit": 1, "master.select": 12, "workers.1.count": 20}
    expect_runs(page, 60, S3.with_settings(settings))


def test_a_reward_too_low_for_honesty_is_allowed_with_a_warning(page, site):
    visit_with_settings(page, f"{site}/?preset=s4")
    page.get_by_text("More about the master").click()
    page.get_by_role("textbox", name="Reward").fill("0.1")
    expect(page.locator("#cautions")).to_contain_text("below the aspiration")
    expect(page).to_have_url(re.compile(r"master\.reward=0\.1"))


def test_presets_and_groups(page, site):
    visit_with_settings(page, f"{site}/?round=30")
    choose_preset(page, S3)
    expect(page.locator("#blurb")).to_have_text(S3.description)
    expect_runs(page, 0, S3)
    press(page, "Remove group 2")
    expect(page.locator("#editor-error")).to_contain_text("5 is more than the pool has")
    press(page, "Add a group")
    expect(page.locator(".bar")).to_have_count(10)
    expect(page.locator(".group")).to_have_count(3)
    page.get_by_label("Workers", exact=True).nth(2).fill("2")
    expect(page.locator(".bar")).to_have_count(11)
    press(page, "Restore the preset")
    expect(page.locator(".bar")).to_have_count(9)


def test_each_lane_can_have_its_own_settings(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=50")
    press(page, "Add a lane to compare")
    expect(page.get_by_role("combobox", name="Reputation type")).to_have_value("Exponential")
    page.get_by_role("textbox", name="Audit probability").fill("1")
    second = S3.with_settings({"master.reputation": "exponential", "master.p_audit": 1})
    expect_runs(page, 50, S3, second)
    expect(page.locator(".lane-heading").last).to_have_text("Exponential · audit probability 1")
    choose(page, "Changes apply to", "All lanes")
    expect(page.get_by_role("textbox", name="Audit probability")).to_be_disabled()
    expect(page.get_by_role("combobox", name="Reputation type")).to_have_value("")
    page.get_by_label("Seed", exact=True).fill("4")
    expect_runs(page, 50, *(lane.with_settings({"seed": 4}) for lane in (S3, second)))
    press(page, "Remove lane")
    expect(page).to_have_url(re.compile(r"/\?v=1&preset=s3&seed=4&round=50"))


def test_what_if_changes_the_future_only_and_can_be_compared_and_undone(page, site):
    visit(page, f"{site}/?preset=s3&round=200")
    page.get_by_role("button", name="Worker 2 malicious").click()
    press(page, "What if this worker changed now?")
    expect(page.get_by_label("From round")).to_have_value("201")
    expect(page.get_by_label("Of workers")).to_have_value("2")
    page.get_by_label("Of workers").fill("9")
    press(page, "Intervene")
    expect(page.get_by_label("Of workers")).to_have_accessible_description(
        re.compile("no worker 9")
    )
    page.get_by_label("Of workers").fill("0")
    press(page, "Intervene")
    expect(page.locator(".marks i")).to_have_count(1)
    expect_runs(page, 200, S3)
    press(page, "Compare with and without")
    event = {"round": 201, "workers": [0], "set": {"type": "malicious"}}
    expect(page.locator(".lane")).to_have_count(2)
    page.get_by_label("Timeline").fill("400")
    expect_runs(page, 400, S3, S3.with_settings({"events": [event]}))
    press(page, "Undo")
    expect_runs(page, 400, S3, S3)


def test_the_master_can_be_changed_from_now(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=10")
    page.get_by_role("tab", name="What if?").click()
    choose(page, "Change", "Reward")
    page.get_by_role("textbox", name="To", exact=True).fill("-3")
    press(page, "Intervene")
    expect(page.get_by_text("Reward: '-3' is not allowed")).to_be_visible()
    page.get_by_role("textbox", name="To", exact=True).fill("3")
    press(page, "Intervene")
    expect(page.locator("#events li")).to_contain_text("Round 11 reward 3")
    page.get_by_label("Timeline").fill("50")
    expect_runs(page, 50, S3.with_settings({"events": [{"round": 11, "set": {"reward": 3}}]}))


def test_a_press_soon_after_typing_keeps_both_changes(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=30")
    page.add_latency(400)
    groups = [*S3.workers]
    for select, pause_ms in ((3, 0), (2, 200), (4, 600)):
        page.get_by_label("Workers chosen").fill(str(select))
        page.wait_for_timeout(pause_ms)
        press(page, "Add a group")
        groups.append({"type": "altruistic"})
        edited = S3.with_settings({"master.select": select, "workers": groups})
        expect(page.locator(".editor .group")).to_have_count(len(groups))
        expect(page.get_by_label("Workers chosen")).to_have_value(str(select))
        expect(page.locator(".bar")).to_have_count(edited.pool_size)
        expect_runs(page, 30, edited)


def test_an_edited_run_is_found_again_after_a_preset_or_a_lesson(page, site):
    edited = S3.with_settings({"master.select": 3})
    visit(page, f"{site}/?preset=s3&master.select=3&round=30")
    choose_preset(page, Scenario.preset("s1"))
    expect(page).to_have_url(re.compile("preset=s1"))
    page.go_back()
    expect_runs(page, 30, edited)
    page.get_by_role("link", name="Learn").click()
    page.wait_for_selector(".lessons")
    page.get_by_role("link", name="Simulate").click()
    expect_runs(page, 30, edited)


def test_space_plays_after_a_preset_is_clicked(page, site):
    visit(page, f"{site}/?round=5")
    page.get_by_label("Preset", exact=True).focus()
    page.get_by_label("Preset", exact=True).dispatch_event("pointerdown")
    choose_preset(page, S3)
    expect_runs(page, 0, S3)
    page.keyboard.press("Space")
    expect(page.get_by_test_id("round")).not_to_have_text("0")


def test_typing_just_after_a_press_keeps_both_changes_and_the_focus(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=30")
    page.add_latency(400)
    seed = page.get_by_label("Seed", exact=True)
    press(page, "Add a group")
    seed.press("End")
    seed.press_sequentially("234", delay=150)
    expect(page.locator(".editor .group")).to_have_count(3)
    page.keyboard.type("5")
    groups = [*S3.workers, {"type": "altruistic"}]
    expect_runs(page, 30, S3.with_settings({"seed": 12345, "workers": groups}))
    expect(seed).to_have_value("12345")


@pytest.mark.smoke
def test_quick_presses_all_count_and_share_waits_for_them(page, site):
    visit_with_settings(page, f"{site}/?preset=s3")
    page.add_latency(400)
    press(page, "Add a group")
    press(page, "Add a group")
    press(page, "Remove group 1")
    page.get_by_label("Workers chosen").fill("2")
    press(page, "Share")
    link = page.get_by_role("textbox", name="Link").input_value()
    groups = [S3.workers[1], {"type": "altruistic"}, {"type": "altruistic"}]
    assert scenario_from_link(link) == S3.with_settings({"master.select": 2, "workers": groups})


def test_a_refused_value_outlasts_a_press_and_applies_once_it_can(page, site):
    visit_with_settings(page, f"{site}/?preset=s3&round=30")
    select = page.get_by_label("Workers chosen")
    select.fill("11")
    press(page, "Add a group")
    expect(page.locator(".editor .group")).to_have_count(3)
    expect(select).to_have_accessible_description(re.compile("11 is more than the pool has"))
    press(page, "Add a group")
    groups = [*S3.workers, {"type": "altruistic"}, {"type": "altruistic"}]
    expect_runs(page, 30, S3.with_settings({"master.select": 11, "workers": groups}))


def test_back_undoes_edits_one_by_one_before_it_leaves_the_page(page, site):
    page.goto(f"{site}/learn")
    visit_with_settings(page, f"{site}/?preset=s3&round=30")
    seed = page.get_by_label("Seed", exact=True)
    for typed in (4, 42):  # one visit to a field is one edit
        seed.fill(str(typed))
        expect_runs(page, 30, S3.with_settings({"seed": typed}))
    choose(page, "Reputation type", "BOINC rule")
    both = S3.with_settings({"seed": 42, "master.reputation": "boinc"})
    expect_runs(page, 30, both)
    page.go_back()
    expect_runs(page, 30, S3.with_settings({"seed": 42}))
    expect(page.get_by_role("combobox", name="Reputation type")).to_have_value("Linear")
    page.go_forward()
    expect_runs(page, 30, both)
    page.go_back()
    page.go_back()
    expect_runs(page, 30, S3)
    expect(seed).to_have_value(str(S3.seed))
    page.go_back()
    expect(page.locator(".lessons")).to_be_visible()


def test_back_undoes_a_change_that_is_playing(page, site):
    visit(page, f"{site}/?preset=s3&speed=1")
    press(page, "Play")
    press(page, "New seed")
    expect(page).to_have_url(re.compile(r"seed=(?!1&)\d+"))
    page.go_back()
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    page.get_by_label("Timeline").fill("40")
    expect(page).to_have_url(re.compile("seed=1&"))
