"""The player's clock, which a test can hurry and stop.

A run plays on while a slow machine keeps its test waiting. So a test that reads, seeks or pauses a
run that is playing stops the clock first, or the run may have moved on or ended.
"""

from contextlib import contextmanager

from harness.playback import play_to, press

_HURRY = 6
# The time gained or lost is kept when the rate changes, as a clock must not go back.
SET_CLOCK = """(rate, stopsAt) => {
    const isWrapped = "testClock" in window;
    window.testClock = { rate, stopsAt: stopsAt ?? Infinity };
    if (isWrapped) return;
    const real = requestAnimationFrame;
    let last = null, now = null;
    window.requestAnimationFrame = (draw) => real((time) => {
        const shown = document.querySelector("[data-testid=round]")?.textContent ?? "0";
        const isStopped = Number(shown.replaceAll(",", "")) >= testClock.stopsAt;
        now = (now ?? time) + (time - (last ?? time)) * (isStopped ? 0 : testClock.rate);
        last = time;
        draw(now);
    });
}"""


def set_clock(page, rate=1, stops_at=None):
    page.evaluate(f"(given) => ({SET_CLOCK})(...given)", [rate, stops_at])


@contextmanager
def fast_clock(page):
    """Time passes faster, so that a test need not sit through a run."""
    set_clock(page, _HURRY)
    yield
    set_clock(page)


@contextmanager
def playing_at(page, number, rate=_HURRY):
    """Press Play. Inside, the page still plays, but its time stands at or soon after that round."""
    set_clock(page, rate, stops_at=number)
    press(page, "Play")
    play_to(page, number)
    yield
    set_clock(page)
