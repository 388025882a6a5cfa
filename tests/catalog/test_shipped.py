import hashlib
import json

import pytest
from django.contrib.auth.models import Group

from acoustics.engine.spectra.bands import THIRDS_HZ
from catalog.library import Library, Shelf
from catalog.library.stored import catalog_library, catalog_revision
from catalog.models import Assembly, Lining, MeasuredJunction, Requirement, ShippedEntry, Source
from catalog.records import RequirementRecord
from catalog.shipped import load_shipped_catalog, loading, shipped_library

SHIPPED = shipped_library()
TESTED, TESTED_LININGS = (
    [r for r in shelf if not r.build_up] for shelf in (SHIPPED.assemblies, SHIPPED.linings)
)
FULL_SPECTRA = [record for record in TESTED if len(record.tl_db or ()) == len(THIRDS_HZ)]


def test_all_the_data_ships_with_source_reference_and_description():
    assert [len(TESTED), len(TESTED_LININGS), len(SHIPPED.junctions)] == [69, 5, 58]
    for record in (*TESTED, *TESTED_LININGS, *SHIPPED.junctions):
        assert record.source in ("RR-333", "RR-337")
        assert record.test_reference
        assert len(record.description.split()) > 8


def test_all_62_full_spectra_rate_to_their_printed_stc():
    assert len(FULL_SPECTRA) == 62
    assert {r.code: r.worked_out.stc for r in FULL_SPECTRA} == {r.code: r.stc for r in FULL_SPECTRA}


@pytest.mark.parametrize("code", ["HCON203-F01", "HCON203-F02"])
def test_both_lining_spectra_rate_to_the_delta_stc_of_rr333_table_2_2_1(code):
    assert SHIPPED.linings[code].worked_out.stc == SHIPPED.linings[code].delta_stc == 1


def test_six_band_records_are_interpolated_down_and_never_extrapolated():
    concrete = SHIPPED.assemblies["CON200"]
    # 41 and 49 dB are published; the thirds between lie at 43.67 and 46.33.
    assert [concrete.tl_db[band] for band in (125, 160, 200, 250)] == [41, 43, 46, 49]
    assert concrete.ts_s[160] == pytest.approx(0.324 ** (2 / 3) * 0.25 ** (1 / 3), abs=1e-4)
    for record in (concrete, SHIPPED.assemblies["BLK190(NW)"]):
        assert record.tl_db.keys() - record.interpolated_hz == {125, 250, 500, 1000, 2000, 4000}
        assert (min(record.tl_db), max(record.tl_db), record.ratings.rw) == (125, 4000, None)


def test_junctions_name_catalog_assemblies_that_suit_their_edge():
    for junction in SHIPPED.junctions:
        separating, flanking = junction.kind.replace("ceiling", "floor").split("-")
        assert SHIPPED.assemblies[junction.tested_separating].kind == separating
        if junction.tested_flanking:
            assert SHIPPED.assemblies[junction.tested_flanking].kind == flanking


def test_each_floor_junction_has_the_ceiling_junction_of_its_detail():
    floors, ceilings = (
        sorted(
            (j.detail, j.tested_separating, j.tested_flanking) for j in SHIPPED.junctions if j.kind == kind
        )
        for kind in ("wall-floor", "wall-ceiling")
    )
    assert floors == ceilings
    assert len({detail for detail, *_ in floors}) == 13


def test_junctions_without_a_fire_block_warn():
    warned = [junction for junction in SHIPPED.junctions if junction.fire_safety]
    assert len(warned) == 8
    assert {junction.detail for junction in warned} == {"CFS-LBc-11", "CFS-LBc-12"}


def test_requirements_have_their_limits_and_ask_to_confirm_the_edition():
    assert {r.code: (r.quantity, r.limit, r.floor_limit, r.deduction_db) for r in SHIPPED.requirements} == {
        "NBC-2020-ASTC47": ("astc", 47, None, 0),
        "NBC-2020-STC55": ("stc", 55, None, 0),
        "ADE-NEW": ("dnt_w_ctr", 45, None, 0),
        "ADE-CONVERSION": ("dnt_w_ctr", 43, None, 0),
        "DIN-4109-1": ("r_w", 53, 54, 2),
        "FR-1999": ("dnt_w_c", 53, None, 0),
        "NCC-2022": ("dnt_w_ctr", 45, None, 0),
        "IBC-2021-FIELD": ("nnic", 45, None, 0),
        "IBC-2021-LAB": ("stc", 50, None, 0),
        "SCOTLAND-5.1": ("dnt_w", 56, None, 0),
        "IE-TGD-E": ("dnt_w", 53, None, 0),
        "IT-DPCM-1997": ("r_w", 50, None, 0),
        "DK-BR18": ("r_w", 55, None, 0),
        "FI-796-2017": ("dnt_w", 55, None, 0),
        "AT-OIB-5": ("dnt_w", 55, None, 0),
    }
    assert all(
        record.cites_code and "confirm the edition" not in record.note for record in SHIPPED.requirements
    )


def test_requirements_have_their_impact_limits_and_say_how_well_they_are_sourced():
    limits = {
        r.code: (r.impact_quantity, r.impact_limit, r.impact_binding)
        for r in SHIPPED.requirements
        if r.impact_quantity
    }
    assert limits == {
        "NBC-2020-ASTC47": ("iic", 55, "recommended"),
        "ADE-NEW": ("lnt_w", 62, "required"),
        "ADE-CONVERSION": ("lnt_w", 64, "required"),
        "DIN-4109-1": ("ln_w", 50, "required"),
        "FR-1999": ("lnt_w", 58, "required"),
        "NCC-2022": ("lnt_w", 62, "required"),
        "IBC-2021-FIELD": ("nisr", 45, "required"),
        "IBC-2021-LAB": ("iic", 50, "required"),
        "SCOTLAND-5.1": ("lnt_w", 56, "guidance"),
        "IE-TGD-E": ("lnt_w", 58, "required"),
        "IT-DPCM-1997": ("ln_w", 63, "required"),
        "DK-BR18": ("ln_w", 53, "guidance"),
        "FI-796-2017": ("lnt_w_ci50", 53, "required"),
        "AT-OIB-5": ("lnt_w", 48, "required"),
    }
    assert all(r.sourcing.startswith(("First-hand", "Second-hand")) for r in SHIPPED.requirements)
    assert {r.code: r.impact_allowance_db for r in SHIPPED.requirements if r.impact_allowance_db} == {
        "DIN-4109-1": 3
    }


def test_stored_records_equal_the_shipped_ones(catalog):
    stored = catalog_library()
    for shelf in ("assemblies", "linings", "junctions", "requirements"):
        records = [{r.code: r.as_data() for r in getattr(library, shelf)} for library in (stored, SHIPPED)]
        assert records[0] == records[1]
    assert list(stored.junctions["CFS-WF-LBc-13"].paths) == ["Ff", "Fd", "Df"]
    assert not any(row.problems() for model in (Assembly, Lining) for row in model.objects.all())


def test_loading_again_leaves_what_staff_changed_renamed_or_deleted(catalog):
    Assembly.objects.filter(code="CON200").update(mass_kg_m2=470)
    for row in (Lining.objects.by_code("CFS-F01"), Source.objects.by_code("RR-337")):
        row.code += " (ours)"
        row.save()
    MeasuredJunction.objects.by_code("CFS-WF-LBc-11").delete()
    Group.objects.all().delete()
    revision = catalog_revision()

    load_shipped_catalog()

    assert catalog_revision() == revision
    assert Assembly.objects.by_code("CON200").mass_kg_m2 == 470
    assert [model.objects.count() for model in (Lining, MeasuredJunction, Source, Group)] == [
        len(SHIPPED.linings),
        57,
        2,
        0,
    ]


def test_a_later_version_corrects_only_untouched_records(catalog, monkeypatch):
    Lining.objects.filter(code="CFS-F01").update(description="Our own words")
    MeasuredJunction.objects.by_code("CFS-WF-LBc-11").delete()
    corrected = [record.model_copy(update={"thickness_mm": 99.0}) for record in SHIPPED.linings]
    later = Library(SHIPPED.assemblies, Shelf("lining", corrected), SHIPPED.junctions, SHIPPED.requirements)
    monkeypatch.setattr(loading, "shipped_library", lambda: later)

    load_shipped_catalog()

    assert [catalog_library().linings[code].thickness_mm for code in ("CFS-F01", "CFS-F02")] == [2, 99]
    assert MeasuredJunction.objects.count() == 57


def test_an_earlier_release_gets_the_impact_limits_unless_staff_changed_the_requirement(catalog):
    """The records and their digests are put back as 1.1.0 stored them."""
    for code, words, limit in (("ADE-NEW", "new dwellings", 45), ("ADE-CONVERSION", "conversions", 43)):
        released = {
            "code": code,
            "name": f"England, Approved Document E: {words}",
            "quantity": "dnt_w_ctr",
            "limit": float(limit),
            "clause": "Approved Document E",
            "note": "The consultant must confirm the edition in force.",
        }
        Requirement.objects.by_code(code).apply_record(RequirementRecord(**released)).save()
        digest = hashlib.sha256(json.dumps(released, sort_keys=True).encode()).hexdigest()
        ShippedEntry.objects.filter(key=f"requirement:{code.lower()}").update(digest=digest)
    Requirement.objects.filter(code="ADE-CONVERSION").update(limit=44)

    load_shipped_catalog()

    stored = catalog_library().requirements
    assert [stored[code].impact_limit for code in ("ADE-NEW", "ADE-CONVERSION")] == [62, None]


def test_curators_may_edit_the_catalog_and_nothing_else(catalog):
    permissions = Group.objects.get(name="Curators").permissions.filter(content_type__app_label="catalog")
    assert set(permissions.values_list("codename", flat=True)) == {
        f"{action}_{model}"
        for action in ("add", "change", "delete", "view")
        for model in ("assembly", "lining", "measuredjunction", "requirement", "source")
    }
