from contextlib import suppress
from math import log10 as lg
from math import pi, sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from acoustics.engine.build_ups.materials import MATERIALS
from acoustics.engine.spectra.bands import OCTAVES_HZ, THIRDS_HZ
from acoustics.projects.estimates import ESTIMATES
from acoustics.projects.samples import iso
from acoustics.projects.schema import validated
from acoustics.projects.screens.own_records.estimate_forms import EstimateForm
from catalog.records import AssemblyRecord, LiningRecord
from catalog.shipped import shipped_library
from catalog.validation import InvalidInputError
from tests.building_blocks import evaluated
from tests.projects.screens.own_records.entering import (
    LEAF,
    WALL,
    cells,
    controls,
    errors,
    iso_pair,
    stored,
    submit,
    url,
)

OWN = [
    WALL,
    LEAF,
    iso.FLOOR,
    WALL | {"code": "THICK", "rw": 65},
    LEAF | {"code": "WARNED", "warning": "Old."},
]
BOARD = {"code": "BOARD", "delta_tl_db": dict.fromkeys(THIRDS_HZ, 3)}
LIBRARY = shipped_library().with_own(
    [validated(AssemblyRecord, each) for each in OWN], [validated(LiningRecord, BOARD)]
)


def filled(name, **typed):
    blank = EstimateForm(None, ESTIMATES[name], LIBRARY)
    start = {field.name: field.value() for field in blank if field.value() is not None}
    form = EstimateForm(start | typed, ESTIMATES[name], LIBRARY)
    form.is_valid()
    return form


def made(name, **typed):
    form = filled(name, **typed)
    assert not form.errors
    assert form.record.estimated
    return form.record


@pytest.mark.parametrize("name", ESTIMATES)
def test_every_input_is_on_its_form(name):
    inputs = ESTIMATES[name]
    assert sorted(key for keys in inputs.groups.values() for key in keys) == sorted(inputs.model_fields)


def test_annex_l_follows_from_estimates_alone():
    elements = [
        made("homogeneous", code=f"E-{each['code']}", material=material, single_numbers="iso", **sizes)
        for each, material, sizes in (
            (iso.FLOOR, "concrete", {"thickness_mm": "220"}),
            (iso.FACADE, "aerated-concrete", {"thickness_mm": "365", "density_kg_m3": "600"}),
            (iso.INNER_WALL, "calcium-silicate", {"thickness_mm": "200"}),
        )
    ]
    assert [(each.rw, each.critical_hz) for each in elements] == [(58.7, 76.8), (45.8, 92.6), (53.9, 128.4)]
    assert all(each.calculated for each in elements)
    screed = made("lining", mass_kg_m2="73,5", stiffness_mn_m3="8", base_assembly=iso.FLOOR["code"])
    # Annex L leaves the slab's mass out of (D.1), and so prints 52.8 Hz and 10.6 dB.
    f0 = sqrt(8e6 * (1 / 484 + 1 / 73.5)) / 2 / pi
    assert screed.delta_rw == approx(74.4 - 20 * lg(f0) - 58.7 / 2, abs=0.05)
    assert (screed.delta_stc, screed.base_assembly) == (None, "CONCRETE-220")
    records = {
        "assemblies": [each.as_data() | {"code": each.code.removeprefix("E-")} for each in elements],
        "linings": [screed.as_data(), *iso.project()["linings"]],
    }
    assert evaluated(iso.heavy_stacked("SCREED-BY-BAND"), **records).result.rating == 57
    assert evaluated(iso.heavy_stacked(screed.code) | {"method": "simplified"}, **records).result.rating == 57


def test_a_stored_spectrum_meets_table_b2_and_has_its_reverberation_time():
    record = made("homogeneous", thickness_mm="260", keeps="spectrum", reading="table")
    assert [record.tl_db[band] for band in (500, 1000, 4000)] == approx([60.0, 67.4, 75.7], abs=1)
    assert record.ts_s[500] == approx(2.2 / 500 / (0.005 + 572 / 485 / sqrt(500)), abs=0.00005)
    assert (record.calculated, record.rw, record.stc) == (False, None, None)
    in_a_frame = made("homogeneous", thickness_mm="260", keeps="spectrum", reading="frame")
    # Above fc, R rises as 10 lg η.
    by_c3 = made("homogeneous", thickness_mm="260", keeps="spectrum", reading="annex-l")
    assert in_a_frame.tl_db[500] - by_c3.tl_db[500] == approx(
        10 * lg(by_c3.ts_s[500] / in_a_frame.ts_s[500]), abs=0.11
    )


@pytest.mark.parametrize("thickness", ["70", "150", "365"])
def test_the_default_is_never_above_another_reading(thickness):
    typed = {"material": "calcium-silicate", "thickness_mm": thickness}
    default = made("homogeneous", **typed)
    spectra = [
        made("homogeneous", **typed, keeps="spectrum", reading=each).ratings for each in ("table", "annex-l")
    ]
    law = [37.5 * lg(default.mass_kg_m2) - 42] if default.mass_kg_m2 > 150 else []
    assert default.rw == approx(min([*law, *(each.rw for each in spectra)]), abs=0.05)
    assert default.stc in [each.stc for each in spectra]
    assert made("homogeneous", **typed, single_numbers="italy").stc == default.stc


def test_exterior_linings_chain_their_corrections():
    typed = {"system": "foam", "mass_kg_m2": "20", "stiffness_mn_m3": "10", "base_assembly": "WALL"}
    record = made("lining", **typed, anchors_per_m2="6", glued_percent="60", safe_side="on", cavity_mm="junk")
    f0 = sqrt(10e6 * (1 / 400 + 1 / 20)) / 2 / pi
    rest = -0.05 * 60 + 2 + (1.35 * lg(f0) - 3.5) * (55 - 53) - 2
    assert record.delta_rw == approx(0.66 * (76 - 33 * lg(f0)) - 1.2 + rest, abs=0.05)
    assert record.delta_rw + record.delta_ctr == approx(0.54 * (77 - 36 * lg(f0)) - 1.6 + rest, abs=0.05)
    assert "(D.1), (D.4), (D.5), (D.6), (D.8), D.2.5" in record.test_reference
    studs = made("lining", system="studs", mass_kg_m2="20", cavity_mm="100", base_assembly="WALL")
    f0 = sqrt(1.11e6 * (1 / 400 + 1 / 20)) / 2 / pi
    assert studs.delta_rw == approx(48 - 20 * lg(f0) + (1.35 * lg(f0) - 3.5) * 2, abs=0.05)


def test_resonant_only_corrections_leave_the_measured_data_alone():
    leaf = {"assembly": "LEAF", "build": "leaf"}
    record = made("resonant", **leaf, method="single-leaf", critical_hz="2500")
    assert (record.resonant_tl_db[2000], record.resonant_tl_db[2500], record.tl_db[2000]) == (38, 30, 30)
    forced = (1.29 * 340 / (pi * 1000 * 25)) ** 2 * 2 * 2
    assert made("resonant", **leaf).resonant_tl_db[1000] == approx(30 - 10 * lg(1 - 1000 * forced), abs=0.005)
    factors = made("resonant", **leaf, method="factors", airborne_db_500="-1", structural_db_500="-7")
    assert (factors.resonant_tl_db[500], factors.resonant_tl_db[630]) == (36, 30)
    by_b7 = made("resonant", **leaf, method="homogeneous", critical_hz="2500", internal_loss="0.01")
    assert by_b7.resonant_tl_db[500] > 30 == by_b7.resonant_tl_db[2500]


def test_dnf_serves_a_simplified_pair_and_gives_what_formula_17_gives():
    typed = {"kind": "wall-wall", "lab_length_m": "2.5", "source_assembly": "LEAF", "source_lining": "BOARD"}
    typed |= {"separating_assembly": "WARNED", "ff_db": "20"}
    record = made("flanking", **typed, **cells("df_by_band", dict.fromkeys(THIRDS_HZ, "15")))
    levels = [record.paths[path].spectrum_db[500] for path in ("Ff", "Df")]
    assert levels == approx([30 + 3 + 20 + 10 * lg(4), 30 + 15 + 10 * lg(4)], abs=0.05)
    assert "Of WARNED: Old." in record.warning
    pair = iso_pair(junctions=[{"type": "measured", "data": record.code, "edge": 2}])
    evaluation = evaluated(
        pair, assemblies=OWN, measured_junctions=[record.as_data()], requirement={"limit": 40}
    )
    assert "This verdict rests on estimated data." in evaluation.verdict.caveats
    assert evaluation.result.rating == round(-10 * lg(10**-5.5 + 10**-5.9 + 10**-5.1))
    assert tuple(made("flanking", **typed, band_width="octave").paths["Ff"].spectrum_db) == OCTAVES_HZ


LINING = {"mass_kg_m2": "20", "stiffness_mn_m3": "10", "base_assembly": "WALL"}
JUNCTION = {"kind": "wall-wall", "lab_length_m": "2.5", "source_assembly": "LEAF"}


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("homogeneous", {"thickness_mm": "50", "single_numbers": "iso"}, "(B.11) holds from 150 kg/m²"),
        ("homogeneous", {"thickness_mm": "350", "single_numbers": "germany"}, "from 65 to 720 kg/m²"),
        ("homogeneous", {"thickness_mm": "400"}, "(C.3) holds below 800"),
        ("homogeneous", {"thickness_mm": "200", "material": "brick", "density_kg_m3": "900"}, "1500 to 2000"),
        ("homogeneous", {"thickness_mm": "13", "material": "plasterboard"}, "does not hold on a frame"),
        ("lining", LINING | {"base_assembly": "THICK"}, "Table D.1 holds from 20 to 60 dB"),
        # √(24 × 10⁶ × (1/400 + 1/20)) / 2π = 178.7 Hz, and the 160 Hz band ends at 177.8 Hz.
        ("lining", LINING | {"stiffness_mn_m3": "24"}, "at a step in Table D.1"),
        ("lining", LINING | {"system": "foam", "anchors_per_m2": "20"}, "about 4 to 10"),
        (
            "flanking",
            JUNCTION | {"ff_db": "20", "source_assembly": "CFS-S152-W32", "inner_leaves": "on"},
            "far too",
        ),
    ],
)
def test_a_formula_out_of_its_range_leaves_a_warning_on_the_record(name, typed, words):
    assert words in made(name, **typed).warning


@pytest.mark.parametrize(
    ("name", "typed", "key", "words"),
    [
        ("homogeneous", {}, "thickness_mm", "needed"),
        ("homogeneous", {"thickness_mm": "200", "material": "brick"}, "density_kg_m3", "Enter the density"),
        ("homogeneous", {"thickness_mm": "200", "material": "own"}, "longitudinal_speed_m_s", "needed"),
        ("homogeneous", {"thickness_mm": "5", "single_numbers": "iso"}, "__all__", "Rw: Must be at least 0"),
        ("homogeneous", {"thickness_mm": "200", "code": "con200"}, "code", "CON200 already"),
        ("lining", LINING | {"system": "cavity"}, "cavity_mm", "needed"),
        ("lining", LINING | {"base_assembly": "CON200"}, "base_rw", "CON200 has no Rw"),
        ("lining", LINING | {"base_rw": "40"}, "base_rw", "Clear this one"),
        ("lining", LINING | {"base_assembly": "LEAF"}, "base_assembly", "is framed"),
        ("lining", LINING | {"stiffness_mn_m3": "0.2"}, "stiffness_mn_m3", "30 to 5000 Hz"),
        ("resonant", {"assembly": "WALL", "build": "leaf"}, "assembly", "no spectrum"),
        ("resonant", {"assembly": "LEAF", "build": "cavity"}, "build", "no correction"),
        ("resonant", {"assembly": "LEAF", "build": "leaf", "method": "single-leaf"}, "critical_hz", "has no"),
        ("flanking", JUNCTION, "ff_db", "at least one path"),
        ("flanking", JUNCTION | {"fd_db": "20"}, "separating_assembly", "needed"),
        ("flanking", JUNCTION | {"ff_by_band_500": "20"}, "ff_by_band", "too few bands"),
    ],
)
def test_a_missing_or_impossible_input_is_refused_by_name(name, typed, key, words):
    assert words in filled(name, **typed).errors[key][0]


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.sampled_from(list(MATERIALS)), st.floats(5, 1000), st.floats(100, 10_000), st.floats(300, 7000))
def test_any_element_in_range_has_a_whole_spectrum_or_a_refusal(material, thickness, density, speed):
    inputs = {"material": material, "thickness_mm": thickness, "density_kg_m3": density, "keeps": "spectrum"}
    estimate = validated(ESTIMATES["homogeneous"], inputs | {"longitudinal_speed_m_s": speed}).estimate(
        LIBRARY
    )
    assert tuple(estimate.values["tl_db"]) == THIRDS_HZ
    with suppress(InvalidInputError):
        assert validated(AssemblyRecord, estimate.values).ratings.stc is not None


def test_a_preview_stores_nothing_and_saving_stores_what_it_showed(client, project):
    address = url("estimate-homogeneous", project)
    preview = submit(client, f"{address}?preview", thickness_mm="220")
    assert "Rw = 37.5 lg 484 − 42 = 58.7\N{NO-BREAK SPACE}dB" in preview.text
    assert project.own_records.count() == 2
    assert errors(submit(client, address)) == {"thickness_mm": "This is needed."}
    for _ in range(2):
        submit(client, address, thickness_mm="220")
    assert stored(project, "CONCRETE-220") == preview.context["form"].record
    assert stored(project, "CONCRETE-220-2").rw == 58.7
    assert client.get(url("record", project.own_records.get(code="CONCRETE-220"))).context["chart"]


def test_changing_an_assembly_names_the_estimates_made_from_it(client, project):
    submit(client, url("estimate-lining", project), **LINING, code="BOARD")
    address = url("record-edit", project.own_records.get(code="WALL"))
    assert "not worked out again" not in client.get(submit(client, address, description="New").url).text
    assert "not worked out again: BOARD." in client.get(submit(client, address, rw="58").url).text


def test_an_interior_lining_gives_no_verdict_that_needs_ctr():
    lining = made("lining", **LINING)
    pair = iso_pair() | {"separating": {"assembly": "WALL", "source_lining": lining.code}}
    requirement = {"quantity": "dnt_w_ctr", "limit": 30}
    evaluation = evaluated(pair, assemblies=OWN, linings=[lining.as_data()], requirement=requirement)
    assert evaluation.verdict.outcome == "unknown"


@pytest.mark.any_database
def test_a_floating_floor_gets_its_impact_improvement_within_the_formulas_range(client, project):
    def delta_lw(mass, stiffness):
        typed = {
            "position": "floor",
            "base_assembly": "WALL",
            "mass_kg_m2": mass,
            "stiffness_mn_m3": stiffness,
        }
        address = url("estimate-lining", project)
        return (
            client.post(f"{address}?preview", controls(client.get(address)) | typed)
            .context["form"]
            .record.delta_lw
        )

    # 13 lg 100 − 14.2 lg 10 + 20.8, and (−0.21 × 20 − 5.45) lg 10 + 0.46 × 20 + 23.8.
    assert (delta_lw(100, 10), delta_lw(20, 10), delta_lw(100, 80)) == (
        32.6,
        pytest.approx(23.35, abs=0.051),
        None,
    )
