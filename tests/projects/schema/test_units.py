import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acoustics.projects.calculation.descriptions import description_in
from acoustics.projects.schema.units import SizeError, parse_size, size_text, size_with_unit, worded_in
from catalog.shipped import shipped_library


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        *(
            (text, 3.81)
            for text in ("12'-6\"", "12 ft 6 in", "12′ 6″", "12’-6”", "12ft6in", "12' 6", '150"', "12.5 feet")
        ),
        *((text, 3.8) for text in ("3,8", " 3.8 ", "3800 mm", "380cm", "3,8 M", "3.8 metres")),
        ("8'-0 1/2\"", 2.4511),
        ("8' 6½\"", 2.6035),
        ("8'", 2.4384),
    ],
)
def test_lengths(text, metres):
    assert parse_size(text, "metric") == pytest.approx(metres, abs=1e-9)


def test_a_bare_number_is_in_the_projects_units():
    assert [parse_size("10", "imperial", dimension) for dimension in ("length", "area", "volume")] == [
        3.048,
        0.9290304,
        0.283168466,
    ]
    assert parse_size("10 m²", "imperial", "area") == parse_size("10 m2", "metric", "area") == 10
    assert parse_size("100 sq ft", "metric", "area") == 9.290304


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "nan",
        "inf",
        "1e3",
        "3 8",
        "3 2",
        "12'-14\"",
        "3,800",
        "5 m²",
        '1/0"',
        "4 m 5",
        "9" * 50,
        '"',
    ],
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises(SizeError):
        parse_size(text, "metric")


def test_how_sizes_are_shown():
    assert [size_text(metres, "imperial") for metres in (3.81, 2.5, 3.6575)] == [
        "12'-6\"",
        "8'-2 3/8\"",
        "12'-0\"",
    ]
    assert size_with_unit(12.5, "imperial", "area") == "135 ft²"


@settings(derandomize=True, database=None)
@given(
    st.floats(0.1, 100),
    st.sampled_from(["metric", "imperial"]),
    st.sampled_from(["length", "area", "volume"]),
)
def test_what_is_shown_reads_back_closely(value, units, dimension):
    shown = size_text(value, units, dimension)
    assert parse_size(shown, units, dimension) == pytest.approx(value, abs=0.0016)


@pytest.mark.parametrize(
    ("metric", "imperial"),
    [
        ("2 × 16 mm board; 92 mm studs at 610 mm", "2 × 5/8 in board; 3 5/8 in studs at 24 in"),
        ("38 × 89 mm (2 × 4) studs", "1 1/2 × 3 1/2 in (2 × 4) studs"),
        ("Deepen them from 92 to 152 mm", "Deepen them from 3 5/8 to 6 in"),
        ("+11 kg/m², +12.5 mm, 0.46 mm steel", "+11 kg/m², +0.49 in, 0.018 in steel"),
    ],
)
def test_sizes_in_flankwises_words_follow_the_units(metric, imperial):
    assert (worded_in(metric, "metric"), worded_in(metric, "imperial")) == (metric, imperial)


def test_only_flankwises_own_descriptions_are_put_in_inches():
    assemblies = shipped_library().assemblies
    built, tested = assemblies["W-SS92-1+1"], assemblies["CON200"]
    assert "3 5/8 in steel studs at 24 in" in description_in(built, "imperial")
    for record in (tested, built.model_copy(update={"description": "Our 92 mm wall"})):
        assert " mm" in record.description and description_in(record, "imperial") == record.description
