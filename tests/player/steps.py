"""Steps that tests of the player share, on whichever page it is."""

from playwright.sync_api import expect

from app.links import read_view
from harness.playback import play_for, press, shown_round, unfold_controls
from simcore import Simulation
from tests.player.clock import fast_clock

# Workers that err half the time keep p_A wandering, so it tells one run from another at any round.
LONG_RUN = (
    "/?preset=s1&seed=7&rounds=100000&speed=1000&workers.0.type=faulty&master.learning_rate=0.01"
)


def visit(page, url):
    """Wait for the player alone. Plotly and Dash come later."""
    page.goto(url)
    page.wait_for_selector(".player")
    return page


def unfold_settings(page):
    """They stay unfolded in this tab, through reloads too."""
    press(page, "Settings")
    page.wait_for_selector("#settings-form")


def visit_with_settings(page, url):
    unfold_settings(visit(page, url))
    return page


def wait_for_plotly(page):
    expect(page.locator(".line-chart").first).to_be_visible()
    expect(page.locator(".line-chart:not(.plotted)")).to_have_count(0)


def play_past_the_buffer(page):
    """Wait until a page that plays `LONG_RUN` shows rounds that it has not fetched yet."""
    with fast_clock(page):
        play_for(page, 6_000)


def seek(page, number):
    """For a page whose time stands. One that is playing would not stay at the round."""
    page.get_by_label("Timeline").fill(str(number))
    expect(page.get_by_test_id("round")).to_have_text(str(number))


def set_speed(page, speed):
    unfold_controls(page)
    page.get_by_label("Speed").select_option(str(speed))


def choose(page, label, option):
    page.get_by_role("combobox", name=label, exact=True).first.click()
    page.get_by_role("option", name=option, exact=True).click()


def choose_preset(page, scenario):
    page.get_by_label("Preset", exact=True).select_option(label=scenario.name)


def grouped(number):
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def expect_runs(page, number, *lanes):
    """The round and each lane's totals on the page are the engine's."""
    expect(page.get_by_test_id("round")).to_have_text(str(number))
    simulations = [Simulation(lane) for lane in lanes]
    summaries = [simulation.advance(number) for simulation in simulations]
    expect(page.get_by_test_id("p-audit")).to_have_text([f"{s.p_audit:.3f}" for s in simulations])
    for name in ("audits", "wrong", "unanswered", "cost"):
        expect(page.get_by_test_id(name)).to_have_text([grouped(s[name]) for s in summaries])


def assert_shows_the_run(page, address):
    """Pause, and check p_A against the engine's at that round."""
    press(page, "Pause")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    simulation = Simulation(read_view(address).lanes[0])
    simulation.advance(shown_round(page))
    expect(page.get_by_test_id("p-audit")).to_have_text(f"{simulation.p_audit:.3f}")
