"""Working the player in a browser."""

from playwright.sync_api import Page


def press(page: Page, button: str) -> None:
    """Click one of the player's buttons."""
    page.get_by_role("button", name=button, exact=True).click()


def shown_round(page: Page) -> int:
    """The round on the page."""
    return int(page.get_by_test_id("round").inner_text().replace(",", ""))


def play_for(page: Page, rounds: int) -> None:
    """Wait while a page that is playing moves on by that many rounds."""
    page.wait_for_selector("[data-testid=round]")
    play_to(page, shown_round(page) + rounds)


def play_to(page: Page, target: int) -> None:
    """Wait until a page that is playing has reached that round."""
    for _ in range(900):
        if shown_round(page) >= target:
            return
        page.wait_for_timeout(100)
    raise TimeoutError(f"playback stuck at round {shown_round(page)}, short of {target}")
