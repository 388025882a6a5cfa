"""A record's life in the admin: its PDF, history, copies, retirement and deletion."""

import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from acoustics.projects.models import ResultChange, RoomPair
from catalog.admin.history import ValueChange
from catalog.admin.laboratory_reports import MAX_REPORT_MEGABYTES
from catalog.models import RECORD_MODELS, Assembly, Lining, MeasuredJunction, Source
from tests.building_blocks import example, stored_project
from tests.catalog.curating import act, admin_url, errors, form_values, pdf_bytes, submit


@pytest.fixture
def laminate(catalog):
    return Lining.objects.by_code("CFS-F02")


@pytest.fixture
def in_use(laminate, user):
    stored_project(user, example("RR-337 4.2-H5") | {"name": "Secret tower"})
    return laminate


def history(client, row):
    return client.get(admin_url(row, "history")).context["entries"]


@pytest.mark.parametrize("model", [*RECORD_MODELS, Source])
def test_only_curators_reach_the_admin(curator_client, consultant_client, model):
    row = model.objects.first()
    for url in (admin_url(model, "changelist"), admin_url(model), admin_url(row), admin_url(row, "history")):
        assert (curator_client.get(url).status_code, consultant_client.get(url).status_code) == (200, 302)


def test_staff_without_the_right_to_change_only_read(consultant_client, user, laminate):
    user.is_staff = True
    user.save()
    assert consultant_client.get(admin_url(laminate, "history")).status_code == 403
    user.user_permissions.add(Permission.objects.get(codename="view_lining"))
    assert consultant_client.get(admin_url(laminate)).url == laminate.get_absolute_url()
    act(consultant_client, "retire", laminate)
    assert laminate.history.count() == 1


def test_the_list_searches_in_plain_words(curator_client):
    response = curator_client.get(
        admin_url(Assembly, "changelist"), {"q": "mineral fiber", "kind__exact": "floor"}
    )
    assert [row.code for row in response.context["cl"].result_list] == ["CFS-J203-F03"]


def test_history_has_who_why_and_the_values_before_and_after(curator_client, curator, announcements):
    row = Assembly.objects.by_code("HCON305")
    submit(curator_client, row, mass_kg_m2="435", tl_db_50="41", change_reason="Table A1.1")
    change, first = history(curator_client, row)
    assert (change.version.history_user, change.version.history_change_reason) == (curator, "Table A1.1")
    assert change.values == [ValueChange("Mass (kg/m²)", "431", "435")]
    (spectrum,) = change.spectra
    assert spectrum.bands[:2] == [ValueChange("50", "40", "41"), ValueChange("63", "43", "43")]
    assert ValueChange("Source", "", "RR-333") in first.values
    assert announcements == [(["HCON305"], curator)]


def test_history_names_a_junctions_paths_and_outlives_the_record(curator_client):
    row = MeasuredJunction.objects.by_code("CFS-WF-LBc-13")
    submit(curator_client, row, Ff_stc="51")
    curator_client.post(admin_url(row, "delete"), {"post": "yes"})
    deletion, change, _ = history(curator_client, row)
    assert (deletion.action, MeasuredJunction.objects.count()) == ("Deleted", 57)
    assert change.values == [ValueChange("Path Ff, By ASTM E413", "50", "51")]


def test_two_curators_do_not_overwrite_each_other_in_silence(curator_client, laminate):
    url = admin_url(laminate)
    opened = form_values(curator_client.get(url))
    submit(curator_client, laminate, delta_stc="3")
    refused = curator_client.post(url, opened | {"description": "Mine"})
    assert "cora changed this record" in errors(refused)["__all__"]
    assert errors(curator_client.post(url, form_values(refused))) == {}
    assert Lining.objects.get(pk=laminate.pk).description == "Mine"


def test_duplicates_are_drafts_with_codes_of_their_own(curator_client, laminate):
    for _ in range(2):
        response = act(curator_client, "duplicate", laminate)
    copy = Lining.objects.by_code("CFS-F02 copy 2")
    assert response.redirect_chain == [(admin_url(copy), 302)]
    assert (copy.status, copy.to_record()) == (
        "draft",
        laminate.to_record().model_copy(update={"code": copy.code}),
    )
    assert copy.history.get().history_change_reason == "Duplicated from CFS-F02"


def test_an_action_is_announced_once(curator_client, curator, announcements):
    act(curator_client, "retire", *Lining.objects.filter(code__startswith="HCON"))
    assert announcements == [(["HCON203-F01", "HCON203-F02"], curator)]


def test_renaming_a_source_announces_its_records(curator_client, announcements):
    assert errors(submit(curator_client, Source.objects.by_code("RR-333"), code="NRC RR-333")) == {}
    assert [len(codes) for codes, _ in announcements] == [9]


def test_a_source_cannot_take_a_name_that_its_records_would_refuse(curator_client):
    assert (
        "control" in errors(submit(curator_client, Source.objects.by_code("RR-333"), code="RR\x07"))["code"]
    )


def test_a_correction_moves_the_results_that_rest_on_it(curator_client, curator, consultant_client, in_use):
    assert "Secret tower" in consultant_client.get(in_use.get_absolute_url()).text
    form = curator_client.get(admin_url(in_use)).text
    assert "1 room pair in projects that you cannot open" in form
    assert "Secret tower" not in form
    submit(curator_client, in_use, delta_stc="0")
    # Without the laminate's gain, RR-337's Example H5 (ASTC 48) is its Example H1.
    assert RoomPair.objects.get().rating == 46
    assert ResultChange.objects.get(verdict_changed=True).changed_by == curator


def test_a_record_in_use_can_be_retired_but_not_renamed_or_made_a_draft(curator_client, in_use):
    assert list(errors(submit(curator_client, in_use, code="Other", status="draft"))) == ["code", "status"]
    assert errors(submit(curator_client, in_use, status="retired")) == {}
    assert Lining.objects.by_code("CFS-F02").status == "retired"


def test_a_record_in_use_cannot_be_deleted(curator_client, in_use):
    assert curator_client.post(admin_url(in_use, "delete"), {"post": "yes"}).status_code == 403
    response = act(curator_client, "delete_selected", *Lining.objects.all(), post="yes")
    assert "Retire it instead" in response.text
    assert "Secret tower" not in response.text
    assert Lining.objects.filter(build_up="").count() == 5


@pytest.mark.parametrize("password", [None, ""], ids=["plain", "locked against editing"])
def test_the_pdf_is_served_to_signed_in_users_only(
    curator_client, consultant_client, client, laminate, password
):
    content, url = pdf_bytes(password), reverse("catalog:laboratory-report", args=["lining", "CFS-F02"])
    assert errors(submit(curator_client, laminate, report=SimpleUploadedFile("Test 7.PDF", content))) == {}
    assert errors(submit(curator_client, laminate, description="Keeps its PDF")) == {}
    response = consultant_client.get(url)
    assert response.getvalue() == content
    assert response["Content-Disposition"] == 'attachment; filename="CFS-F02.pdf"'
    assert client.get(url).status_code == 302
    submit(curator_client, laminate, **{"report-clear": "on"})
    assert consultant_client.get(url).status_code == 404


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"<html>A web page</html>", "not a PDF"),
        (lambda: pdf_bytes()[:150], "damaged"),
        (lambda: pdf_bytes("secret"), "password"),
        (lambda: pdf_bytes() + bytes(MAX_REPORT_MEGABYTES * 1024 * 1024), "larger than 20 MB"),
    ],
)
def test_a_file_that_is_no_usable_pdf_is_refused(curator_client, laminate, settings, content, message):
    response = submit(curator_client, laminate, report=SimpleUploadedFile("report.pdf", content()))
    assert message in errors(response)["report"]
    assert not list(settings.MEDIA_ROOT.iterdir())


def test_a_refused_form_asks_for_its_pdf_again(curator_client, laminate):
    response = submit(
        curator_client, laminate, delta_stc="x", report=SimpleUploadedFile("a.pdf", pdf_bytes())
    )
    assert "Choose the PDF again" in errors(response)["report"]
