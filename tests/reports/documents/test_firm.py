import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from acoustics.accounts.roles import Role, grant
from reports.models import Firm
from tests.reports.documents.papers import picture

DETAILS = {"name": "Northfield Acoustics", "address": "14 Mill Road\r\nOttawa", "paper": "a4"}


def save(client, logo=None, **keys):
    upload = {"logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
    return client.post(reverse("admin:reports_firm_change", args=[1]), DETAILS | upload | keys, follow=True)


def stored_logo():
    return Image.open(io.BytesIO(Firm.current().details().logo_png))


def test_an_administrator_sets_the_letterhead(admin_client):
    assert Firm.current().details().paper == "letter"
    assert "Paper size" in admin_client.get(reverse("admin:reports_firm_changelist"), follow=True).text
    assert "The present logo" in save(admin_client, picture((3000, 1000), "JPEG")).text
    details = Firm.objects.get().details()
    assert (details.name, details.address_line, details.paper) == (
        DETAILS["name"],
        "14 Mill Road · Ottawa",
        "a4",
    )
    assert (stored_logo().format, stored_logo().size) == ("PNG", (840, 280))
    save(admin_client, name="Renamed")
    assert Firm.objects.get().logo_png
    save(admin_client, remove_logo="on")
    assert not Firm.objects.get().logo_png


@pytest.mark.parametrize(
    ("mode", "colour", "printed"),
    [("RGBA", (0, 0, 0, 0), 255), ("I;16", 128 * 257, 128), ("L", 40, 40)],
)
def test_a_logo_keeps_its_look_on_white(mode, colour, printed, admin_client):
    save(admin_client, picture(mode=mode, colour=colour))
    assert stored_logo().getpixel((5, 5)) == (printed,) * 3


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG"),
        (lambda: picture()[:120], "damaged"),
        (lambda: picture() + bytes(5 * 1024 * 1024), "larger than 5 MB"),
        (lambda: picture((6000, 6000), mode="1", colour=0), "25 million pixels"),
    ],
)
def test_a_bad_logo_is_refused_and_the_typing_kept(content, words, admin_client, monkeypatch):
    # As it is once the process has printed a PDF.
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)
    response = save(admin_client, content())
    assert words in response.text and "Northfield Acoustics" in response.text
    assert not Firm.objects.exists()


def test_a_nul_and_a_long_address_are_refused(admin_client):
    assert "Null characters" in save(admin_client, name="a\0b").text
    assert "at most 400 characters" in save(admin_client, address="x" * 401).text


def test_a_curator_may_not(user, catalog, client):
    grant(user, Role.CURATOR)
    client.force_login(user)
    assert client.get(reverse("admin:reports_firm_changelist")).status_code == 403
    assert save(client).status_code == 403
