"""A replay in which the paper's master has more workers for some tasks than for others."""

from playwright.sync_api import expect

from app.links import View, write_view
from simcore import Simulation
from tests.engine.scenarios import group, pool
from tests.player.steps import choose, unfold_settings, visit

TASKS = ["0", "0 4:1", "1 0:1 2:- 7:0", "0 0:0 1:0 2:1 3:0 5:0 6:1 8:0"]
REPLAY = pool(
    group("recorded", 9), rounds=4, log={"missing": "skipped", "labels": ["a", "b"], "tasks": TASKS}
)


def test_the_page_shows_each_rounds_own_team_and_can_change_the_meaning(page, site):
    visit(page, site + write_view(View((REPLAY,), show=("stage", "why"))))
    for played in Simulation(REPLAY).run():
        page.get_by_label("Timeline").fill(str(played.round))
        expect(page.locator(".why h2")).to_have_text(f"Why? Round {played.round}")
        team = [str(worker.id) for worker in played.workers]
        expect(page.locator(".token[data-chosen] .id")).to_have_text(team)
        expect(page.locator(".why")).to_contain_text("This task was open to")
    unfold_settings(page)
    choose(page, "A worker with no answer", "Ignored the task")
    expect(page.locator(".token[data-chosen]")).to_have_count(5)
    expect(page.locator(".why")).not_to_contain_text("This task was open to")
