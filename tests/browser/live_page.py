"""Steps that the tests of the live page share."""

from playwright.sync_api import expect

from simcore import Simulation


def visit(page, url):
    page.goto(url)
    page.wait_for_selector(".chart.results .main-svg")
    return page


def choose(page, label, option):
    page.get_by_role("combobox", name=label, exact=True).first.click()
    page.get_by_role("option", name=option, exact=True).click()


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
