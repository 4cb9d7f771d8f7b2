"""Browser tabs for tests. Each is watched for errors, and is wiped and lent again after its test.

A new tab spends two thirds of a visit compiling Dash and Plotly, and a used one remembers them.
"""

from harness.processes import LOOPBACK

LAPTOP = {"width": 1366, "height": 768}
_INSIDE = (f"http://{LOOPBACK}", "data:", "blob:", "file:")
_CAN_BE_CHANGED = {"viewport", "color_scheme", "reduced_motion"}
_FULL_SPEED = {"offline": False, "latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}


class Tab:
    """A page in a browser context of its own, so that no two share any storage.

    Tests use `page`, which also has `expected_errors`, `listen(event, listener)` for the length of
    the test, and `add_latency(milliseconds)`.
    """

    def __init__(self, browser, options):
        self.is_reusable = options.keys() <= _CAN_BE_CHANGED
        self.errors, self._listeners = [], []
        self._context = browser.new_context(**{"viewport": LAPTOP} | options)
        self._context.on("page", self._watch)
        self.page = page = self._context.new_page()
        self._tools = self._context.new_cdp_session(page)
        page.expected_errors, page.listen, page.add_latency = [], self._listen, self._add_latency

    def suit(self, viewport=LAPTOP, color_scheme="light", reduced_motion="no-preference"):
        self.page.set_viewport_size(viewport)
        self.page.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion)

    def unexpected_errors(self):
        expected = self.page.expected_errors
        return [error for error in self.errors if not any(one in error for one in expected)]

    def wipe(self, blank_url):
        """Leave nothing of the last test. `about:blank` would lose the compiled scripts."""
        page = self.page
        while self._listeners:
            page.remove_listener(*self._listeners.pop())
        page.unroute_all(behavior="ignoreErrors")
        self._tools.send("Network.emulateNetworkConditions", _FULL_SPEED)
        self._context.clear_permissions()
        for other in self._context.pages[1:]:
            other.close()
        page.goto(blank_url)
        page.mouse.move(0, 0)
        self._tools.send("Page.resetNavigationHistory")
        page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.errors.clear()
        page.expected_errors.clear()

    def close(self):
        self._context.close()

    def _watch(self, page):
        note = self.errors.append
        page.on("pageerror", lambda error: note(str(error)))
        page.on("console", lambda line: line.type == "error" and note(line.text))
        page.on("request", lambda sent: sent.url.startswith(_INSIDE) or note(sent.url))

    def _listen(self, event, listener):
        self.page.on(event, listener)
        self._listeners.append((event, listener))

    def _add_latency(self, milliseconds):
        self._tools.send("Network.enable")
        self._tools.send(
            "Network.emulateNetworkConditions", _FULL_SPEED | {"latency": milliseconds}
        )


class Tabs:
    """Lends tabs. Only one that ends on `site` is kept, as only its storage is wiped."""

    def __init__(self, browser, site):
        self._browser, self._site, self._spare = browser, site, []

    def lend(self, **options):
        if not (self._spare and options.keys() <= _CAN_BE_CHANGED):
            return Tab(self._browser, options)
        tab = self._spare.pop()
        tab.suit(**options)
        return tab

    def take_back(self, tab):
        if tab.is_reusable and not tab.page.is_closed() and tab.page.url.startswith(self._site):
            tab.wipe(f"{self._site}/healthz")
            self._spare.append(tab)
        else:
            tab.close()

    def close(self):
        while self._spare:
            self._spare.pop().close()
