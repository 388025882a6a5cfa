import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from acoustics.engine.spectra.bands import OCTAVES_HZ, THIRDS_HZ
from acoustics.projects import storage
from acoustics.projects.models import Membership, UndoStep
from acoustics.projects.screens.own_records.record_forms import FORMS
from acoustics.projects.storage import catalog_uses, own_record_saving
from acoustics.projects.storage.own_record_uses import FIELDS
from catalog.library import Library
from catalog.records import Measurement
from catalog.shipped import shipped_library
from tests.building_blocks import example, stored_project
from tests.projects.screens.own_records.entering import (
    WALL,
    cells,
    controls,
    errors,
    iso_pair,
    iso_project,
    stored,
    submit,
    url,
)

RISING = {band: 20.125 + number for number, band in enumerate(THIRDS_HZ)}
COMMON = {
    "code": "FULL",
    "description": "Two lines\nof <b>text</b>",
    "source": "Report",
    "test_reference": "T-1",
    "estimated": False,
    "listed": True,
    "warning": "Mind the gap.",
    "fire_safety": True,
    "band_width": "third",
}
PATH = {"stc": 50, "rw": 51, "c": -1, "ctr": -4, "spectrum_db": RISING, "lower_bound": True}
FULL = {
    "assemblies": COMMON
    | {"structure": "clt", "kind": "wall", "surface": "timber", "short_code": "CLT100", "steel_mm": 1.375}
    | {"loadbearing": False, "frame_material": "mixed", "build_up": ""}
    | {"ln_db": RISING, "ln_w": 61, "ln_eq_w": 62, "iic": 49}
    | {"thickness_mm": 100.125, "mass_kg_m2": 42.345, "stc": 31, "rw": 32, "c": -1, "ctr": 0}
    | {"critical_hz": 200, "internal_loss": 0.025, "density_kg_m3": 420, "longitudinal_speed_m_s": 3000}
    | {"tl_db": {band: RISING[band] for band in THIRDS_HZ[1:]}, "resonant_tl_db": RISING}
    | {"ts_s": {125: 0.2, 160: 0.15}, "interpolated_hz": [50, 160], "lower_bound_hz": [50, 5000]},
    "linings": COMMON
    | {"position": "floor", "base_surface": "concrete", "base_assembly": "WALL", "short_code": "LAM10"}
    | {"thickness_mm": 10, "mass_kg_m2": 7, "delta_stc": 0, "delta_rw": -2, "delta_c": -1, "delta_ctr": -3}
    | {"build_up": "", "steel_mm": 0.5, "delta_l_db": RISING, "delta_lw": 19, "soft_covering": True}
    | {"delta_tl_db": RISING, "lower_bound_hz": [4000]},
    "measured_junctions": COMMON
    | {
        "kind": "wall-wall",
        "quantity": "dnf",
        "detail": "D",
        "tested_separating": "A",
        "tested_flanking": "B",
    }
    | {
        "lab_area_m2": 12.5,
        "lab_length_m": 2.438,
        "field_measured": True,
        "loadbearing": False,
        "board_fixing": "resilient",
        "ln_f_db": RISING,
        "ln_f_w": 48,
        "lab_floor_area_m2": 20,
        "paths": {"Ff": PATH, "Df": PATH},
    },
}


@pytest.mark.parametrize("kind", FULL)
def test_an_edit_keeps_every_key(client, user, catalog, kind):
    assert FULL[kind].keys() == storage.RECORD_TYPES[kind].model_fields.keys()
    assert PATH.keys() == Measurement.model_fields.keys()
    project = stored_project(user, **{kind: [FULL[kind]]})
    before = stored(project, "FULL")
    response = submit(client, url("record-edit", project.own_records.get()), source="Another")
    assert response.status_code == 302, errors(response)
    assert stored(project, "FULL") == before.model_copy(update={"source": "Another"})
    assert "&lt;b&gt;text" in client.get(response.url).text


@pytest.mark.parametrize("kind", FULL)
def test_every_kind_of_catalog_record_is_copied_unchanged(client, project, kind):
    shelf = catalog_uses.shelf_of(shipped_library(), FIELDS[kind])
    by_shape = {
        frozenset(record.as_data()): record for record in shelf if not getattr(record, "build_up", "")
    }
    for record in by_shape.values():
        address = url(f"record-new-{FIELDS[kind]}", project) + f"?copy={record.code}"
        response = submit(client, address)
        assert response.status_code == 302, errors(response)
        assert stored(project, f"{record.code}-OWN").as_data() == record.as_data() | {
            "code": f"{record.code}-OWN"
        }


def test_octave_data_and_lower_bounds_are_kept_as_such(client, project):
    typed = {"code": "NEW", "structure": "framed", "thickness_mm": "8 in", "mass_kg_m2": "45,5"}
    typed |= cells("tl_db", dict.fromkeys(OCTAVES_HZ, "40") | {4000: "≥ 55,5"})
    address = url("record-new-assembly", project)
    assert "octave centres only" in errors(submit(client, address, **typed))["tl_db"]
    submit(client, address, **typed, band_width="octave")
    record = stored(project, "NEW")
    assert (record.octave, record.lower_bound_hz, record.tl_db[4000]) == (True, (4000,), 55.5)
    assert (record.thickness_mm, record.mass_kg_m2, record.ratings.stc) == (203.2, 45.5, None)


def test_bad_input_is_named_at_its_field_and_the_typing_stays(client, project):
    typed = {
        "code": "",
        "description": "Kept",
        "mass_kg_m2": "-3",
        "rw": "nan",
        "tl_db_500": "x",
        "source": "a\0",
    }
    response = submit(client, url("record-new-assembly", project), **typed)
    assert errors(response).keys() == {"code", "structure", "mass_kg_m2", "rw", "tl_db", "source"}
    assert typed.items() <= controls(response).items()
    junction = {"code": "J", "kind": "wall-wall", "lab_area_m2": "12", "lab_length_m": "2,5", "Ff_stc": "60"}
    assert (
        "Path Fd is missing"
        in errors(submit(client, url("record-new-junction", project), **junction))["Fd_stc"]
    )
    taken = submit(client, url("record-new-assembly", project), code="wall", structure="heavy")
    assert "already has a record “WALL”" in errors(taken)["code"]


@pytest.mark.parametrize("kind", FORMS)
def test_an_empty_request_is_refused_by_name(db, kind):
    assert "code" in FORMS[kind]({}, None, Library(), Library(), None).errors


def test_saving_recalculates_and_reports_the_moves(client, project):
    before = project.pairs.get().rating
    response = submit(client, url("record-edit", project.own_records.get(code="WALL")), rw="45")
    # Every path has half of two such elements, or all of one.
    assert (project.pairs.get().rating, project.pairs.get().verdict) == (before - 10, "fail")
    assert "1 result moved; 1 verdict changed" in client.get(response.url).text
    assert "result moved" not in client.get(response.url).text


def test_a_change_that_breaks_a_pair_is_refused(client, project):
    response = submit(client, url("record-edit", project.own_records.get(code="WALL")), rw="", code="OTHER")
    assert "“Flats” could then not be calculated" in errors(response)["__all__"]
    assert stored(project, "WALL").rw == 55
    assert storage.pair_spec(project.pairs.get()).separating.assembly == "WALL"


def test_a_record_that_an_alternative_uses_cannot_be_deleted(client, user, catalog):
    built = {
        key: iso_pair(separating="spare")[key]
        for key in ("standard", "method", "orientation", "separating", "junctions")
    }
    records = [WALL, WALL | {"code": "SPARE"}, WALL | {"code": "IDLE"}]
    project = iso_project(user, iso_pair(alternatives=[built | {"name": "Other"}]), assemblies=records)
    refusal = client.post(url("record-delete", project.own_records.get(code="SPARE")), follow=True)
    assert "used by “Flats” (alternative “Other”)" in refusal.text
    client.post(url("record-delete", project.own_records.get(code="IDLE")))
    assert [row.code for row in project.own_records.all()] == ["WALL", "SPARE"]


def test_renaming_carries_every_use_along(client, user, catalog):
    separating = {"assembly": "wall", "source_lining": "WALL"}
    pair = iso_pair() | {"separating": separating}
    built = {key: pair[key] for key in ("standard", "method", "orientation", "separating", "junctions")}
    lining = {"code": "WALL", "base_assembly": "WALL", "delta_rw": 5}
    project = iso_project(user, pair | {"alternatives": [built | {"name": "WALL"}]}, linings=[lining])
    before = project.pairs.get()
    stamp, step = before.stamp, UndoStep.objects.create(pair=before, before=built, after=built)
    submit(client, url("record-edit", project.own_records.get(code="WALL", kind="assemblies")), code="PARTY")
    after = project.pairs.get()
    spec = storage.pair_spec(after)
    for each in (spec, spec.alternatives[0]):
        assert {part.assembly for part in (each.separating, *each.junctions)} == {"PARTY"}
        assert each.separating.source_lining == "WALL"
    step.refresh_from_db()
    assert (spec.alternatives[0].name, step.before["separating"]["assembly"]) == ("WALL", "PARTY")
    assert stored(project, "WALL").base_assembly == "PARTY"
    assert (after.rating, after.warning_count) == (before.rating, before.warning_count)
    assert after.stamp != stamp


def test_hiding_a_catalog_record_is_asked_first_and_can_be_undone(client, user, catalog):
    project = stored_project(user, example("RR-337 4.2-H1"))
    code = storage.pair_spec(project.pairs.get()).separating.assembly
    address, typed = (
        url("record-new-assembly", project),
        {"code": code.lower(), "structure": "framed", "stc": "30"},
    )
    assert f"The catalog has {code} too" in errors(submit(client, address, **typed))["code"]
    submit(client, address, **typed, hide_catalog="on")
    assert project.pairs.get().rating == 30
    assert "Hides a catalog record" in client.get(url("records", project)).text
    submit(client, url("record-edit", project.own_records.get()), code="MINE", leave_uses="on")
    assert project.pairs.get().rating == 46
    assert project.record_uses.filter(assembly__code=code).exists()


def test_the_second_of_two_editors_is_told_and_keeps_their_typing(client, project):
    address = url("record-edit", project.own_records.get(code="WALL"))
    opened = controls(client.get(address))
    submit(client, address, rw="57")
    response = client.post(address, opened | {"description": "Mine"})
    assert response.status_code == 409
    assert response.context["conflict"] == [("Description", "", "Mine"), ("Rw", "57", "55")]
    assert stored(project, "WALL").rw == 57
    client.post(address, controls(response))
    assert (stored(project, "WALL").rw, stored(project, "WALL").description) == (55, "Mine")


def test_the_limit_holds_for_duplicates_too(client, project, monkeypatch):
    monkeypatch.setattr(own_record_saving, "MAX_OWN_RECORDS", 3)
    address = url("record-duplicate", project.own_records.get(code="WALL"))
    submit(client, address)
    assert stored(project, "WALL-COPY").rw == 55
    assert "at most 3 records" in errors(submit(client, address))["__all__"]


def test_a_viewer_reads_and_is_offered_no_change(client, project, django_user_model):
    viewer = django_user_model.objects.create_user("vera")
    Membership.objects.create(project=project, user=viewer, role="viewer")
    client.force_login(viewer)
    row = project.own_records.get(code="WALL")
    for address in (url("records", project), url("record", row)):
        text = client.get(address).text
        assert "Flats" in text and url("record-edit", row) not in text
    assert client.post(url("record-delete", row)).status_code == 403


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        ("Hz;Wand;Decke\n125;40,5;41\n250;≥45;46\n".encode("utf-16"), 200, "The file has 2 spectra"),
        (b"Nothing here", 422, "No frequency bands were found"),
    ],
)
def test_a_laboratory_file_is_read_or_refused_with_its_cause(client, project, content, status, words):
    response = client.post(url("record-read-file", project), {"file": SimpleUploadedFile("lab.csv", content)})
    assert response.status_code == status and words in response.text
