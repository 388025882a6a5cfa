"""Impact sound in an import."""

import pytest

from catalog.exchange.layout import JUNCTIONS, LININGS
from catalog.models import Assembly
from tests.catalog.exchange.test_laboratory_tables import only_record, planned
from tests.catalog.impact_examples import BARE, COVERING
from tests.catalog.reading.samples import STUDS, down

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]
LEVELS = [BARE.get(band, "-") for band in STUDS]


def beside(*headings):
    columns = [LEVELS if "Ln" in heading else STUDS.values() for heading in headings]
    return [["Hz", *headings], *zip(STUDS, *columns, strict=True)]


@pytest.mark.parametrize(
    "rows",
    [
        beside("R (dB)", "Ln (dB)"),
        beside("Ln", "F1"),
        beside("F1 R", "F1, Ln (dB)"),
        [["code", "quantity", *STUDS], ["F1", "R", *STUDS.values()], ["F1", "Ln", *LEVELS]],
        [["code", *STUDS, *(f"Ln {band} Hz" for band in BARE)], ["F1", *STUDS.values(), *BARE.values()]],
    ],
)
def test_r_beside_ln_makes_one_record_with_both(rows):
    record = only_record(planned(rows))
    assert (record.tl_db, record.ln_db) == (STUDS, BARE)


def test_ln_beside_several_specimens_must_say_whose_it_is():
    assert "Whose Ln is this?" in planned(beside("F1", "F2", "Ln")).errors[0].cause
    plan = planned(beside("F1", "F2", "F2 Ln"))
    assert {entry.row.code: bool(entry.row.ln_db) for entry in plan.new} == {"F1": False, "F2": True}


def test_a_report_of_impact_sound_leaves_a_record_its_transmission_loss(catalog):
    [entry] = planned([["Normalized impact sound pressure level"], *down(BARE, ("Hz", "CON200"))]).changed
    record = entry.row.to_record()
    assert (record.ln_db, record.tl_db) == (BARE, Assembly.objects.by_code("CON200").to_record().tl_db)


def test_a_stated_rating_must_be_that_of_its_spectrum():
    headings = ["code", "Ln,w (CI)", "IIC", *(f"ln_{band}" for band in BARE)]
    assert only_record(planned([headings, ["F1", "79 (-11)", 29, *BARE.values()]])).ln_w == 79
    [error] = planned([headings, ["F1", 79, 31, *BARE.values()]]).errors
    assert "Row 2, column C: iic: IIC is stated as 31, but the spectrum gives 29." in str(error)


def test_a_covering():
    headings = ["code", "ΔLw", "soft covering", *(f"ΔL {band}" for band in COVERING)]
    record = only_record(planned([headings, ["C1", 15, "yes", *COVERING.values()]], LININGS))
    assert (record.delta_l_db, record.delta_lw, record.soft_covering) == (COVERING, 15, True)
    assert record.delta_tl_db is None
    [error] = planned([headings, ["C1", 19, "", *COVERING.values()]], LININGS).errors
    assert "ΔLw is stated as 19, but the spectrum gives 15" in error.cause


def test_ln_f_needs_the_floor_of_its_test():
    rows = [
        ["code", "kind", "combined", "lab_area_m2", "lab_length_m", "Ln,f,w"],
        ["J", "wall-floor", 50, 12, 5, 45],
    ]
    assert "lab_floor_area_m2: Ln,f needs the floor area" in planned(rows, JUNCTIONS).errors[0].cause
