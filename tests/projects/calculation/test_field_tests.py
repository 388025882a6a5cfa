"""Field tests, from a project file to the JSON that `flankwise calculate` prints."""

import json
from io import StringIO

import pytest
from django.core.management import call_command

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects.calculation.evaluation import evaluate_project
from acoustics.projects.calculation.field_tests.accuracy import accuracy_by_quantity
from acoustics.projects.calculation.field_tests.changes import field_test_edits
from acoustics.projects.calculation.results_json import result_data
from acoustics.projects.schema.project_file import ProjectFileError, read_project
from catalog.shipped import shipped_library
from tests.building_blocks import project_spec
from tests.field_readings import (
    AIRBORNE,
    AS_TESTED,
    BOTH_HZ,
    FLOOR,
    IMPACT,
    ISO_HZ,
    ISO_RECORDS,
    RECEIVED,
    SOURCE,
    TIMES,
    WALL,
    finished,
    flat,
    levels,
    spectrum,
)

PAIRS = {"astm": WALL, "iso": FLOOR}


def project_file(pair, *tests, **keys):
    data = {
        "format": 1,
        "name": "Tested",
        "room_pairs": [pair | {"field_tests": tests}],
        **ISO_RECORDS,
        **keys,
    }
    return json.dumps(data).encode()


def evaluation_of(pair, *tests, **keys):
    (evaluation,) = evaluate_project(read_project(project_file(pair, *tests, **keys)), shipped_library())
    return evaluation


def result(pair, test, **keys):
    return result_data(evaluation_of(pair, test, **keys))["field_tests"][0]


def values(by_band):
    return list(by_band.values())


def near(text, tolerance):
    return pytest.approx(list(map(float, text.split())), abs=tolerance)


@pytest.mark.any_database
def test_the_command_gives_the_printed_astm_results(catalog, tmp_path):
    (tmp_path / "p.json").write_bytes(project_file(WALL | AS_TESTED, AIRBORNE, IMPACT))
    call_command("calculate", tmp_path / "p.json", "--json", stdout=(printed := StringIO()))
    airborne, impact = json.loads(printed.getvalue())["room_pairs"][0]["field_tests"]
    # The reports print ASTC, AIIC and the spectra. The other ratings are our own.
    assert [airborne[key] for key in ("astc", "nic", "nnic", "limited_hz")] == [41, 40, 43, []]
    assert [impact[key] for key in ("aiic", "isr", "nisr", "limited_hz")] == [68, 67, 69, [3150]]
    nr = "19.9 17.4 25 27.2 27.6 36.1 38.1 39 37.5 39.5 40.8 48.5 46.5 47.5 53.7 51.9 53.8"
    atl = "19 17.3 23.7 27 30.2 37 39.5 40.7 38.8 40.6 42.2 50.4 48.6 49.5 55.2 53 55.1"
    assert values(airborne["bands"]["nr"]) == near(nr, 0.15)
    assert values(airborne["bands"]["atl"]) == near(atl, 0.15)
    # That program also corrects levels that are over 10 dB above the background.
    anispl = "50.4 52.4 46.9 44.9 43.9 46.7 38.8 33.6 28.6 25.6 21 20 17.7 15.9 11.2 9.1"
    assert values(impact["bands"]["anispl"]) == near(anispl, 0.55)
    assert (airborne["bound"], impact["bound"]) == (False, True)


# SITMA report 25334 of 10 October 2022, tests 97463 to 97468: the spectrum, the rating, its terms and deviations.
CERTIFICATES = [
    (
        "dnt",
        "40.8 42.9 47.3 52.1 56.6 53.2 55.8 57.8 59.3 59.3 58.6 59.3 59.2 59.8 61.6 62.6",
        59,
        [-1, -4],
        23.6,
    ),
    ("dnt", "35 42 40 52.6 54.6 58 59.6 61.6 63.9 66.1 65.6 62.1 57.8 55.2 57.4 60.1", 58, [-2, -6], 26.5),
    ("dnt", "35.6 46.3 42.7 48.5 43.2 49.5 53 52.7 54.9 54.2 57 54 47.8 46.4 51.9 55.4", 52, [-2, -3], 26.3),
    (
        "dnt",
        "40.4 48.9 47.8 45.9 43.8 46.1 50.3 51.7 55.8 54.3 52.9 49.6 42.2 43.2 49.1 53.8",
        49,
        [-2, -2],
        27.9,
    ),
    (
        "lnt",
        "56.6 58.8 60.6 59.9 58.3 52.6 47.4 46.7 43.5 42.3 39.5 40.1 38.3 38.6 37.1 35.3",
        52,
        [-1],
        25.6,
    ),
    ("lnt", "58.7 59.9 64.5 58 55.3 52.9 49 45.9 39.3 31.5 27.2 25.5 26.9 25.8 20.9 19.4", 51, [2], 31.4),
]


@pytest.mark.parametrize(("quantity", "printed", "rating", "terms", "deviations"), CERTIFICATES)
def test_the_english_certificates(quantity, printed, rating, terms, deviations):
    found, key = (
        result(FLOOR, finished(quantity, spectrum(printed)), requirement="ADE-CONVERSION"),
        f"{quantity}_w",
    )
    assert (found[key], values(found["terms"][key]), found["deviations_db"][key]) == (
        rating,
        terms,
        deviations,
    )
    margin = rating + terms[1] - 43 if quantity == "dnt" else 64 - rating
    assert (found["verdict"]["outcome"], found["verdict"]["margin_db"]) == ("pass", margin)


def test_iso_corrects_each_tapping_position_by_itself():
    """ISO 16283 has no worked example. These figures are an evaluation of ours, made apart from the program."""
    found = result(FLOOR | AS_TESTED, IMPACT)
    li = "50.4 53.2 46.5 45.8 47.5 48.5 41.2 36.3 31 27.5 23.5 22.8 20.5 18.9 13.7 11.7"
    lnt = "49.4 51.3 45.9 44 42.9 45.7 37.8 32.6 27.8 24.5 20.2 19 16.5 15 10.3 8.7"
    ln = "50.4 52.4 47 45.1 43.9 46.7 38.9 33.7 28.8 25.6 21.3 20 17.6 16 11.4 9.8"
    assert [values(found["bands"][key]) for key in ("li", "lnt", "ln")] == [
        near(x, 0.051) for x in (li, lnt, ln)
    ]
    assert (found["lnt_w"], found["ln_w"], found["limited_hz"]) == (40, 41, [200, 1000, 1600, 2500, 3150])
    assert found["terms"] == {"lnt_w": {"ci": 0}, "ln_w": {"ci": 1}}
    assert found["deviations_db"] == {"lnt_w": 27.2, "ln_w": 27.5}


def test_iso_averages_the_loudspeaker_positions_results_and_astm_their_levels():
    test = levels(80, 40)
    test["positions"] += levels(83, 37)["positions"]
    sizes = {"volumes_m3": [50, 50], "separating_area_m2": 10}
    iso, astm = (result(pair | sizes, test) for pair in (FLOOR, WALL))
    # −10 lg((10^−4 + 10^−4.6)/2) = 42.04, and 10 lg(10/16) = −2.04. Pooled, 81.75 − 38.75 = 43.
    assert (set(values(iso["bands"]["dnt"])), set(values(iso["bands"]["r"]))) == ({42}, {40})
    assert (iso["dnt_w"], iso["r_w"], set(values(astm["bands"]["nr"]))) == (42, 40, {43})


@pytest.mark.parametrize(
    ("standard", "level", "background", "corrected", "at_limit"),
    [
        *(("iso", 44, 30, 44, False), ("iso", 41, 33, 40.25, False), ("iso", 38, 34, 36.7, True)),
        *(("iso", 40, 30, 40, False), ("iso", 40, 30.1, 39.53, False), ("iso", 40, 33.9, 38.78, False)),
        *(("iso", 40, 34, 38.7, True), ("iso", 40, 45, 38.7, True), ("iso", 40.04, 33.96, 38.7, True)),
        *(("astm", 40, 29.9, 40, False), ("astm", 40, 30.1, 39.53, False), ("astm", 40, 34, 38.74, False)),
        *(("astm", 40, 35, 38.35, False), ("astm", 40, 35.1, 38, True), ("astm", 40, 45, 38, True)),
    ],
)
def test_the_background_rules_at_their_edges(standard, level, background, corrected, at_limit):
    (test,) = evaluation_of(PAIRS[standard], levels(90, level, background)).field_tests
    assert test.measurement.overall.corrected[THIRDS_HZ.index(500)] == pytest.approx(corrected, abs=0.005)
    assert test.measurement.limited_hz == (BOTH_HZ if at_limit else ())


def small_room_test():
    """The corner readings are those of the phonometry project's guide."""
    test = levels(bands=THIRDS_HZ) | {"reverberation_63_s": 1}
    corners = [
        spectrum(row, 50) for row in ("52.1 55.4 49.8", "54.6 53 51.2", "51 56.9 50.4", "53.3 54.1 52.7")
    ]
    test["positions"][0]["receiving_db"][0] |= spectrum("49.5 51.2 48.6", 50)
    test["positions"][0]["receiving_corners_db"] = corners
    return test


def test_a_small_room_takes_its_corners_and_the_time_of_the_63_hz_octave():
    found = result(FLOOR | {"volumes_m3": [50, 24.4]}, small_room_test())
    assert values(found["levels"]["corrected_db"])[:4] == [51.9, 54, 50.4, 40]
    assert values(found["bands"]["dnt"])[:4] == [41.1, 39, 42.6, 50]
    assert "c_50_3150" in found["terms"]["dnt_w"]
    large = result(FLOOR | {"volumes_m3": [50, 24.5]}, small_room_test())
    assert values(large["levels"]["corrected_db"])[:3] == [49.5, 51.2, 48.6]


@pytest.mark.parametrize("volumes", [[50, 20], [20, 50]])
def test_without_corners_a_small_room_has_no_term_from_50_hz(volumes):
    found = result(FLOOR | {"volumes_m3": volumes}, levels(bands=THIRDS_HZ))
    assert list(found["terms"]["dnt_w"]) == ["c", "ctr", "c_100_5000", "ctr_100_5000"]
    assert any("No term from 50 Hz" in text for text in found["warnings"])


def proper_iso_test():
    (position,) = (test := levels())["positions"]
    return test | {"positions": [{key: spectra * 5 for key, spectra in position.items()}] * 2}


def steep():
    test = proper_iso_test()
    return test | {"positions": [test["positions"][0] | {"source_db": [flat(90) | {100: 81.9}] * 5}] * 2}


@pytest.mark.parametrize(
    ("pair", "test", "flag"),
    [
        (FLOOR, proper_iso_test(), None),
        (FLOOR, levels() | {"positions": levels()["positions"] * 2, "averaged": True}, None),
        (WALL, levels(), None),
        (FLOOR | {"volumes_m3": [251, 50]}, proper_iso_test(), "is for rooms of 10 to 250 m³"),
        (FLOOR | {"volumes_m3": [50, 9]}, proper_iso_test(), "receiving room has 9 m³"),
        (FLOOR, levels() | {"averaged": True}, "2 loudspeaker positions; this test has 1"),
        (FLOOR, levels() | {"positions": levels()["positions"] * 2}, "5 microphone positions"),
        (FLOOR, steep(), "over 8 dB from 100 to 125 Hz"),
        (FLOOR, IMPACT | {"positions": IMPACT["positions"][:3]}, "4 tapping machine positions"),
        (FLOOR | {"separating_area_m2": 9.9}, proper_iso_test(), "Under 10 m²"),
        (WALL | {"volumes_m3": [50, 24]}, levels(), "at least 25 m³ for NNIC and ASTC"),
        (WALL | {"volumes_m3": [10, 39]}, IMPACT, "at least 40 m³ for AIIC"),
        (WALL | {"depths_m": [4, 2.2]}, levels(), "a dimension of 2.2 m"),
        (WALL | {"volumes_m3": [50, 150]}, levels(), "limit on absorption"),
        (WALL, levels() | {"enclosed": False}, "not enclosed"),
        (WALL, levels() | {"background_db": None}, "no background level"),
        (WALL, levels() | {"background_db": flat(10) | {500: 41}}, "below the background at 500 Hz"),
        (
            WALL,
            levels() | {"reverberation_s": [flat(0.5), flat(0.5) | {250: 5}]},
            "factor of over 4 at 250 Hz",
        ),
    ],
)
def test_each_departure_is_flagged_and_still_calculated(pair, test, flag):
    warnings = result(pair, test)["warnings"]
    assert {flag in text for text in warnings} == ({True} if flag else set())


def swapped():
    return AIRBORNE | {"positions": [{"source_db": [RECEIVED], "receiving_db": [SOURCE]}]}


@pytest.mark.parametrize(
    ("pair", "test", "message"),
    [
        (WALL, swapped(), r"field_tests\[0\].positions\[0\].receiving_db\[0\]: .* The rooms look swapped"),
        (WALL, AIRBORNE | {"reverberation_s": TIMES | {250: 0}}, r"\[0\].reverberation_s.250: .* above zero"),
        (WALL, AIRBORNE | {"reverberation_s": [TIMES, flat(630)]}, r"reverberation_s\[1\].100: .* the unit"),
        (WALL, levels(bands=ISO_HZ), r"source_db\[0\].4000: There is no value at 4000 Hz"),
        (FLOOR, levels(bands=BOTH_HZ[1:]), r"background_db.100: There is no value at 100 Hz"),
        (FLOOR, levels(bands=THIRDS_HZ[1::3]), "octave bands. ISO 16283-1 needs one-third octaves"),
        (FLOOR, levels() | {"reverberation_s": None}, "reverberation_s: ISO 16283 needs"),
        (WALL, AIRBORNE | {"sound": "impact"}, "source_db: An impact test has no level in the source room"),
        (WALL, IMPACT | {"sound": "airborne"}, r"positions\[3\].source_db: Position 4 needs"),
        (WALL, {"sound": "airborne"}, "positions: Give the levels"),
        (WALL, finished("dnt", flat(50)), "quantity: By ASTM E336, it is one of “atl”"),
        (WALL, AIRBORNE | finished("atl", flat(50)), "positions: Give the readings or a finished spectrum"),
        (WALL, AIRBORNE | {"date": 20240404}, "date: Write the date like"),
        (WALL, AIRBORNE | {"positions": AIRBORNE["positions"] * 11}, "positions: Give at most 10"),
        (WALL, "airborne", r"field_tests\[0\]: Must be an object"),
    ],
)
def test_a_file_is_refused_at_the_key(pair, test, message):
    with pytest.raises(ProjectFileError, match=message):
        read_project(project_file(pair, test))


def judged(pair, test, requirement, **keys):
    verdict = result(pair, test, requirement=requirement, **keys)["verdict"]
    return verdict["outcome"], verdict["quantity"], verdict["value"], verdict["margin_db"]


def test_no_allowance_or_design_margin_applies_to_a_measurement():
    # A flat spectrum of 54 dB rates 54. DIN 4109 takes 2 dB from a prediction, and adds 3 dB to an impact level.
    assert judged(FLOOR, finished("r", flat(54)), "DIN-4109-1", design_margin_db=3) == ("pass", "R′w", 54, 0)
    assert judged(FLOOR, finished("r", flat(53)), "DIN-4109-1") == ("fail", "R′w", 53, -1)
    # A flat level L exceeds the contour at L + 6 by 0 + 3 + 6 + 9 + 12 dB.
    assert judged(FLOOR, finished("ln", flat(44)), "DIN-4109-1") == ("pass", "L′n,w", 50, 0)
    assert judged(FLOOR, finished("ln", flat(45)), "DIN-4109-1") == ("fail", "L′n,w", 51, -1)
    # Under 10 m² it is Dn,w = R′w + 10 lg(10/5).
    small = FLOOR | {"separating_area_m2": 5}
    assert judged(small, finished("r", flat(52)), "DIN-4109-1") == ("pass", "Dn,w", 55, 1)


def test_the_usa_judges_nnic_and_nisr_and_no_test_judges_a_laboratorys_limit():
    pair = WALL | AS_TESTED
    assert judged(pair, AIRBORNE, "IBC-2021-FIELD") == ("fail", "NNIC", 43, -2)
    assert judged(pair, IMPACT, "IBC-2021-FIELD") == ("pass", "NISR", 69, 24)
    assert judged(pair, AIRBORNE, "IBC-2021-LAB") == ("unknown", "STC", None, None)
    assert judged(pair, IMPACT, "NBC-2020-ASTC47") == ("unknown", "IIC", None, None)
    assert judged(pair, AIRBORNE, "ADE-NEW")[0] == judged(FLOOR, IMPACT, "FI-796-2017")[0] == "unknown"


def test_without_a_reverberation_time_astm_gives_only_nic():
    found = result(WALL, AIRBORNE | {"reverberation_s": None})
    assert [found[key] for key in ("nic", "nnic", "astc", "predicted")] == [40, None, None, {}]
    assert "needs the receiving room’s reverberation time" in found["verdict"]["caveats"][0]


@pytest.mark.parametrize(
    ("test", "outcome"),
    [
        (finished("atl", flat(47), limited_hz=BOTH_HZ), "pass"),
        (finished("atl", flat(46), limited_hz=BOTH_HZ), "unknown"),
        (finished("atl", flat(40), limited_hz=[4000]), "fail"),
        (levels(received=20, background=45), "unknown"),
    ],
)
def test_a_bound_can_show_a_pass_but_a_failure_only_if_the_other_bands_do(test, outcome):
    found = result(WALL, test)
    assert (found["verdict"]["outcome"], found["bound"]) == (outcome, True)


def test_the_direction_tested_sets_the_volume_of_both_the_test_and_the_prediction():
    pair = FLOOR | {"volumes_m3": [125, 62.5]}
    forward, reverse = (
        result(pair, finished("r", flat(60), direction=way)) for way in ("forward", "reverse")
    )
    # 10 lg(0.32 V/S) is 0 and 3.01 dB.
    assert [(each["dnt_w"], each["predicted"]["dnt_w"]) for each in (forward, reverse)] == [
        (60, 57),
        (63, 60),
    ]
    assert forward["better_than_predicted_db"]["r_w"] == reverse["better_than_predicted_db"]["dnt_w"] == 3


def test_only_the_detailed_method_is_compared_by_band():
    (simplified,) = evaluation_of(WALL, finished("atl", flat(50))).field_tests
    assert (simplified.predicted_spectrum, simplified.beside[0].better_by) == ({}, 4)
    evaluation = evaluation_of(FLOOR, finished("r", flat(60)))
    at_500_hz = evaluation.result.spectrum[THIRDS_HZ.index(500)]
    assert evaluation.field_tests[0].main_rating.quantity.key == "r"
    assert evaluation.field_tests[0].better_by_band[500] == pytest.approx(60 - at_500_hz)


def test_an_impact_level_below_its_prediction_is_better_than_predicted():
    # Annex G publishes L′n,w 41. A flat level of 32 dB rates 38.
    pair = FLOOR | {"impact": True}
    forward, reverse = (
        result(pair, finished("ln", flat(32), direction=way)) for way in ("forward", "reverse")
    )
    assert [forward[key]["ln_w"] for key in ("predicted", "better_than_predicted_db")] == [41, 3]
    assert reverse["predicted"] == result(FLOOR, finished("ln", flat(32)))["predicted"] == {}
    assert "Turn it on" in result(FLOOR, finished("ln", flat(32)))["prediction_note"]


def test_under_astm_a_class_above_its_prediction_is_better_than_predicted():
    # By the rule of 8 dB, a flat level L lies 8 dB over the contour at L + 10, so 30 dB is 110 − 40.
    data = result_data(
        evaluation_of(FLOOR | {"impact": True, "standard": "astm"}, finished("anispl", flat(30)))
    )
    (found,) = data["field_tests"]
    assert (found["aiic"], found["predicted"]["aiic"]) == (70, data["impact"]["aiic"])
    assert found["better_than_predicted_db"]["aiic"] == 70 - data["impact"]["aiic"] != 0


def test_a_finished_spectrum_may_be_in_octaves():
    # The contour at 51 dB lies 0 + 0 + 1 + 4 + 5 = 10 dB above a flat 50.
    test = finished("dnt", flat(50, THIRDS_HZ[4:17:3]), band_width="octave")
    assert result(FLOOR, test)["dnt_w"] == 51
    in_thirds, in_octaves = (evaluation_of(FLOOR | {"bands": bands}, test) for bands in ("third", "octave"))
    assert [len(each.field_tests[0].better_by_band) for each in (in_thirds, in_octaves)] == [0, 5]


def test_a_test_keeps_its_standard_when_its_pair_changes():
    (pair,) = project_spec(WALL | {"field_tests": [levels(bands=BOTH_HZ[1:])]}).room_pairs
    found = result(FLOOR, pair.field_tests[0].as_data())
    assert (found["standard"], found["nic"], found["predicted"]) == ("astm", 50, {})


def test_mean_and_spread_leave_out_what_is_only_a_bound():
    tests = [finished("atl", flat(rating)) for rating in (44, 47, 50)]
    evaluation = evaluation_of(WALL, *tests, finished("atl", flat(30), limited_hz=BOTH_HZ))
    astc = accuracy_by_quantity(evaluation.field_tests)[0]
    assert (astc.name, len(astc.points), astc.differences) == ("ASTC", 4, [-2, 1, 4])
    assert (astc.mean_db, astc.spread_db) == (1, 3)


def test_predictions_with_a_specified_part_have_a_mean_of_their_own():
    open_wall = WALL | {"junctions": [*WALL["junctions"][:3], {"type": "specified"}]}
    tests = [
        *evaluation_of(WALL, finished("atl", flat(50))).field_tests,
        *evaluation_of(open_wall, finished("atl", flat(60))).field_tests,
    ]
    known, specified = (each for each in accuracy_by_quantity(tests) if each.name == "ASTC")
    assert (known.differences, known.specified) == ([4], False)
    assert (len(specified.points), specified.specified) == (1, True)


def test_changes_to_tests_in_words():
    old, new = (
        project_spec(WALL | {"field_tests": tests}).room_pairs[0].field_tests
        for tests in ([levels(), AIRBORNE, IMPACT], [AIRBORNE, IMPACT | {"reference": "T7"}, levels(80)])
    )
    assert field_test_edits(old, new) == [
        "Field test 1 (airborne) is removed.",
        "Field test 2 (impact, T7) is changed in “Reference”.",
        "Field test 3 (airborne) is added.",
    ]
