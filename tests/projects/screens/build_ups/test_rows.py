import pytest

from acoustics.engine.build_ups.layers import MATERIALS
from acoustics.projects.schema.units import SizeError
from acoustics.projects.screens.build_ups.rows import Row, offered_materials, rows_of
from acoustics.projects.screens.build_ups.sizes import read_size, read_steel, size_text, steel_text


@pytest.mark.parametrize(
    ("text", "units", "size_mm"),
    [
        *(("5/8", units, 16) for units in ("metric", "imperial")),
        *(
            (text, "imperial", 92)
            for text in ("3 5/8", "3-5/8", '3 5/8"', "3⅝", "3.625", "92 mm", " 3 5/8 IN ")
        ),
        *((text, "imperial", 406) for text in ("16", '16" o.c.', "16 OC", "1'-4\"")),
        *((text, "metric", 12.5) for text in ("12.5", "12,5", "12.5mm", "1.25 cm")),
        ("1/2", "imperial", 13),
        ("1/8", "imperial", 3.2),
        ("24 in", "metric", 610),
    ],
)
def test_sizes_as_people_type_them(text, units, size_mm):
    assert read_size(text, units) == size_mm


@pytest.mark.parametrize("text", ["", "2x4", "38 × 89", "thick", "5/0", "1,250", "nan", "1e9", "9" * 400])
def test_what_is_not_one_size_is_refused(text):
    with pytest.raises(SizeError):
        read_size(text, "metric")


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_lumber_is_read_by_its_trade_size(units):
    assert [Row("WJ", thickness=text).read(units) for text in ("2x10", "2 X 10", "38 × 235")] == ["WJ235"] * 3
    assert Row("WS", thickness="2×4").read(units) == "WS89"
    for material, text in (("WJ", "2x9"), ("WJ", "4x10"), ("SS", "2x4")):
        assert Row(material, thickness=text).read(units).cell == "thickness"


def test_changing_the_units_never_changes_a_size():
    for size_mm in (*(tenths / 10 for tenths in range(10, 300)), *range(30, 1251)):
        assert read_size(size_text(size_mm, "imperial"), "imperial") == size_mm
    for steel_mm in (hundredths / 100 for hundredths in range(30, 301)):
        assert read_steel(steel_text(steel_mm, "imperial"), "imperial") == steel_mm
    assert [size_text(mm, "imperial") for mm in (16, 92, 406, 12.5)] == ["5/8", "3 5/8", "16", "12.5 mm"]


def test_steel_is_a_thickness_and_not_a_gauge():
    assert [read_steel(text, "metric") for text in ("0,46", "18 mil", "0.018 in")] == [0.46] * 3
    with pytest.raises(SizeError, match="gauge differs"):
        read_steel("25 ga", "metric")


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_every_material_is_offered_with_values_that_can_be_used(units):
    offers = [offer for group in offered_materials(units).values() for offer in group]
    assert sorted(offer["code"] for offer in offers) == sorted(MATERIALS)
    for offer in offers:
        part = Row(offer["code"], "", offer["thickness"], offer["spacing"], offer["quality"]).read(units)
        assert rows_of(part, units)[0].read(units) == part


def test_a_pasted_part_loses_nothing_that_its_row_has_no_cell_for():
    faults = [row.read("metric") for row in rows_of("2CON200_G16(406)_XYZ12_G160_g_CON200[0]", "metric")]
    assert [fault.cell for fault in faults] == ["material"] * 3 + ["thickness"] * 2 + ["quality"]
    assert "“XYZ” is not a known material" in faults[2].message
