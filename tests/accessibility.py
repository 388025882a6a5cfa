"""Runs axe-core on a page in the browser."""

from axe_playwright_python.sync_playwright import Axe


def assert_accessible(page):
    """Fail on any serious or critical finding, naming the rule and the elements."""
    findings = [
        f"{violation['id']} at {node['target']}: {node['failureSummary']}"
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in {"serious", "critical"}
        for node in violation["nodes"]
    ]
    assert not findings, "\n".join([page.url, *findings])
