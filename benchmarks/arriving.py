"""A first visit: how soon a page plays, with how many bytes, and whether it then keeps playing."""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from playwright.sync_api import Browser, Page

from harness.chromium import chromium
from harness.client import fetch
from harness.gunicorn import Gunicorn
from harness.playback import press

RESTLESS = "/?preset=s5&workers.1.type=faulty&rounds=100000"


class Device(NamedTuple):
    """A browser with an empty cache, and its connection."""

    width: int
    height: int
    bytes_a_second: int  # -1 for no limit
    latency_ms: int
    slowed: int


SLOW_PHONE = Device(360, 740, 200_000, 150, 4)
LAPTOP = Device(1366, 768, -1, 0, 1)

# It presses Play, unless the page plays by itself, and notes the first frame that has a line.
# A lesson's step may show only the results, which are drawn with each round and have no lines.
_ARRIVE = """{
    const round = () => Number(document.querySelector("[data-testid=round]")?.textContent);
    let first = null;
    window.arrived = new Promise((done, fail) => requestAnimationFrame(function frame() {
        if (performance.now() > 60_000) fail(new Error("The page did not play in a minute."));
        if (first === null && round() >= 0) {
            first = round();
            document.querySelector("button[aria-label=Play]")?.click();
        }
        const line = document.querySelector(".line-chart:not(.unplayed) .lines path[d^=M]");
        const isDrawn = line || !document.querySelector(".line-chart");
        if (isDrawn && round() > first) requestAnimationFrame(() => done(performance.now()));
        else requestAnimationFrame(frame);
    }));
}"""
_WATCH = """() => {
    window.watched = { gap: 0, leap: 0, shift: 0 };
    const round = () => Number(document.querySelector("[data-testid=round]").textContent);
    let [last, shown] = [null, round()];
    requestAnimationFrame(function frame(time) {
        const isPlaying = document.querySelector("button[aria-label=Pause]");
        if (isPlaying) watched.gap = Math.max(watched.gap, time - (last ?? time));
        watched.leap = Math.max(watched.leap, round() - shown);
        [last, shown] = [isPlaying ? time : null, round()];
        requestAnimationFrame(frame);
    });
    const boxes = () => [...document.querySelectorAll(".controls, .chart, .plot-area")]
        .flatMap((node) => Object.values(node.getBoundingClientRect().toJSON()));
    const before = boxes();
    setInterval(() => boxes().forEach((edge, k) =>
        watched.shift = Math.max(watched.shift, Math.abs(edge - before[k]))), 100);
}"""


class Arrival(NamedTuple):
    """From asking for the page to a frame in which it plays and has lines."""

    seconds: float
    kilobytes: float


def opened(browser: Browser, device: Device, url: str) -> tuple[Page, Arrival]:
    """The page, just as it has begun to play. Bytes count headers, and replies still under way."""
    is_phone = device is SLOW_PHONE
    page = browser.new_page(
        viewport={"width": device.width, "height": device.height},
        is_mobile=is_phone,
        has_touch=is_phone,
    )
    tools = page.context.new_cdp_session(page)
    received: dict[str, int] = {}

    def note_part(event: dict[str, Any]) -> None:
        request = event["requestId"]
        received[request] = received.get(request, 0) + event["encodedDataLength"]

    def note_whole(event: dict[str, Any]) -> None:
        received[event["requestId"]] = event["encodedDataLength"]

    tools.on("Network.dataReceived", note_part)
    tools.on("Network.loadingFinished", note_whole)
    tools.send("Network.enable")
    speeds = dict.fromkeys(("downloadThroughput", "uploadThroughput"), device.bytes_a_second)
    line = {"offline": False, "latency": device.latency_ms, **speeds}
    tools.send("Network.emulateNetworkConditions", line)
    tools.send("Emulation.setCPUThrottlingRate", {"rate": device.slowed})
    page.add_init_script(_ARRIVE)
    page.goto(url, wait_until="commit")
    return page, Arrival(page.evaluate("arrived") / 1000, sum(received.values()) / 1000)


def arrivals(browser: Browser, device: Device, url: str, repeats: int) -> str:
    """The median of several first visits, with the slowest and the largest."""
    visits = []
    for _ in range(repeats):
        page, arrival = opened(browser, device, url)
        page.close()
        visits.append(arrival)
    seconds, kilobytes = zip(*visits, strict=True)
    return (
        f"{statistics.median(seconds):.2f} s (at most {max(seconds):.2f}), {max(kilobytes):.0f} KB"
    )


def while_libraries_arrive(browser: Browser, device: Device, url: str, seconds: float) -> str:
    """Play while Plotly and Dash are fetched, then pause until both have started."""
    page, _ = opened(browser, device, url)
    page.evaluate(_WATCH)
    page.wait_for_timeout(1000 * seconds)
    press(page, "Pause")
    page.wait_for_selector(".chart.audit .plotted", timeout=120_000)
    page.wait_for_selector("#dash-part", state="attached", timeout=120_000)
    page.wait_for_timeout(300)
    watched = page.evaluate("watched")
    page.close()
    return (
        f"longest frame {watched['gap']:.0f} ms, at most {watched['leap']} rounds in a frame, "
        f"charts moved by {watched['shift']:.0f} px"
    )


def main() -> None:
    """Print the tables."""
    repeats, seconds = (1, 1) if "--quick" in sys.argv else (5, 15)
    with (
        tempfile.TemporaryDirectory() as folder,
        Gunicorn(Path(folder)) as server,
        chromium() as browser,
    ):
        saved = fetch(f"{server.url}/api/saved", {"address": "/?preset=s3"}).json()["id"]
        pages = {
            "`/`": "/",
            "`/compare`": "/compare",
            "A lesson": "/learn/selfish",
            "A saved run": f"/r/{saved}",
            "An embed": "/?preset=s3&embed=1",
        }
        devices = SLOW_PHONE, LAPTOP
        print("| A first visit | Slow phone: 3 s, 150 KB | Unthrottled: 1 s |\n|---|---|---|")
        for name, address in pages.items():
            cells = [arrivals(browser, one, server.url + address, repeats) for one in devices]
            print(f"| {name} | {' | '.join(cells)} |", flush=True)
        print("\n| While the libraries arrive | Slow phone | Unthrottled |\n|---|---|---|")
        for name, address in {"`/`": "/", "At 20 rounds a second": RESTLESS}.items():
            url = server.url + address
            cells = [while_libraries_arrive(browser, one, url, seconds) for one in devices]
            print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
