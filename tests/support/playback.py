"""Watching a run play in a browser, and holding what it shows to the engine."""

from playwright.sync_api import Page, expect

from app.links import read_view
from simcore import Simulation

# Workers that err half the time keep p_A wandering, so it tells one run from another at any round.
LONG_RUN = (
    "/?preset=s1&seed=7&rounds=100000&speed=1000&workers.0.type=faulty&master.learning_rate=0.01"
)


def press(page: Page, button: str) -> None:
    """Click one of the player's buttons."""
    page.get_by_role("button", name=button, exact=True).click()


def shown_round(page: Page) -> int:
    """The round on the page."""
    return int(page.get_by_test_id("round").inner_text().replace(",", ""))


def play_for(page: Page, rounds: int) -> None:
    """Wait while a page that is playing moves on by that many rounds."""
    page.wait_for_selector("[data-testid=round]")
    target = shown_round(page) + rounds
    for _ in range(900):
        if shown_round(page) >= target:
            return
        page.wait_for_timeout(100)
    raise TimeoutError(f"playback stuck at round {shown_round(page)}, short of {target}")


def assert_shows_the_run(page: Page, address: str) -> None:
    """Pause, and check p_A against the engine's at that round."""
    press(page, "Pause")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    simulation = Simulation(read_view(address).lanes[0])
    simulation.advance(shown_round(page))
    expect(page.get_by_test_id("p-audit")).to_have_text(f"{simulation.p_audit:.3f}")
