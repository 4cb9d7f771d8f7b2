"""One short visit to each page in Firefox and in WebKit. Chromium has the thorough tests."""

from html import escape

import pytest
from werkzeug.wrappers import Response

from app.links import read_view
from harness.client import fetch
from harness.firefox import firefox
from harness.page_errors import watched
from harness.webdriver import DriverError
from harness.webkit import webkit
from simcore import Simulation
from simcore.engine.machine import compile_engine
from simcore.lessons import load_lessons
from tests.player.clock import SET_CLOCK
from tests.publish.course import publish, use_own_lesson
from tests.site.other_site import serving

pytestmark = pytest.mark.browser

LAPTOP, PHONE = (1366, 768), (360, 740)
PAUSED = "/?preset=s3&round=5"
HAS = "(selector) => document.querySelector(selector)"
TEXTS = "(id) => [...document.querySelectorAll(`[data-testid=${id}]`)].map((e) => e.textContent)"
SHOWS = f"(id, texts) => String(({TEXTS})(id)) === String(texts)"
PAST = f"(round) => Number(({TEXTS})('round')[0]) > round"
SKETCHED, PLOTTED = "svg.lines path", ".plotted .main-svg"
FITS = "() => document.documentElement.scrollWidth <= document.documentElement.clientWidth"


@pytest.fixture(scope="module")
def watched_site(dash_app):
    compile_engine()
    with serving(watched(dash_app.server)) as address:
        yield address


@pytest.fixture(scope="module", params=[firefox, webkit])
def launched(request):
    with request.param() as driver:
        yield driver


@pytest.fixture
def window(launched, watched_site):
    launched.open(f"{watched_site}/healthz")  # about:blank would lose the compiled scripts
    launched.set_viewport(*LAPTOP)
    return launched


def expect_round(window, number, lanes):
    window.wait_for(SHOWS, "round", [number])
    simulations = [Simulation(lane) for lane in lanes]
    for simulation in simulations:
        simulation.advance(number)
    window.wait_for(SHOWS, "p-audit", [f"{one.p_audit:.3f}" for one in simulations])


def expect_to_step_and_play(window, address):
    view = read_view(address)
    expect_round(window, view.round, view.lanes)
    window.press("Step")
    expect_round(window, view.round + 1, view.lanes)
    window.run(SET_CLOCK, 1, view.round + 3)
    window.press("Play")
    window.wait_for(PAST, view.round + 2)
    expect_to_pause(window, view.lanes)


def expect_to_pause(window, lanes):
    window.press("Pause")
    window.button("Play")
    window.run(SET_CLOCK, 1)
    expect_round(window, int(window.run(TEXTS, "round")[0]), lanes)
    window.wait_for(HAS, SKETCHED)


def expect_plotly(window):
    # Reaching for a chart spares the wait for a quiet moment.
    window.run("() => document.querySelector('[data-testid=chart-audit] .plot').click()")
    window.wait_for(HAS, PLOTTED)


def expect_a_sound_page(window):
    window.wait_for(FITS, seconds=10)
    window.set_viewport(*PHONE)
    window.wait_for(FITS, seconds=10)
    assert window.errors() == []


def test_every_kind_of_error_is_collected_from_the_first_script_on(window):
    page = """<!doctype html><html><head><script nonce="own">
        console.error("said");
        Promise.reject(new Error("broken"));
        fetch("/no-reply");
        throw new Error("thrown");
    </script><script>"not allowed"</script><script src="/no-file.js"></script></head></html>"""
    policy = {"Content-Security-Policy": "script-src 'self' 'nonce-own'"}

    def faulty(request, start):
        is_page = request["PATH_INFO"] == "/"
        reply = Response(page, 200, policy, "text/html") if is_page else Response(status=404)
        return reply(request, start)

    with serving(watched(faulty)) as address:
        window.open(address)
        for expected in (
            "console: said",
            "rejected: Error: broken",
            "uncaught: Error: thrown",
            "blocked: script-src",
            f"not loaded: {address}/no-file.js",
            f"not fetched: {address}/no-reply",
        ):
            window.wait_for("(start) => pageErrors.some((one) => one.startsWith(start))", expected)
        assert "console: said" in window.errors()
    window.open("about:blank")
    with pytest.raises(DriverError, match="nothing collects"):
        window.errors()


def test_the_browser_has_only_the_wide_font(window):
    sizes = window.run("""() => ["'DejaVu Sans'", "serif", "monospace"].map((family) => {
        const pen = document.createElement("canvas").getContext("2d");
        pen.font = `20px ${family}`;
        const { width, fontBoundingBoxAscent } = pen.measureText("Trustpool");
        return [width, fontBoundingBoxAscent];
    })""")
    assert sizes == [sizes[0]] * 3
    assert min(sizes[0]) > 0


def test_a_first_visit_plays_by_itself_and_the_libraries_follow(window, watched_site):
    window.open(watched_site)
    window.button("Pause")
    window.wait_for(PAST, 0)
    expect_to_pause(window, read_view("/").lanes)
    (top, bottom), timeline = window.run(
        """(play) => [play, document.querySelector("input[aria-label=Timeline]")]
            .map((one) => one.getBoundingClientRect()).map((box) => [box.top, box.bottom])""",
        window.button("Play"),
    )
    assert top < sum(timeline) / 2 < bottom
    window.press("Settings")
    window.wait_for(HAS, ".sidebar:not(:has(.waiting)) input")
    window.wait_for(HAS, PLOTTED)
    window.press("Settings")
    expect_a_sound_page(window)


def test_a_comparison_steps_and_plays(window, watched_site):
    address = "/compare?preset=s3&round=5"
    window.open(watched_site + address)
    expect_to_step_and_play(window, address)
    expect_plotly(window)
    expect_a_sound_page(window)


def test_a_saved_run_steps_and_plays(window, watched_site):
    saved = fetch(f"{watched_site}/api/saved", {"address": PAUSED}).json()
    window.open(f"{watched_site}/r/{saved['id']}")
    expect_to_step_and_play(window, PAUSED)
    expect_a_sound_page(window)


def test_the_lessons_are_listed_and_one_runs(window, watched_site):
    lesson = load_lessons()[0][0]
    window.open(f"{watched_site}/learn")
    window.wait_for(HAS, f"a[href*='/learn/{lesson.slug}']")
    expect_a_sound_page(window)

    window.set_viewport(*LAPTOP)
    window.open(f"{watched_site}/learn/{lesson.slug}")
    window.run(SET_CLOCK, 1, 1)
    window.press("Run it")
    window.wait_for(PAST, 0)
    expect_to_pause(window, lesson.steps[0].lanes)
    expect_a_sound_page(window)


def test_a_published_lesson_runs_and_explains_itself_from_the_disk(window, tmp_path, monkeypatch):
    use_own_lesson(tmp_path, monkeypatch)
    publish(tmp_path / "site", "--lesson", "übung", "--no-reports")
    window.open((tmp_path / "site/learn/übung/index.html").as_uri())
    window.press("Why?")
    window.press("Run it")
    window.wait_for("() => document.querySelector('.why h2').textContent === 'Why? Round 120'")
    expect_round(window, 120, load_lessons()[0][-1].steps[0].lanes)
    expect_plotly(window)


@pytest.mark.parametrize("address", ["/experiments?preset=s3&runs=5&rounds=50", "/paper?runs=1"])
def test_a_study_is_played_and_drawn(window, watched_site, address):
    window.open(watched_site + address)
    window.wait_for(HAS, "#study[data-state=done] .main-svg", seconds=90)
    expect_a_sound_page(window)


def test_a_class_is_played_from_both_its_screens(window, watched_site):
    window.open(f"{watched_site}/class?new")
    window.press("Try it alone, with bots")
    window.wait_for(HAS, ".class-lobby")
    window.press("Start")
    window.wait_for(HAS, ".tile")
    window.press("Next round")
    window.wait_for(HAS, ".tile[data-chosen]")
    (code,) = window.run(TEXTS, "class-code")
    expect_a_sound_page(window)

    window.open(f"{watched_site}/join/{code.lower()}")
    window.wait_for(HAS, ".seat")
    window.press("Cheat")
    window.wait_for(HAS, "[aria-pressed=true]")
    expect_a_sound_page(window)

    window.set_viewport(*LAPTOP)
    window.open(f"{watched_site}/class")
    window.wait_for(SHOWS, "answered", [1])
    window.press("Finish")  # and wait, since a move is left unplayed
    window.wait_for(HAS, "[data-testid=chart-cheating] .main-svg")
    expect_a_sound_page(window)


def test_an_embed_plays_in_a_sandbox_on_another_site(window, watched_site):
    address = f"{PAUSED}&embed=1"
    source = escape(watched_site + address)
    frame = f'<iframe sandbox="allow-scripts" width="600" height="400" src="{source}"></iframe>'
    with serving(Response(f"<!doctype html>{frame}", mimetype="text/html")) as other_site:
        window.open(other_site)
        window.enter_frame()
        assert window.run("() => origin") == "null"
        assert window.errors() == []
        expect_to_step_and_play(window, address)
        expect_plotly(window)
        window.wait_for(FITS, seconds=10)
        assert window.errors() == []
