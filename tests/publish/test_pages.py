"""A published course in a browser: from the disk, from a plain host, and in a frame."""

import re
import shutil
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from harness.playback import press, unfold_controls
from harness.static_host import static_host
from simcore import Scenario, Simulation
from simcore.explain import explain_round
from simcore.lessons import load_lessons
from simcore.marking import mark
from tests.publish.course import publish, use_own_lesson

HOSTED = "https://trustpool.example.edu/course"
ENGINE_ONLY = ("Settings", "New seed", "Other seeds", "Share")
DATA = b"document.currentScript"  # how a file of a run begins
LINKS = "(links) => links.map((link) => link.href)"


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    """A host's files. One course names no Trustpool server, and the other does."""
    folder = tmp_path_factory.mktemp("web")
    with pytest.MonkeyPatch.context() as patch:
        use_own_lesson(folder, patch)
        patch.setattr("app.publish.pages.PAPER", "/paper?runs=1")
        patch.setattr(
            "app.publish.pages.ARENA", "/experiments?preset=s1&rounds=9&runs=2&view=sweep"
        )
        lessons = ["--lesson", "übung", "--lesson", "challenge"]
        patch.setattr("app.publish.runs.MOST_EXPLAINED", 120)
        alone = publish(folder / "a b" / "alone", "/?preset=s3&rounds=300&round=5", *lessons)
        linked = publish(folder / "linked", *lessons, "--no-reports", "--base", HOSTED)
    assert (alone[0], linked[0]) == (0, 0), (alone, linked)
    return folder


def test_a_lesson_works_from_the_disk_and_is_handed_in(web, page, axe, tmp_path, monkeypatch):
    page.goto((web / "a b/alone/index.html").as_uri())
    page.get_by_role("link", name="<b>Mine</b> & yours").first.click()
    page.get_by_label("Yes", exact=True).check()
    press(page, "Step")
    press(page, "Why?")
    lane = Scenario.load("s3")
    expect(page.locator(".why").first).to_contain_text(explain_round(lane, 1)[0].sentences[0])
    press(page, "Run it")
    expect(page.get_by_role("heading", name="You predicted it")).to_be_visible()
    p_audit = Simulation(lane).run(120).p_audit[-1]
    expect(page.get_by_test_id("p-audit").first).to_have_text(f"{p_audit:.3f}")
    expect(page.locator(".why h2").first).to_have_text("Why? Round 120")
    page.get_by_test_id("chart-audit").first.locator(".plot").click(force=True)
    expect(page.locator(".plotted .main-svg").first).to_be_visible()

    unfold_controls(page)
    for name in ENGINE_ONLY:
        expect(page.get_by_role("button", name=name)).to_have_count(0)
    expect(page.locator("button.bar:enabled, button.token:enabled")).to_have_count(0)
    expect(page.get_by_role("link", name="simulator")).to_have_count(0)
    page.expected_errors.append(".css' violates")  # axe itself tries to fetch the styles
    assert axe(page) == []

    page.get_by_label("Your name").fill("Zoë")
    use_own_lesson(tmp_path, monkeypatch)
    line = page.get_by_test_id("hand-in-line").inner_text()
    (row,) = mark(text=line).rows()
    assert (row["student"], row["right"], row["übung.status"]) == ("Zoë", 1, "marked")


def test_every_link_leads_to_a_page_that_shows_under_any_path(web, page):
    with static_host(web) as host:
        root = f"{host}/a%20b/alone/"
        waiting, seen = [f"{root}index.html"], set()
        while waiting:
            seen.add(url := waiting.pop())
            page.goto(url)
            expect(
                page.locator(".contents, [data-testid=round], [data-testid=verdict]")
            ).to_be_visible()
            links = {one.partition("#")[0] for one in page.eval_on_selector_all("a", LINKS)}
            assert all(link.startswith(root) for link in links)
            waiting += links - seen - set(waiting)
        written = (web / "a b/alone").rglob("index.html")
        assert {unquote(url.removeprefix(host)) for url in seen} == {
            f"/{file.relative_to(web).as_posix()}" for file in written
        }
        page.goto(f"{root}learn/übung/index.html")
        page.get_by_label("No", exact=True).check()
        page.reload()
        expect(page.get_by_label("No", exact=True)).to_be_checked()

        page.goto(f"{root}paper/index.html")
        expect(page.locator(".main-svg").first).to_be_visible()
        page.get_by_role("link", name="Glossary").click()
        expect(page.locator("#glossary")).to_be_in_viewport()

        page.goto(f"{root}runs/one-honest-worker-among-eight-liars/index.html")
        expect(page.get_by_test_id("round")).to_have_text("5")
        press(page, "Why?")
        page.get_by_label("Timeline").fill("250")
        expect(page.locator(".why")).to_contain_text("explains only rounds 0 to 199.")


def test_in_a_sandboxed_frame_what_needs_the_engine_leads_to_the_host(web, page):
    (web / "moodle.html").write_text(
        '<link rel="icon" href="data:,"><iframe sandbox="allow-scripts" width="1200" height="700" '
        'src="linked/learn/challenge/index.html"></iframe>'
    )
    with static_host(web) as host:
        page.goto(f"{host}/moodle.html")
        frame = page.frame_locator("iframe")
        frame.get_by_role("button", name="Step", exact=True).click()
        expect(frame.get_by_test_id("round")).to_have_text("1")
        links = frame.locator(f"a[href^='{HOSTED}/']")
        page.frames[1].evaluate("addEventListener('click', (event) => event.preventDefault())")
        for link in links.all():
            link.click()
            expect(link).to_have_attribute("target", "_blank")
        hrefs = " ".join(links.evaluate_all(LINKS))
        assert f"{HOSTED}/learn/{load_lessons()[0][-1].slug}?" in hrefs
        assert f"{HOSTED}/?" in hrefs
        expect(frame.locator(".challenge")).to_contain_text("and never your entry")


def test_the_hosts_score_sends_a_student_back_to_hand_in(web, page, site):
    page.goto((web / "linked/learn/challenge/index.html").as_uri())
    page.get_by_label("Workers chosen").fill("3")
    page.goto(page.locator("#score-entry").get_attribute("href").replace(HOSTED, site))
    expect(page.locator(".ending p")).to_have_text(re.compile("in your course's own tab"))
    expect(page.locator(".ending p")).to_be_visible()
    expect(page.get_by_label("Workers chosen")).to_have_value("3")


def test_why_is_asked_again_after_an_outage(web, page):
    page.expected_errors.append("ERR_INTERNET_DISCONNECTED")
    with static_host(web) as host:
        page.goto(f"{host}/linked/learn/challenge/index.html")
        press(page, "Step")
        page.context.set_offline(True)
        press(page, "Why?")
        expect(page.get_by_text("Check the connection")).to_be_visible()
        page.context.set_offline(False)
        expect(page.locator(".why h2")).to_have_text("Why? Round 1")


def test_a_page_asks_once_and_at_once_for_the_files_that_it_opens_with(web, page):
    page.add_init_script("""window.loaded = [];
        const note = ({ target }) => target.packed && loaded.push(target.src);
        document.addEventListener("load", note, true);""")
    with static_host(web) as host:
        page.goto(f"{host}/a%20b/alone/runs/one-honest-worker-among-eight-liars/index.html")
        expect(page.get_by_test_id("round")).to_have_text("5")
        ahead = page.eval_on_selector_all("link[rel=preload]", LINKS)
        asked = page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)")
        loaded = page.evaluate("loaded")
    assert loaded[:2] == ahead
    assert [asked.count(url) for url in ahead] == [1, 1]


def test_a_browser_that_cannot_unpack_the_scripts_is_told_so(web, page):
    page.add_init_script("delete window.DecompressionStream")
    page.expected_errors.append("DecompressionStream")
    page.goto((web / "linked/index.html").as_uri())
    expect(page.get_by_role("alert")).to_contain_text("try a newer browser")


def test_a_missing_file_is_named_as_the_cause(web, page, tmp_path):
    course = shutil.copytree(web / "linked", tmp_path / "course")
    for file in course.glob("files/*.js"):
        if file.read_bytes().startswith(DATA):
            file.unlink()
    page.expected_errors.append("ERR_FILE_NOT_FOUND")
    page.goto((course / "learn/challenge/index.html").as_uri())
    expect(page.get_by_text("unpack all of it first")).to_be_visible()
