import mimetypes
import re

import pytest
from playwright.sync_api import expect

from app.hosting import bundle
from app.hosting.assets import assets_version
from app.hosting.static_files import PLOTLY_PATH, bundle_path
from app.site.assembly import create_app


def test_a_script_has_the_modules_that_it_needs_and_no_others():
    modules = re.findall(r'^"([\w/-]+\.js)"\(\) \{$', bundle.script(["player/why.js"]), re.M)
    assert len(modules) == len(set(modules))
    assert {"player/why.js", "player/news.js", "widgets/dom.js"} <= set(modules)
    assert "player/player.js" not in modules


def test_no_import_or_export_is_left_unjoined():
    assert re.findall(r"^(?:import|export)\b.*", bundle.script(), re.MULTILINE) == []


@pytest.mark.parametrize("address", ["/", "/compare", "/learn/selfish", "/?preset=s3&embed=1"])
def test_a_page_with_a_player_asks_for_one_script_and_one_style_sheet(client, address):
    eager = re.sub("<template.*</template>", "", client.get(address).text, flags=re.DOTALL)
    linked = re.findall(r'<(?:script|link)\b[^>]* (?:src|href)="(/[^"]+)"', eager)
    assert linked == [bundle_path("css"), bundle_path("js")]


def test_only_routes_that_read_are_open_to_other_sites(dash_app, client):
    paths = [rule.rule for rule in dash_app.server.url_map.iter_rules()]
    replies = {path: client.options(re.sub("<.*?>", "a", path)) for path in paths}
    opened = {path for path, reply in replies.items() if reply.access_control_allow_origin}
    reading = ("opening", "overview", "chunk", "why", "worker", "groups", "seed", "longer", "score")
    assert opened == {f"/api/{name}" for name in reading}


def test_a_form_on_another_site_cannot_save(client):
    """A browser sends these types to any site without asking it first."""
    for kind in ("text/plain", "application/x-www-form-urlencoded", "multipart/form-data"):
        reply = client.post("/api/saved", data='{"address": "/"}', content_type=kind)
        assert 400 <= reply.status_code < 500, kind


def test_a_saved_runs_words_cannot_end_the_block_that_holds_them(client):
    words = "</script><!--<script>"
    saved = client.post("/api/saved", json={"address": "/", "title": words, "note": words}).json
    document = client.get(f"/r/{saved['id']}").text
    assert "script" in document
    assert words not in document
    assert "<!--<" not in document


def test_a_files_type_is_never_the_machines_guess(monkeypatch):
    for ending in (".js", ".css", ".svg"):  # as in some Windows registries
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    client = create_app().server.test_client()
    linked = re.findall(r' (?:src|href)="(/[^"]+\.(?:js|css))"', client.get("/experiments").text)
    ours = [f"/assets/{assets_version()}/site/{name}" for name in ("frame.js", "logo.svg")]
    kinds = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
    assert len(linked) > 5
    for path in (*linked, *ours, PLOTLY_PATH):
        assert client.get(path).mimetype == kinds[path.rpartition(".")[2]], path


@pytest.mark.parametrize(
    ("address", "file", "reply"),
    [
        ("/", "trustpool-.*js", {"content_type": "text/plain", "body": "1"}),
        ("/learn", "trustpool-.*js", {"content_type": "text/javascript", "body": "trustpool("}),
        ("/experiments", "dash_renderer", {"status": 404}),
    ],
)
def test_a_page_whose_scripts_fail_to_start_says_so(page, site, address, file, reply):
    page.expected_errors += ["MIME", "404", "not defined", "Unexpected end", "DashContext"]
    nosniff = {"X-Content-Type-Options": "nosniff"}
    page.route(re.compile(file), lambda route: route.fulfill(**reply, headers=nosniff))
    page.goto(site + address)
    expect(page.get_by_role("alert")).to_contain_text("Trustpool could not start")


@pytest.mark.parametrize("file", ["_dash-layout", "_dash-dependencies"])
def test_a_page_says_so_when_dash_cannot_fetch_its_layout(page, site, file):
    page.expected_errors += ["ERR_FAILED", "503", "fetch", "Response", "Object"]
    is_dropped = file == "_dash-layout"
    page.route(f"**/{file}", lambda one: one.abort() if is_dropped else one.fulfill(status=503))
    page.goto(f"{site}/experiments")
    expect(page.get_by_role("alert")).to_contain_text("Trustpool could not start")
    page.goto(f"{site}/?preset=s3")
    page.get_by_role("button", name="Share").click()
    expect(page.locator(".notice")).to_contain_text("reload the page")
