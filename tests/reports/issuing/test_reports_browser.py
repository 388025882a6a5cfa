import hashlib

from django.contrib.auth.models import Group
from playwright.sync_api import expect

from catalog.models import Assembly
from tests.accessibility import assert_accessible
from tests.building_blocks import example, stored_project
from tests.catalog.curating import W32, admin_url
from tests.catalog.screens.test_catalog_browser import paste
from tests.projects.screens.editor.driving import enter, expect_result
from tests.reports.issuing.steps import H5, pages_of, url, work

PRINTING_MS = 120_000


def downloaded(page, control):
    with page.expect_download(timeout=PRINTING_MS) as download:
        control.click(no_wait_after=True)
    return download.value.path().read_bytes()


def publish_a_wall(page):
    page.goto(admin_url(Assembly))
    page.get_by_label("Code:", exact=True).fill("ACME-W7")
    page.get_by_label("Description:").fill("Party wall of the Birch Street type")
    page.locator("#id_source").select_option(label="RR-337")
    page.get_by_label("Structure:").select_option(label="Framed")
    spectrum = page.locator("#id_tl_db")
    paste(page, spectrum.locator("textarea"), "".join(f"{band}\t{value}\r\n" for band, value in W32.items()))
    expect(spectrum.locator(".spectrum-ratings")).to_contain_text("STC 54")
    page.get_by_label("Status:").select_option(label="Published")
    page.get_by_role("button", name="Save", exact=True).first.click()
    expect(page.get_by_text("was added successfully")).to_be_visible()


def test_a_correction_moves_the_result_but_not_the_issued_report(open_page, user, catalog, django_user_model):
    cora = django_user_model.objects.create_user("cora", is_staff=True)
    cora.groups.add(Group.objects.get(name="Curators"))
    curator, page = open_page(cora), open_page(user)
    publish_a_wall(curator)

    project = stored_project(user, example(H5) | {"separating": {"assembly": "CFS-S152-W33"}})
    page.goto(project.pairs.get().get_absolute_url())
    enter(page, "separating.assembly", "ACME-W7")
    expect_result(page, 48, "Pass")
    page.goto(project.get_absolute_url())
    page.get_by_role("link", name="Reports").click()
    page.get_by_role("button", name="Review and issue").click(timeout=PRINTING_MS)
    expect(page.get_by_text("was tested with CFS-S152-W32, not ACME-W7").first).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Canada, NBC 2020: between dwellings").check()
    page.get_by_label("Note").fill("For building permit")
    page.get_by_role("button", name="Issue Revision 1").click(timeout=PRINTING_MS)
    expect(page.get_by_text("Revision 1 has been issued")).to_be_visible()
    pdf = downloaded(page, page.get_by_role("link", name="Download the PDF"))
    expect(page.locator("#sha256")).to_have_text(hashlib.sha256(pdf).hexdigest())
    assert all(
        part in " ".join(pages_of(pdf)) for part in ("ACME-W7", "ASTC 48", "Revision 1", "ada confirmed on")
    )

    # By the 8 dB rule this makes STC 44, which with the example's flanking of about 50 sums to 43.
    curator.goto(admin_url(Assembly.objects.by_code("ACME-W7")))
    curator.locator("#id_tl_db").get_by_label("125 Hz").fill("20")
    curator.get_by_role("button", name="Save", exact=True).first.click()
    expect(curator.get_by_text("was changed successfully")).to_be_visible()

    page.goto(project.get_absolute_url())
    expect(page.get_by_text("1 verdict changed, 1 result moved, 1 catalog record changed")).to_be_visible()
    page.get_by_role("link", name="See what changed").click()
    row = page.get_by_role("row", name=H5)
    expect(row.get_by_role("cell")).to_contain_text(["ASTC 48 (+1 dB) Pass", "ASTC 43 (−4 dB) Fail"])
    expect(page.get_by_text("20 dB at 125 Hz (was 32)")).to_be_visible()
    assert_accessible(page)
    assert downloaded(page, page.get_by_role("link", name="Download the PDF")) == pdf


def test_a_long_draft_shows_its_progress_and_can_be_cancelled_and_run_again(open_page, user, tower, press):
    page = open_page(user)
    page.goto(url("project", tower))
    page.get_by_role("button", name="Make a draft").click(timeout=PRINTING_MS)
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("No PDF was made")).to_be_visible()
    page.get_by_role("button", name="Run again").click()
    page.get_by_label("The worst case of each construction").check()

    def look():
        expect(page.get_by_text("Worksheet 1 of 6")).to_be_visible()
        assert_accessible(page)

    press.before = look
    work()
    assert downloaded(page, page.get_by_role("link", name="Download")).startswith(b"DRAFT: Unit 1")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(page.get_by_label("The worst case of each construction")).to_be_checked()


def test_a_selection_is_filtered_ticked_and_kept_on_a_tablet(open_page, user, tower):
    page = open_page(user)
    page.set_viewport_size({"width": 820, "height": 1100})
    page.goto(url("project", tower))
    page.get_by_label("A selection").check()
    page.get_by_label("Filter the room pairs").fill("steel")
    page.get_by_role("button", name="Tick all shown").click()
    page.get_by_label("Unit 4").uncheck()
    expect(page.locator("[data-ticked]")).to_have_text("2 worksheets")
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page.get_by_role("button", name="Review and issue").click(timeout=PRINTING_MS)
    expect(page.locator("dd", has_text="2 of 6")).to_contain_text("Unit 2, Unit 6")
    page.get_by_role("button", name="Back").click()
    expect(page.locator(".ticks label:has(:checked)")).to_contain_text(["Unit 2", "Unit 6"])
