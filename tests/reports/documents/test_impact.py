"""Impact sound and field tests on paper."""

import io

from pypdf import PdfReader

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects.samples import SAMPLES
from acoustics.projects.schema import CONSTRUCTION_KEYS
from tests.building_blocks import example, project_spec
from tests.reports.documents.papers import (
    pages_of,
    pdf_of,
    report_of,
    sheet_text,
    sheet_tree,
    starter,
    words_in,
)

ANNEX_G = SAMPLES["impact"].spec()
LIMITS = {"name": "Brief", "quantity": "r_w", "limit": 40, "impact_quantity": "ln_w"}


def annex_g(method, **requirement):
    pair = next(pair for pair in ANNEX_G.room_pairs if "heavy" in pair.name and pair.method == method)
    records = {key: value for key, value in ANNEX_G.as_data().items() if key in ("assemblies", "linings")}
    return pair.as_data() | {"requirement": LIMITS | requirement}, records


def annex_g_text(method, **requirement):
    pair, records = annex_g(method, **requirement)
    return sheet_text(pair, **records)


def test_the_simplified_sheet_has_the_result_of_annex_g():
    text = annex_g_text("simplified", impact_limit=45, impact_allowance_db=3, sourcing="From a leaflet.")
    assert "L′n,w = 40 dB, plus an allowance of 3 dB, where at most 45 dB is required: margin +2 dB." in text
    assert "Required, in the building. From a leaflet." in text
    assert "Calculation of impact sound · ISO 12354-2:2017, simplified method" in text and ")39.740" in text
    assert "Second-hand: Flankwise was written" in text and "own choice: nothing is rounded" in text


def test_the_detailed_sheet_has_the_result_of_annex_g_with_all_its_bands():
    pair, records = annex_g("detailed", impact_limit=40, impact_binding="recommended")
    project = project_spec(pair, **records)
    tree = sheet_tree(project, project.room_pairs[0])
    text = words_in(tree)
    assert "L′n,w = 41 dB where at most 40 dB is recommended: margin −1 dB." in text
    assert "Short of the recommendation" in text and "CI 2 dB" in text and "Contour, L′n,w 41" in text
    appendix = list(tree.iter("table"))[-1]
    assert [cell.text for cell in appendix.find("thead/tr")][1:-1] == list(map(str, THIRDS_HZ))


def test_aiic_and_nisr_are_named_for_what_they_are():
    text = sheet_text(starter("tower-vertical"))
    assert "Recommended, in the laboratory. Second-hand" in text
    assert "provided that the finished floor reaches IIC 55" in text
    assert "AIIC and NISR are the predicted levels of ISO 12354-2, rated to ASTM E989." in text


def test_a_floor_with_only_a_rating_of_its_own_and_one_without_any_say_why():
    wood = sheet_text(starter("wood-vertical", impact=True))
    assert "in the laboratory." in wood and "The level in the building is not calculated." in wood
    assert "Calculation of impact sound" not in wood
    unknown = sheet_text(example("RR-337 4.2-V2") | {"impact": True})
    assert "Impact soundNo verdict" in unknown and "IIC of at least 55 is recommended." in unknown


def test_a_pair_without_impact_sound_has_no_part_for_it():
    assert "mpact sound" not in sheet_text(example("RR-333 4.1-H1"))


def test_alternatives_are_compared_on_impact_sound():
    pair = starter("calcium-silicate-vertical")
    bare = {key: pair[key] for key in CONSTRUCTION_KEYS if key in pair}
    bare |= {
        "name": "No screed",
        "in_report": True,
        "separating": {"assembly": pair["separating"]["assembly"]},
    }
    comparison = sheet_text(pair | {"alternatives": [bare]}).split("Comparison of alternatives")[1]
    assert "Estimated" not in comparison
    softer = bare | {"separating": pair["separating"] | {"source_lining": "FF-SCREED65-S10"}}
    assert "10 MN/m³; 65 mm screed" in sheet_text(pair | {"alternatives": [softer]}).split("bring in")[1]
    verdicts = comparison.split("Verdict on impact sound")[1]
    assert verdicts.startswith("Pass") and "Fail" in verdicts and "Impact paths, levels in dB" in verdicts


def test_the_report_counts_a_floor_that_fails_on_impact_sound_alone():
    pair, records = annex_g("simplified", impact_limit=38)
    (page,) = pages_of(pdf_of(report_of(project_spec(pair, **records), [])))
    assert (
        "airborne and impact sound insulation" in page
        and "0 Pass 1 Fail" in page
        and "(impact −2 dB)" in page
    )
    assert "Impact sound: required, in the building L′n,w 40 L′n,w ≤ 38 [1] −2 Fail" in page


def test_every_field_test_gets_a_page_also_without_a_worksheet():
    def flat(level):
        return dict.fromkeys(THIRDS_HZ[3:], level)

    test = {
        "sound": "airborne",
        "positions": [{"source_db": [flat(95)], "receiving_db": [flat(45)]}],
        "background_db": flat(20),
        "reverberation_s": flat(0.5),
    }
    pair = example("RR-333 4.1-H1") | {"name": "Tested", "field_tests": [test, test]}
    steps = []
    pdf = pdf_of(report_of(project_spec(pair), []), lambda *step: steps.append(step))
    front, first, second = pages_of(pdf)
    assert "Field tests: 2 airborne" in front
    assert "Field test 2: ASTC" in front
    assert "not an accredited" in first and "Page 3 of 3" in second
    assert PdfReader(io.BytesIO(pdf)).outline[-2].title == "Field tests"
    assert steps == [(0, 3), (1, 3), (2, 3), (3, 3)]
