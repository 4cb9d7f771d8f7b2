"""The player's words where the truth is only a consensus."""

from playwright.sync_api import expect

from app.links import View, link_to, write_view
from harness.playback import press, unfold_controls
from simcore import Simulation
from tests.judging import AGREEMENT, FITTED, KNOWN, REPLAY, judgements
from tests.player.clock import playing_at
from tests.player.steps import seek, visit

# Hidden text too, and whatever a pointer or a screen reader would bring up.
READ = """(root) => [root, ...root.querySelectorAll(":not(style, script)")].flatMap((node) => [
    ...[...node.childNodes].filter((one) => one.nodeType === Node.TEXT_NODE).map((one) => one.data),
    node.getAttribute("title"),
    node.getAttribute("aria-label"),
]).filter(Boolean).join(" ")"""


def leaks(page, where=".premise, .player, dialog.dialog[open]"):
    return {one for part in page.locator(where).all() for one in judgements(part.evaluate(READ))}


def test_nothing_is_called_right_or_wrong(page, site):
    visit(page, site + write_view(View((REPLAY,), show=("stage", "why", "totals"))))
    expect(page.locator(".headline")).to_contain_text(AGREEMENT)
    assert leaks(page) == set()
    history = Simulation(REPLAY).run()
    kinds = {(r.audited, r.outcome, any(w.cheated for w in r.workers)): r.round for r in history}
    assert (False, "wrong", True) in kinds
    for number in kinds.values():
        seek(page, number)
        expect(page.locator(".why h2")).to_have_text(f"Why? Round {number}")
        assert leaks(page) == set()
    unfold_controls(page)
    for opener in (".token[data-chosen]", "button.proof", "button.help", ".results .tools"):
        page.locator(opener).first.click()
        expect(page.locator("dialog[open]")).to_be_visible()
        assert leaks(page) == set()
        page.keyboard.press("Escape")
    seek(page, 0)
    with playing_at(page, 30, rate=1):  # Why? waits a moment by the real clock
        expect(page.locator(".why .preface")).to_be_visible()
        assert leaks(page) == set()
        press(page, "Master's view")
        seek(page, kinds[False, "wrong", True])  # a later round, so the time still stands
        assert leaks(page) == set()

    rival = FITTED.with_settings({"master.mechanism": "gold"})
    visit(page, site + write_view(View((rival, KNOWN), round=60, show=("stage",))))
    expect(page.locator(".score .wrong dt")).to_have_text(["Differing", "Wrong results"])
    assert leaks(page, ".lane:first-child, .headline, .controls") == set()

    visit(page, site + link_to(KNOWN))
    expect(page.locator(".player")).not_to_contain_text("consensus")
