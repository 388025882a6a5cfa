import pytest

from acoustics.projects.calculation import Context
from acoustics.projects.calculation.comparison import compare, comparisons_for_report
from acoustics.projects.calculation.differences import changes_in_words
from acoustics.projects.schema import CONSTRUCTION_KEYS, AlternativeSpec, PairSpec, validated
from acoustics.projects.screens.compare.charts import paths_figure, spectra_figure
from catalog.shipped import shipped_library
from tests.building_blocks import example

CONTEXT = Context(shipped_library())
H1, H2, H5 = (example(f"RR-337 4.2-{name}") for name in ("H1", "H2", "H5"))


def alternative(pair, name, **keys):
    return {key: pair[key] for key in CONSTRUCTION_KEYS if key in pair} | {"name": name, **keys}


def compared(pair, *others, units="metric"):
    kept = [validated(AlternativeSpec, alternative(other, f"Other {n}")) for n, other in enumerate(others, 1)]
    return compare(validated(PairSpec, pair), kept, CONTEXT, units)


def test_ratings_verdicts_and_paths_are_the_published_ones():
    comparison = compared(H1, H5, H2)
    assert [column.evaluation.verdict.outcome for column in comparison.columns] == ["fail", "pass", "pass"]
    astc = comparison.ratings[0]
    assert (astc.label, [(figure.text, figure.step) for figure in astc.figures]) == (
        "ASTC",
        [("46", ""), ("48", "+2"), ("55", "+9")],
    )
    floor = next(row for row in comparison.paths if row.label == "Ff1")
    assert [(figure.value, figure.weakest) for figure in floor.figures] == [
        (50, True),
        (53, True),
        (65, False),
    ]
    assert (comparison.spectra, comparison.notes, spectra_figure(comparison)) == ([], (), None)


def test_only_what_differs_is_listed():
    comparison = compared(H1, H5, H1)
    assert [column.changes for column in comparison.columns] == [
        (),
        (
            "J1 floor, lining in the source room: CFS-F02 (was none).",
            "J1 floor, lining in the receiving room: CFS-F02 (was none).",
        ),
        (),
    ]
    assert [cell.changed for cell in comparison.differences[0].cells] == [False, True, False]
    assert comparison.differences[0].cells[1].detail.startswith("Laminate")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"length_m": 3.048}, "junction length: 10'-0\" (was none)"),
        ({"losses": {"ts_s": {"125": 0.31}}}, "125 Hz 0.31"),
        ({"simulation": True}, "E.4: Yes"),
        ({"type": "given-kij", "kij_db": {"Ff": 12, "Fd": 9, "Df": 9.5}}, "Ff: 12 dB; Fd: 9 dB; Df: 9.5 dB"),
        ({"type": "given-dnf", "dnf": {"Ff": {"stc": 61}}, "lab_length_m": 4}, "Ff (By ASTM E413: 61)"),
    ],
)
def test_rare_inputs_are_told_too(keys, words):
    pair = example("RR-333 4.1-H1")
    other = pair | {"junctions": [pair["junctions"][0] | keys, *pair["junctions"][1:]]}
    assert words in " ".join(compared(pair, other, units="imperial").columns[1].changes)


def test_a_door_and_a_code_in_other_letters():
    door = {"type": "opening", "name": "Hatch", "area_m2": 2, "data": {"stc": 30}}
    other = validated(PairSpec, H1 | {"airborne": [door], "separating": {"assembly": "cfs-s152-w32"}})
    changes = changes_in_words(validated(PairSpec, H1), other, CONTEXT.library)
    assert all(change.startswith("Airborne path A1") for change in changes)
    assert "Airborne path A1, area: 2 m² (was none)." in changes


def test_an_alternative_that_cannot_be_calculated_says_why():
    comparison = compared(H1, H1 | {"method": "detailed", "separating": {"assembly": "GONE"}})
    assert comparison.columns[1].evaluation is None
    assert "There is no assembly “GONE”" in comparison.columns[1].problem
    assert {row.figures[1] for row in comparison.paths} == {None}
    assert len(paths_figure(comparison)["data"]) == 1
    assert "different methods" in comparison.notes[0]


def test_spectra_and_another_standard():
    pair = example("RR-333 4.2-V1")
    comparison = compared(pair, example("RR-333 4.2-V2"), pair | {"method": "simplified"})
    assert [(name, line.name) for name, line in comparison.spectra] == [
        ("Current design", "ATL"),
        ("Other 1", "ATL"),
    ]
    assert spectra_figure(comparison)["data"][1]["x"][0] == "125"
    hollowcore = {
        "separating": {"assembly": "HCON305"},
        "junctions": [{"type": "none"}] * 4,
        "method": "simplified",
    }
    mixed = compared(pair | hollowcore, pair | hollowcore | {"standard": "iso"})
    assert [figure.step for figure in mixed.paths[0].figures] == ["", ""]
    assert "different standards" in mixed.notes[0]


def test_the_report_takes_the_marked_ones_three_at_a_time():
    kept = [alternative(H5, f"A{n}", in_report=n != 1) for n in range(5)]
    found = comparisons_for_report(validated(PairSpec, H1 | {"alternatives": kept}), CONTEXT)
    assert [[column.name for column in each.columns[1:]] for each in found] == [["A0", "A2", "A3"], ["A4"]]
    assert comparisons_for_report(validated(PairSpec, H1), CONTEXT) == []
