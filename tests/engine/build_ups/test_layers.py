import pytest

from acoustics.engine.build_ups.layers import MATERIALS, Layer, layers_of, parse, parts_of, short_code_of
from acoustics.engine.errors import InputError


def test_every_part_of_the_notation_is_read_and_written_back():
    code = "2G12.7_WS89(406)_CS240[2000]_RES30[7.5]"
    assert parse(code) == (
        Layer("G", 12.7, count=2),
        Layer("WS", 89, spacing_mm=406),
        Layer("CS", 240, density_kg_m3=2000),
        Layer("RES", 30, stiffness_mn_m3=7.5),
    )
    assert short_code_of(parse(code)) == code
    assert layers_of(code) == list(parse(code))


def test_a_code_as_people_paste_it():
    assert parse(" 2 g 12,7 _ ws89 (406.4)_1G16\n") == parse("2G12.7_WS89(406)_G16")


def test_sizes_from_inches_are_written_to_a_tenth():
    assert short_code_of([Layer("G", 25.4 * 5 / 8), Layer("WS", 25.4 * 3.5)]) == "G15.9_WS88.9"


@pytest.mark.parametrize("code", MATERIALS)
def test_the_usual_layer_of_every_material_is_accepted(code):
    material = MATERIALS[code]
    usual = (
        each and each.usual
        for each in (material.spacing_mm, material.density_kg_m3, material.stiffness_mn_m3)
    )
    layer = Layer(code, material.thickness_mm.usual, material.most_count, *usual)
    assert parse(layer.code) == (layer,)


@pytest.mark.parametrize(
    ("code", "index", "words"),
    [
        ("G16_WSS89_G16", 1, "Did you mean WS (wood studs)"),
        ("G16_XQ9", 1, "Use one of AAC, AIR"),
        ("G16__G16", 1, "is empty"),
        ("G16_WS_G16", 1, "as in WS89"),
        ("G16 WS89 G16", 0, "with _ between layers"),
        ("G1 6", 0, "is not a layer"),
        ("CS240[2,000]", 0, "is not a layer"),
        ("CON-200", 0, "is not a layer"),
        ("G16_WS89(16)_G16", 1, "is 16 mm. Give 200 to 1250 mm"),
        ("G160", 0, "Give 6 to 30 mm"),
        ("CON0", 0, "Give 20 to 600 mm"),
        ("CON200[2.3]", 0, "Give 1600 to 2800 kg/m³"),
        ("RES30[0]_SCR50", 0, "Give 1 to 2000 MN/m³"),
        ("G16(406)", 0, "No spacing is taken"),
        ("G16_AIR25[3]", 1, "No density is taken"),
        ("0G16", 0, "1 to 4 sheets"),
        ("G16_2WS89_G16", 1, "Only boards and panels take a count"),
        ("_".join(["G16"] * 100_000), 20, "at most 20 layers"),
        ("G" + "1" * 100_000, 0, "is not a layer"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_layer_is_refused_at_its_index(code, index, words):
    with pytest.raises(InputError) as refusal:
        parse(code)
    assert refusal.value.place == (index,)
    assert words in refusal.value.message
    assert len(refusal.value.message) < 300
    assert index < len(parts_of(code))


def test_no_layers_is_a_fault_of_the_whole():
    with pytest.raises(InputError, match="at least one layer") as refusal:
        parse("  ")
    assert refusal.value.place == ()
