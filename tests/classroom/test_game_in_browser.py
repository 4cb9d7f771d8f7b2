"""A lecturer and several phones, on a real server that is killed in the middle of a round."""

import csv
import os
import sys

from playwright.sync_api import expect

from harness.playback import press
from harness.serve import Serve
from tests.classroom.screens import (
    PHONE,
    PROJECTOR,
    expect_hook,
    join,
    move,
    next_round,
    open_class,
)


def test_a_class_plays_through_a_reload_and_a_restart(open_page, tmp_path):
    words = [sys.executable, "-m", "app.cli", "serve", "--no-browser"]
    database = {"DATABASE_URL": f"sqlite:///{tmp_path}/classes.db", "TRUSTPOOL_LOG_LEVEL": "debug"}
    screen, phones = open_page(**PROJECTOR), [open_page(**PHONE) for _ in range(3)]
    for page in (screen, *phones):
        page.expected_errors.append("net::ERR_")  # while the server is away
    ada, bo, late = phones
    with Serve(tmp_path, words, os.environ | database) as server:
        code = open_class(screen, server.url)
        screen.get_by_text("Change the rules").click()
        screen.get_by_label("Share chosen").fill("100")
        screen.get_by_label("Audit probability").fill("1")
        join(ada, server.url, code)
        bo.goto(f"{server.url}/join")
        bo.get_by_label("Class code").fill(code.lower())
        press(bo, "Join")
        expect_hook(screen, "players", 2)
        press(screen, "Start")

        move(ada, "Cheat")
        move(ada, "Work")
        move(bo, "Cheat")
        expect_hook(screen, "answered", 2)
        screen.get_by_role("button", name="Next round").dblclick()
        expect(bo.get_by_role("heading", name="You were caught cheating.")).to_be_visible(
            timeout=120_000
        )
        cheat = bo.get_by_test_id("nickname").inner_text()
        expect(screen.get_by_text(f"audits, and catches {cheat} cheating.")).to_be_visible()
        expect_hook(ada, "score", 5)

        for page in (bo, screen):
            page.reload()
            expect_hook(page, "round", 1)
        expect_hook(bo, "nickname", cheat)
        expect_hook(bo, "score", -5)

        move(ada, "Work")
        server.kill()
        press(bo, "Work")
        for page in (screen, *phones[:2]):
            expect(page.get_by_text("The server cannot be reached.")).to_be_visible()
        expect(bo.get_by_role("button", pressed=True)).to_have_count(0)
        server.start()
        expect_hook(screen, "answered", 2)
        move(join(late, server.url, code), "Cheat")
        next_round(screen, 2, *phones)
        expect(screen.get_by_text("The server cannot be reached.")).to_have_count(0)
        p_audit = screen.get_by_test_id("p-audit")
        expect(screen.locator(".tile[data-chosen]")).to_have_count(3)

        chance = p_audit.inner_text()
        press(screen, "Finish")
        with screen.expect_download() as download:
            press(screen, "Download the moves as CSV")
        rows = list(csv.DictReader(download.value.path().read_text("utf-8").splitlines()))
        moves = ["work", "cheat", "absent", "work", "work", "cheat"]
        assert [row["move"] for row in rows] == moves
        for phone, row in zip(phones, rows[3:], strict=True):
            expect(phone.get_by_text("This class has finished")).to_be_visible()
            expect_hook(phone, "score", f"{float(row['score']):g}")

        screen.get_by_role("link", name="Replay").click()
        for number in (1, 2):
            press(screen, "Step")
            expect_hook(screen, "round", number)
        expect(p_audit).to_have_text(chance)
        expect(screen.get_by_test_id("chart-reputation")).to_contain_text(cheat)
        tokens = [
            page.evaluate("(key) => localStorage.getItem(key)", f"trustpool-{role}-{code}")
            for page, role in ((screen, "lecturer"), (ada, "seat"))
        ]
    assert "/api/classroom/move" in server.log
    assert not any(secret in server.log for secret in (code, *tokens))
