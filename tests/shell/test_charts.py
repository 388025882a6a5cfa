"""charts.js. The workbench draws one bar, and one more for each letter of the note."""

from playwright.sync_api import expect

BARS = ".chart .bars .point"


def test_a_chart_follows_swaps_and_the_window(bench):
    page = bench("editor")
    expect(page.locator(BARS)).to_have_count(1)
    page.get_by_label("Note").fill("abc")
    expect(page.locator(BARS)).to_have_count(4)
    page.set_viewport_size({"width": 600, "height": 800})
    width = page.locator(".chart").evaluate("chart => chart.clientWidth")
    assert width < 600
    expect(page.locator(".chart .main-svg").first).to_have_attribute("width", str(width))


def test_plotly_is_fetched_only_when_a_chart_comes_into_view(bench):
    page = bench("folded")
    expect(page.locator("script[src*='plotly']")).to_have_count(0)
    page.get_by_text("Spectrum", exact=True).click()
    expect(page.locator(BARS)).to_have_count(1)


def test_a_chart_says_when_plotly_did_not_load_and_recovers(bench, page):
    page.route("**/plotly.min.js", lambda route: route.abort())
    bench("editor")
    expect(page.locator(".chart")).to_contain_text("could not be loaded")
    page.unroute("**/plotly.min.js")
    page.get_by_label("Note").fill("a")
    expect(page.locator(BARS)).to_have_count(2)
