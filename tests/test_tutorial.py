"""Follows the tutorial in the browser. All that it sets in bold must be on the screen at that step."""

import re

import pytest
from playwright.sync_api import expect

from tests.reports.issuing.steps import pages_of
from tests.reports.issuing.test_reports_browser import PRINTING_MS, downloaded
from tests.test_docs import text_of

pytestmark = pytest.mark.once


def test_the_tutorial_leads_from_layers_to_an_issued_report(signed_in_page, catalog):
    page, tutorial = signed_in_page, " ".join(text_of("tutorial.md").split())
    page.set_default_timeout(PRINTING_MS)
    bold, typed = iter(re.findall(r"\*\*(.+?)\*\*", tutorial)), iter(re.findall(r"`(.+?)`", tutorial))

    def see(count, within="main"):
        for _ in range(count):
            expect(page.locator(within)).to_contain_text(next(bold), use_inner_text=True)

    def control():
        name = next(bold)
        return page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first

    page.goto("/")
    control().click()
    page.get_by_label("Name", exact=True).fill(project := next(typed))
    requirement = page.get_by_label(next(bold), exact=True)
    requirement.select_option(requirement.get_by_text(next(bold)).get_attribute("value"))
    control().click()
    see(2)
    page.get_by_label("Calcium silicate, side by side").check()
    page.get_by_label("Name", exact=True).fill(pair := next(typed))
    control().click()
    see(2)

    control().click()
    page.get_by_label(re.compile("Thickness.*layer 2")).fill(next(typed))
    page.get_by_label(re.compile("Density.*layer 2")).fill(next(typed))
    see(1, "#maker")
    control().click()
    see(1, "#field-separating-assembly")
    see(4, "#result")

    control().click()
    see(1, "article >> nth=0")
    control().click()
    expect(page.get_by_text("Applied.")).to_be_visible(timeout=PRINTING_MS)
    control().click()
    expect(page.locator("#result-value")).to_have_text(fixed := next(bold))
    expect(page.locator("#result-verdict")).to_have_text(next(bold))
    control().click()

    page.get_by_role("link", name=project).click()
    control().click()
    control().click()
    see(1)
    page.get_by_role("group", name=next(bold)).get_by_role("checkbox").check()
    control().click()
    report = " ".join(pages_of(downloaded(page, control())))
    assert [part for part in (project, pair, fixed, "Revision 1", "confirmed on") if part not in report] == []
    assert [*bold, *typed] == []
