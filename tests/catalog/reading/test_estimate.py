"""`flankwise estimate`. No test here may touch the database, so the command is shown to need none."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from acoustics.engine.build_ups.estimate import estimate_assembly
from catalog.reading.build_ups import MAX_TYPES
from tests.catalog.reading.samples import text_of, workbook
from tests.known_build_ups import SLABS

HEADINGS = ["code", "kind", "short_code", "steel_mm"]
TYPES = [
    ["W1", "wall", "G16_SS92(406)_GFB89_2G16", 0.46],
    ["W2", "wall", "G13_BLK190_WFUR38(406)_GFB38_G13", ""],
    ["F1", "floor", "OSB18_WJ235(406)_GFB150_RC13(406)_2G16", ""],
]
ESTIMATES = [estimate_assembly(short_code, kind, steel or None) for _, kind, short_code, steel in TYPES]


@pytest.fixture
def estimate(tmp_path):
    """Standard output, and the refusal if there was one."""

    def run(data, *options):
        (tmp_path / "types").write_bytes(data if isinstance(data, bytes) else text_of(data).encode())
        out, refusal = io.StringIO(), ""
        try:
            call_command("estimate", str(tmp_path / "types"), *options, stdout=out, stderr=io.StringIO())
        except CommandError as error:
            refusal = str(error)
        return json.loads(out.getvalue()) if "--json" in options else out.getvalue(), refusal

    return run


def test_json_gives_each_row_its_estimate(estimate):
    results, refusal = estimate([HEADINGS, *TYPES], "--json")
    assert ([result["code"] for result in results], refusal) == (["W1", "W2", "F1"], "")
    for result, expected in zip(results, ESTIMATES, strict=True):
        for key in ("stc", "rw", "c", "ctr"):
            assert result[key] == getattr(expected.ratings, key)
        assert list(result["tl_db"].values()) == pytest.approx(expected.tl_db.values, abs=0.051)
        assert (result["uncertainty_db"], result["warnings"]) == (
            expected.uncertainty_db,
            [*expected.warnings],
        )
    assert [result["iic"] is None for result in results] == [True, True, False]


@pytest.mark.parametrize(
    "data",
    [
        workbook(Types=[["Our types"], [], HEADINGS, *TYPES]),
        text_of([HEADINGS, *TYPES], ";").replace("0.46", "0,46").encode("utf-16"),
        [["Short code", "Steel (mm)", "CODE", "Kind", "R'w", "ASTC", 125]]
        + [[layers.lower(), steel, code, kind.title(), 1, 1, 1] for code, kind, layers, steel in TYPES],
    ],
    ids=["xlsx", "semicolons", "other columns"],
)
def test_a_file_as_people_save_it_gives_the_same_table(estimate, data):
    assert estimate(data) == estimate([HEADINGS, *TYPES])


def test_bad_rows_are_named_and_hide_no_good_one(estimate):
    bad = [["A", "wall", "G16_XX89_G16", ""], ["B", "roof", "CON200", ""], ["C", "wall", "", ""]]
    results, refusal = estimate([HEADINGS, TYPES[0], *bad, TYPES[2]], "--json")
    assert [result["code"] for result in results] == ["W1", "F1"]
    assert "3 rows were left out" in refusal
    assert "Row 3, column C: “A” is not estimated. Layer 2 (XX89): “XX” is not a known material" in refusal
    assert "Row 4, column B: The kind “roof”" in refusal
    assert "Row 5, column C: A short code is needed" in refusal


def test_the_table_ends_with_bias_and_rms_by_family(estimate):
    """Errors of +1 and −7 have a mean of −3 and an rms of 5; with +3 as well, −1 and √(59/3)."""
    stc = [each.ratings.stc for each in ESTIMATES]
    known = [["Walls", stc[0] - 1, ""], ["walls", stc[1] + 7, "?"], ["Floors", stc[2] - 3, ESTIMATES[2].iic]]
    rows = [[*HEADINGS, "family", "stc", "iic"], *(a + b for a, b in zip(TYPES, known, strict=True))]
    printed, refusal = estimate(rows)
    assert [" ".join(line.split()) for line in printed.splitlines()[-6:]] == [
        "Family Rating Rows Bias rms",
        "Walls STC 2 -3.0 5.0",
        "Floors STC 1 +3.0 3.0",
        "Floors IIC 1 +0.0 0.0",
        "All STC 3 -1.0 4.4",
        "All IIC 1 +0.0 0.0",
    ]
    assert not refusal


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["code", "kind"], ["W1", "wall"]], "missing: “short_code”"),
        ([HEADINGS], "no types under them"),
        ([[*HEADINGS[:3], "steel (in)"], TYPES[0]], "Give this in mm"),
        ([[*HEADINGS[:3], "stel_mm"], TYPES[0]], "Did you mean “steel_mm”?"),
        ([HEADINGS, *[TYPES[0]] * (MAX_TYPES + 1)], "at most 5,000 types"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_is_refused_whole(estimate, rows, cause):
    printed, refusal = estimate(rows)
    assert cause in refusal
    assert not printed


def test_a_concrete_floor_gets_an_iic_near_the_codes(estimate):
    results, _ = estimate([HEADINGS, *([code, "floor", code, ""] for code, *_ in SLABS)], "--json")
    assert [result["iic"] for result in results] == pytest.approx([iic for *_, iic in SLABS], abs=2.5)


def test_a_rating_far_above_its_single_numbers_is_flagged(estimate):
    rows = [["A", "floor", "SCR55_RES30[10]_CON200_AIR200_GFB100_2G13", ""], TYPES[1]]
    results, _ = estimate([HEADINGS, *rows], "--json")
    assert ["quote the lower" in " ".join(result["warnings"]) for result in results] == [True, False]
