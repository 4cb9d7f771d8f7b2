import html
import random
import re
import socket
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from app.hosting import network
from app.hosting.sent import Sent
from app.links import View, link_to, read_view, write_view
from app.live.sharing.share_dialog import _contents
from app.widgets.qr_codes import qr_code
from harness.playback import press, shown_round, unfold_controls
from simcore import Scenario
from tests.player.clock import playing_at
from tests.player.steps import expect_runs, visit

MARKUP = '</script><img src=x onerror=alert(1)> & "so" on'


def from_file_menu(page, item):
    press(page, "File")
    page.get_by_role("menuitem", name=item).click()


def upload(page, content):
    file = {"name": "mine.toml", "mimeType": "text/plain", "buffer": content}
    page.locator("#scenario-upload input").set_input_files(file)


def test_a_shared_link_and_its_embedded_form_open_the_same_view(open_page, site):
    address = "/compare?preset=s5&seed=9&round=33&show=stage"
    page = visit(open_page(), site + address)
    press(page, "Share")
    expect(page.get_by_alt_text("QR code of the link")).to_be_visible()
    snippet = page.get_by_role("textbox", name="To embed in a page").input_value()
    friend = visit(open_page(), page.get_by_role("textbox", name="Link").input_value())
    expect_runs(friend, 33, *read_view(address).lanes)
    expect(friend.locator(".stage").first).to_be_visible()
    visit(friend, html.unescape(re.search(r'src="([^"]+)"', snippet)[1]))
    expect_runs(friend, 33, *read_view(address).lanes)
    expect(friend.get_by_role("navigation")).to_be_hidden()
    expect(friend.locator(".editor")).to_be_hidden()


def test_a_scenario_too_large_for_a_link_reloads_saves_and_is_deleted(open_page, site):
    rates = random.Random(1)
    groups = [{"type": "faulty", "p_cheat": rates.random()} for _ in range(600)]
    large = Scenario.from_dict({"workers": groups})
    page = visit(open_page(), f"{site}/?preset=s3")
    from_file_menu(page, "Open a scenario file…")
    upload(page, large.to_toml().encode("utf-16"))
    expect(page).to_have_url(re.compile("/#v=1"))
    page.get_by_label("Timeline").fill("25")
    expect(page).to_have_url(re.compile("round=25"))
    page.reload()
    expect_runs(page, 25, large)

    press(page, "Share")
    expect(page.get_by_text("too large for a link")).to_be_visible()
    page.get_by_label("Title").fill(MARKUP)
    page.get_by_label("Note").fill(MARKUP)
    press(page, "Save")
    link = page.get_by_role("textbox", name="Link").input_value()
    friend = visit(open_page(), link)
    expect_runs(friend, 25, large)
    expect(friend.locator(".saved-run > *")).to_have_text([MARKUP, MARKUP])
    assert friend.url == link

    page.keyboard.press("Escape")
    from_file_menu(page, "My saved runs…")
    page.listen("dialog", lambda question: question.accept())
    press(page, f"Delete {MARKUP}")
    expect(page.locator("dialog[open] tbody tr")).to_have_count(0)
    friend.expected_errors.append("404")
    friend.reload()
    expect(friend.get_by_role("heading", name="There is no such saved run")).to_be_visible()


def test_copy_needs_no_clipboard_api_and_a_save_has_the_viewers_date(open_page, site):
    page = open_page(timezone_id="Pacific/Auckland")
    page.add_init_script("delete Navigator.prototype.clipboard")  # as over plain http
    page.clock.set_fixed_time("2031-03-01T20:00:00Z")
    visit(page, f"{site}/?preset=s3")
    press(page, "Share")
    press(page, "Copy: Link")
    page.get_by_label("Note").press("Control+V")
    link = page.get_by_role("textbox", name="Link").input_value()
    expect(page.get_by_label("Note")).to_have_value(link)
    press(page, "Save")
    expect(page.get_by_role("textbox", name="Link")).to_have_value(re.compile("/r/"))
    page.keyboard.press("Escape")
    from_file_menu(page, "My saved runs…")
    expect(page.get_by_role("cell", name="2031-03-02")).to_be_visible()


@pytest.mark.parametrize(
    ("host", "visitor", "shared"),
    [
        ("0.0.0.0", "127.0.0.1", "192.0.2.1"),
        ("127.0.0.1", "127.0.0.1", "127.0.0.1"),
        ("0.0.0.0", "198.51.100.7", "127.0.0.1"),
    ],
)
def test_a_laptop_that_serves_its_network_shares_its_address_there(
    dash_app, monkeypatch, host, visitor, shared
):
    known = {"wlan0": [SimpleNamespace(family=socket.AF_INET, address="192.0.2.1")]}
    monkeypatch.setattr(network.psutil, "net_if_addrs", lambda: known)
    monkeypatch.setattr(network.psutil, "net_if_stats", dict)
    where = {"SERVER_NAME": host, "SERVER_PORT": "8050", "REMOTE_ADDR": visitor}
    with dash_app.server.test_request_context(environ_overrides=where):
        reply = _contents(Sent({"shared": {"address": "/", "origin": "http://127.0.0.1:8050"}}))
    link = reply["links"][0].children[0].value
    assert link.startswith(f"http://{shared}:8050/?")
    assert qr_code(link) in str(reply["code"])


def test_a_broken_file_is_named_and_the_run_is_kept(page, site):
    visit(page, f"{site}/?preset=s3&round=20")
    from_file_menu(page, "Open a scenario file…")
    upload(page, b"[master]\nselct = 3\n[[workers]]\ntype = 'rational'")
    expect(page.locator("#upload-error")).to_contain_text("master.selct: unknown key. Did you mean")
    expect_runs(page, 20, Scenario.preset("s3"))


@pytest.mark.smoke
def test_the_html_file_plays_with_no_server(open_page, site, tmp_path):
    named = Scenario.preset("s5").with_settings({"name": MARKUP, "rounds": 2500})
    lanes = named, named.with_settings({"master.reputation": "boinc"})
    page = visit(open_page(), site + write_view(View(lanes, round=30, speed=500)))
    with page.expect_download() as saving:
        from_file_menu(page, "Offline HTML file")
    saving.value.save_as(tmp_path / "run.html")
    offline = visit(open_page(offline=True), (tmp_path / "run.html").as_uri())
    expect(offline.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect_runs(offline, 30, *lanes)
    unfold_controls(offline)
    for name in ("Why?", "New seed", "Other seeds"):
        expect(offline.get_by_role("button", name=name)).to_have_count(0)
    expect(offline.locator(".bar:enabled")).to_have_count(0)
    with playing_at(offline, 1130):
        press(offline, "Pause")
    expect_runs(offline, shown_round(offline), *lanes)


def test_the_other_pages_open_on_the_edited_scenario(page, site):
    edited = Scenario.preset("s2").with_settings({"master.select": 2, "seed": 8})
    visit(page, site + link_to(edited))
    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".lane")).to_have_count(3)
    assert read_view(page.url).lanes[0] == edited


def test_a_file_over_the_limit_is_refused_in_the_dialog(page, site):
    visit(page, site)
    press(page, "File")
    page.get_by_role("menuitem", name="Open a scenario file…").click()
    large = {"name": "large.toml", "mimeType": "text/plain", "buffer": b"#" * 3_000_000}
    page.locator("#scenario-upload input").set_input_files(large)
    expect(page.locator("#upload-error")).to_have_text("That file is over the limit.")
