import io
import json
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from acoustics.projects.models import Membership
from acoustics.projects.schema.project_file import write_project
from catalog.models import Source
from reports.documents import printing, warm_up
from reports.models import Firm
from reports.press.errors import INSTALL_COMMANDS
from scripts.lib.packages import PANGO
from tests.accessibility import assert_accessible
from tests.building_blocks import example, project_spec, stored_project
from tests.reports.documents.odd_pairs import with_alternatives
from tests.reports.documents.papers import pages_of, starter, text_of

VIEWS = ("reports:worksheet", "reports:worksheet-page")


@pytest.fixture
def pair(user, catalog, client):
    client.force_login(user)
    return stored_project(user, example("RR-337 4.2-H5"), name="Tour à l’est").pairs.get()


@pytest.fixture
def without_pango(monkeypatch):
    monkeypatch.setattr(printing, "_printers", printing._printers.__wrapped__)
    monkeypatch.setitem(sys.modules, "weasyprint", None)


def test_a_viewer_downloads_a_draft_with_the_stored_letterhead_and_sources(pair, client, django_user_model):
    viewer = django_user_model.objects.create_user("vic")
    Membership.objects.create(project=pair.project, user=viewer, role="viewer")
    Firm(name="Northfield Acoustics", paper="a4").save()
    Source.objects.filter(code="RR-337").update(credit="With thanks to NRC.")
    client.force_login(viewer)
    response = client.get(reverse("reports:worksheet", args=[pair.pk]))
    assert response["Content-Type"] == "application/pdf"
    assert response["Content-Disposition"].endswith(
        "''Tour%20%C3%A0%20l%20est%20-%20RR-337%204.2-H5%20-%20DRAFT.pdf"
    )
    text = text_of(response.getvalue())
    for words in ("ASTC 48 Pass", "DRAFT", "Northfield Acoustics", "With thanks to NRC.", "Prepared by ada"):
        assert words in text


@pytest.mark.parametrize("view", VIEWS)
def test_an_outsider_learns_nothing(view, pair, client, django_user_model):
    client.force_login(django_user_model.objects.create_user("eve"))
    url = reverse(view, args=[pair.pk])
    assert client.get(url).status_code == client.post(url).status_code == 404


@pytest.mark.parametrize(("view", "status"), [(VIEWS[0], 409), (VIEWS[1], 200)])
def test_a_pair_that_cannot_be_calculated_says_why(view, status, pair, client):
    pair.construction.values["separating"]["assembly"] = "GONE"
    pair.construction.save()
    response = client.get(reverse(view, args=[pair.pk]))
    assert response.status_code == status
    assert "There is no assembly “GONE”" in response.text and "Download the PDF" not in response.text


def test_without_pango_the_page_works_and_the_pdf_names_the_command(pair, client, without_pango):
    warm_up()
    assert "ASTC 48" in client.get(reverse("reports:worksheet-page", args=[pair.pk])).text
    response = client.get(reverse("reports:worksheet", args=[pair.pk]))
    assert response.status_code == 503
    assert f"apt-get install {PANGO.apt}" in response.text and "ASTC 48" in response.text
    assert all(command.removeprefix("sudo ") in PANGO.advice() for command in INSTALL_COMMANDS.values())


@pytest.mark.once
def test_weasyprint_is_not_imported_until_a_pdf_is_made():
    script = (
        "import sys, django; django.setup(); import acoustics.urls; sys.exit('weasyprint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_tab_in_a_browser(signed_in_page, user, catalog):
    page, pair = signed_in_page, stored_project(user, with_alternatives()).pairs.get()
    page.goto(reverse("reports:worksheet-page", args=[pair.pk]))
    assert page.locator(".outcome .rating").inner_text() == "ASTC 57"
    assert page.locator("svg.junction-drawing").count() == 4
    assert_accessible(page)
    page.set_viewport_size({"width": 820, "height": 900})
    assert page.evaluate("document.documentElement.scrollWidth") <= 820
    lines_in_a_number = """(cells) => Math.max(...cells.map((cell) => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return range.getClientRects().length;
    }))"""
    assert page.locator("td.figure").evaluate_all(lines_in_a_number) == 1
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert "ASTC 57 Pass" in text_of(download.value.path().read_bytes())


def test_the_tab_with_build_ups_specifications_and_impact_sound(signed_in_page, user, catalog):
    page, pair = signed_in_page, stored_project(user, starter("tower-vertical")).pairs.get()
    page.goto(reverse("reports:worksheet-page", args=[pair.pk]))
    assert page.locator(".outcome.second .rating").inner_text() == "IIC 55"
    assert page.locator(".entries svg.section").count() == 3
    assert "Window wall" in page.locator(".demands").inner_text()
    assert_accessible(page)


def calculate(tmp_path, *options, names=("RR-337 4.2-H1",)):
    file, out = tmp_path / "project.json", io.StringIO()
    file.write_bytes(write_project(project_spec(*map(example, names))))
    call_command("calculate", file, *options, stdout=out)
    return out.getvalue()


@pytest.mark.any_database
def test_the_command_writes_a_report_and_prints_only_json(catalog, tmp_path):
    pdf = tmp_path / "out.pdf"
    printed = calculate(tmp_path, "--json", "--pdf", pdf, names=("RR-337 4.2-H1", "RR-337 4.2-H5"))
    assert [pair["rating"] for pair in json.loads(printed)["room_pairs"]] == [46, 48]
    pages = pages_of(pdf.read_bytes())
    assert len(pages) == 5 and "ASTC 46 Fail" in pages[1] and "ASTC 48 Pass" in pages[3]
    calculate(tmp_path, "--pdf", pdf)
    assert len(pages_of(pdf.read_bytes())) == 2


@pytest.mark.parametrize(
    ("name", "words"),
    [("no/out.pdf", "folder that exists"), ("no/", "folder that exists"), ("project.json", "another name")],
)
def test_the_command_refuses_a_bad_place_for_the_pdf(name, words, catalog, tmp_path):
    with pytest.raises(CommandError, match=words):
        calculate(tmp_path, "--pdf", f"{tmp_path}/{name}")


def test_the_command_without_pango_leaves_no_file(catalog, tmp_path, without_pango):
    with pytest.raises(CommandError, match="brew install pango"):
        calculate(tmp_path, "--pdf", tmp_path / "out.pdf")
    assert not (tmp_path / "out.pdf").exists()
