"""Whether a page fits a narrow screen."""

from playwright.sync_api import TimeoutError

# Whatever sticks out of the window, or out of a box that cannot be scrolled to show it.
_STICKING_OUT = """() => {
    const found = document.documentElement.scrollWidth > innerWidth ? ["the page"] : [];
    const boxes = "nav, .card, dialog[open], .score dl > *, #experiment-view";
    for (const box of document.querySelectorAll(boxes)) {
        const overflows = box.clientWidth && box.scrollWidth > box.clientWidth + 1;
        if (overflows) found.push(box.className || box.id);
    }
    return found;
}"""


def expect_to_fit_phones(page):
    for width in (360, 320):
        page.set_viewport_size({"width": width, "height": 740})
        try:
            page.wait_for_function(f"() => !({_STICKING_OUT})().length", timeout=10_000)
        except TimeoutError:
            raise AssertionError(
                f"too wide at {width} px: {page.evaluate(_STICKING_OUT)}"
            ) from None
