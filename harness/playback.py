"""Working the player in a browser."""

from playwright.sync_api import Page

_UNDER_MORE_CONTROLS = (
    *("Back", "Reset", "New seed", "Convergence", "Next audit", "Next wrong result", "Stage"),
    *("All totals", "All charts", "Master's view", "Other seeds", "Presenter", "Help"),
)
_UNDER_MENU = ("File", "Share", "Switch between light and dark")


def press(page: Page, button: str) -> None:
    """Click a button, after unfolding the part of the page that it is in."""
    if button in _UNDER_MORE_CONTROLS or button.endswith(": table and pictures"):
        unfold_controls(page)
    elif button in _UNDER_MENU:
        unfold_menu(page)
    page.get_by_role("button", name=button, exact=True).click()


def unfold_controls(page: Page) -> None:
    """Press More controls, unless they are unfolded or the page has no player."""
    if page.locator("#player").count():
        page.wait_for_selector(".controls")
        _unfold(page, ".controls button.more")


def unfold_menu(page: Page) -> None:
    """Press Menu, which only the first screen has, unless it is unfolded."""
    _unfold(page, "#menu")


def _unfold(page: Page, selector: str) -> None:
    for folded in page.locator(f"{selector}[aria-expanded=false]").all():
        folded.click()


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
