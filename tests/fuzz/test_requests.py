"""No value that a browser could send makes a route or a callback fail or hang."""

import base64
import json
from urllib.parse import quote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.live.sharing.downloads import DOWNLOADS
from simcore.lessons import load_lessons
from tests.classroom.players import Lecturer, through
from tests.fuzz import inputs
from tests.fuzz.inputs import ADDRESSES, SMALL, addresses, altered, examples, no_hang
from tests.logs.tables import HEADER, ROWS, as_text
from tests.marking.lines import line

STUDIES = [
    *(
        f"/experiments?preset=s3&rounds=20&runs=3&view={view}"
        for view in ("sweep", "heatmap", "incentives")
    ),
    "/experiments?preset=s3&rounds=20&runs=3",
    "/experiments?preset=s3&rounds=20&view=advice",
    "/experiments?preset=s3&rounds=20&runs=3&view=arena",
    "/experiments?preset=s3&rounds=20&runs=2&view=attack&master=lead&range=earn=0..5&deny=new-names",
    "/paper?runs=2",
]
LESSONS = [f"/learn/{lesson.slug}" for lesson in load_lessons()[0] if lesson.challenge]
PAGES = [*ADDRESSES, *STUDIES, *LESSONS, "/learn", "/mark", "/class", "/join/BCDGHJ"]
HANDED_IN = line("Ada", "2", "select=3", "challenge")
VIEW = {"address": ADDRESSES[-1]}
FORM = {"view": "sweep", "scenario": "s1", "sweep.key-0": "rounds", "sweep.values-0": "5, 9"}
# A request that works for each route. A new route needs one too.
BODIES = {
    "/api/overview": VIEW | {"window": [2, 20], "band": False, "growing": True, "compared": []},
    "/api/chunk": VIEW | {"index": 0, "window": [2, 20]},
    "/api/opening": VIEW,
    "/api/score": {"lesson": "challenge", "entry": {"select": "3", "reputation": "boinc"}},
    "/api/mark/find": {"name": "a.txt", "content": base64.b64encode(HANDED_IN.encode()).decode()},
    "/api/mark/tables": {
        "lines": [{"text": HANDED_IN, "where": "a.txt, line 1"}],
        "results": [{"id": "challenge select=3", "won": True, "figures": [3.2, 0.001]}],
    },
    "/api/preset": VIEW | {"preset": "s1"},
    "/api/seed": VIEW | {"seed": 7},
    "/api/longer": VIEW | {"repeats": False},
    "/api/lane": VIEW | {"lane": 1},
    "/api/why": VIEW | {"round": 9, "mastersView": False},
    "/api/groups": VIEW | {"round": 9},
    "/api/worker": VIEW | {"round": 9, "lane": 1, "worker": 3, "mastersView": False},
    "/api/download/<kind>": VIEW | {"lane": "1"},
    "/api/study": {"address": STUDIES[2], "csv_at": None},
    "/api/experiment": {"opened": STUDIES[0], "form": FORM, "is_run": True},
    "/api/saved": VIEW | {"title": "A", "note": "B"},
    "/api/saved/<run_id>": {"token": "none"},
}
# The same for /api/classroom/, where each also needs a code and a token.
CLASS_BODIES = {
    "lobby": {
        "new": {"settings": {"share": 0.5, "mechanism": "paper", "bots": {"rational": 2}}},
        "screen": {"seen": 1},
        "invitation": {"origin": "https://example.org"},
        "form": {"typed": {"mechanism": "paper", "share": "40", "bots.sleeper": "1"}},
        "control": {"action": "settings", "settings": {"reward": 3}, "seat": 0, "seconds": 600},
    },
    "playing": {
        "join": {},
        "seat": {},
        "move": {"move": "work", "round": 2},
        "rounds": {},
        "stage": {},
    },
    "finished": {"debrief": {}, "learners": {}, "rules": {"rivals": False}, "csv": {}},
}
CLASS_ROUTES = [(phase, name) for phase, bodies in CLASS_BODIES.items() for name in bodies]


def as_upload(text):
    return "data:text/plain;base64," + base64.b64encode(text.encode()).decode()


EVENT = {"key": "workers.type", "workers": "0", "round": "3", "choice": "sleeper", "number": ""}
ACTIONS = [
    {"name": "add-group"},
    {"name": "remove-group", "index": "2"},
    {"name": "intervene", "event": EVENT},
    {"name": "add-lane"},
    {"name": "choose-lane", "lane": "0"},
    {"name": "with-and-without"},
    {"name": "remove-event", "index": "0"},
    {"name": "remove-lane"},
    {"name": "restore-preset"},
]
# Values that a page holds only once it has been used.
USED = {
    "address.data": ADDRESSES[0],
    "edits.data": {"number": 9, "address": ADDRESSES[0], "lane": "all", "actions": ACTIONS},
    "log-address.data": ADDRESSES[2],
    "log-file.data": {"name": "log.csv", "contents": as_upload(as_text([HEADER, *ROWS]))},
    "scenario-upload.contents": as_upload(SMALL.to_toml()),
    "scenario-upload.filename": "a.toml",
    "shared.data": {"address": ADDRESSES[0], "origin": "http://127.0.0.1"},
}


def send(client, path, body, method="POST"):
    with no_hang():
        reply = client.open(
            path, method=method, data=json.dumps(body), content_type="application/json"
        )
    assert reply.status_code < 500, f"{path} failed for {str(body)[:3000]}"
    assert reply.status_code < 400 or reply.json["error"]
    return reply


def odd(value):
    """Something near a working value, or anything at all."""
    if isinstance(value, dict) and isinstance(value.get("address"), str):
        return altered(value) | odd(value["address"]).map(lambda text: value | {"address": text})
    if isinstance(value, str) and value.startswith("/"):
        return addresses(STUDIES if value in STUDIES else PAGES) | inputs.values
    return altered(value)


def test_every_route_has_a_body(dash_app):
    rules = {rule.rule for rule in dash_app.server.url_map.iter_rules()}
    known = {*BODIES, *(f"/api/classroom/{name}" for _, name in CLASS_ROUTES)}
    assert {rule for rule in rules if rule.startswith("/api/")} == known


@pytest.mark.parametrize(("phase", "name"), CLASS_ROUTES)
def test_the_classrooms_routes(client, phase, name):
    lecturer = Lecturer(through(client), phones=2)
    if phase != "lobby":
        lecturer.play("wc")
    if phase == "finished":
        lecturer.press("finish")
    screen = lecturer.phones[0] if name in ("join", "seat", "move", "rounds") else lecturer
    working = {"code": screen.code, "token": screen.token} | CLASS_BODIES[phase][name]
    assert send(client, f"/api/classroom/{name}", working).status_code == 200

    @examples(50)
    @given(altered(working))
    def check(body):
        send(client, f"/api/classroom/{name}", body)

    check()


@pytest.mark.parametrize("route", BODIES)
def test_routes(client, route):
    deletes = "<run_id>" in route
    method, path = ("DELETE", route.replace("<run_id>", "abc")) if deletes else ("POST", route)
    working = send(client, path.replace("<kind>", "toml"), BODIES[route], method)
    assert working.status_code == (404 if deletes else 200)

    @examples(25 if "study" in route else 50)
    @given(odd(BODIES[route]), st.sampled_from([*DOWNLOADS, "none"]))
    def check(body, kind):
        send(client, path.replace("<kind>", kind), body, method)

    check()


@examples(100)
@given(addresses(PAGES))
def test_pages(dash_app, address):
    client = dash_app.server.test_client()
    open_page(client, address)
    with no_hang():
        document = client.get(quote("/" + address.lstrip("/"), safe="/?&=%", errors="replace"))
    assert document.status_code < 500


def open_page(client, address):
    request = {
        "output": "..dash-part.children..",
        "outputs": [{"id": "dash-part", "property": "children"}],
        "inputs": [{"id": "address", "property": "data", "value": address}],
        "changedPropIds": ["address.data"],
    }
    reply = send(client, "/_dash-update-component", request)
    assert reply.status_code == 200
    return reply.json


def components(tree):
    """The properties of each component that has an id."""
    if isinstance(tree, dict) and "namespace" in tree and "id" in tree["props"]:
        yield tree["props"]
    for branch in (
        tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ()
    ):
        yield from components(branch)


def filled(dependency, page):
    """What the browser sends for one input, state or output; None if the page lacks it."""
    name, prop = dependency["id"], dependency["property"]
    pattern = json.loads(name) if name.startswith("{") else name

    def item(props):
        usual = 1 if prop == "n_clicks" else USED.get(f"{name}.{prop}")
        return {"id": props["id"], "property": prop, "value": props.get(prop) or usual}

    if isinstance(pattern, dict) and ["ALL"] in pattern.values():
        return [
            item(p) for p in page if isinstance(p["id"], dict) and p["id"].keys() == pattern.keys()
        ]
    return next((item(props) for props in page if props["id"] == pattern), None)


def request_for(callback, page):
    """The request that this page would make, if it has the callback's components."""
    named = callback["output"].strip(".").split("...") if "." in callback["output"] else []
    outputs = [dict(zip(("id", "property"), one.rsplit(".", 1), strict=True)) for one in named]
    wanted = {"outputs": outputs, "inputs": callback["inputs"], "state": callback["state"]}
    request = {part: [filled(one, page) for one in listed] for part, listed in wanted.items()}
    if any(None in listed for listed in request.values()) or not flat(request["inputs"]):
        return None
    if outputs and not callback["output"].startswith(".."):
        request["outputs"] = request["outputs"][0]
    return request | {"output": callback["output"]}


def flat(items):
    return [one for item in items for one in (item if isinstance(item, list) else [item])]


def fire(client, request, trigger):
    name = trigger["id"]
    if isinstance(name, dict):
        name = json.dumps(name, sort_keys=True, separators=(",", ":"))
    changed = {"changedPropIds": [f"{name}.{trigger['property']}"]}
    return send(client, "/_dash-update-component", request | changed)


def server_callbacks():
    from app.site.assembly import create_app

    listed = create_app().server.test_client().get("/_dash-dependencies").json
    return [callback for callback in listed if not callback.get("clientside_function")]


@pytest.fixture(scope="module")
def pages(dash_app):
    client = dash_app.server.test_client()
    shell = client.get("/_dash-layout").json
    return [list(components([shell, open_page(client, address)])) for address in PAGES]


@pytest.mark.parametrize("callback", server_callbacks(), ids=lambda one: one["inputs"][0]["id"])
def test_callbacks(client, pages, callback):
    requests = [request for page in pages if (request := request_for(callback, page))]
    assert requests, "no page in PAGES has this callback's components"
    working = fire(client, requests[0], flat(requests[0]["inputs"])[0])
    assert working.status_code in (200, 204), working.json

    @examples(40)
    @given(st.data(), st.sampled_from(range(len(requests))))
    def check(data, index):
        request = json.loads(json.dumps(requests[index]))
        triggers, sent = flat(request["inputs"]), flat(request["inputs"] + request["state"])
        for place in data.draw(st.lists(st.sampled_from(range(len(sent))), max_size=2)):
            sent[place]["value"] = data.draw(odd(sent[place]["value"]))
        fire(client, request, triggers[data.draw(st.sampled_from(range(len(triggers))))])

    check()
