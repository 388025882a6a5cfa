"""Export then import changes nothing."""

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from acoustics.engine.spectra.bands import OCTAVES_HZ, THIRDS_HZ
from catalog.exchange.exporting import export_records
from catalog.exchange.importing import Upload, apply_import, plan_import
from catalog.exchange.layout import JUNCTIONS, LAYOUTS, LININGS
from catalog.records import Measurement
from catalog.records.wording import EDGES, MATERIALS, POSITIONS, STRUCTURES

every_layout = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=lambda layout: layout.sheet)
PIECES = [*"=+-@'\",;\n\t é≥1", "1,5", "007", "3-May", "Note:", "125", "code", "TRUE", "_x000D_", "#N/A"]
words = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)
names = words.filter(str.strip)


def numbers(low, high):
    return st.one_of(st.floats(low, high), st.floats(low, high).map(lambda number: round(number, 3)))


@st.composite
def records(draw, layout):
    width = draw(st.sampled_from(["third", "octave"]))
    bands = st.sampled_from(OCTAVES_HZ if width == "octave" else THIRDS_HZ)
    marked = st.lists(bands, unique=True, max_size=3).map(sorted)

    def spectrum(low, high):
        return st.dictionaries(bands, numbers(low, high), min_size=1)

    needed = {"code": names, "source": names, "band_width": st.just(width)}
    optional = {"description": words, "test_reference": words, "warning": words}
    optional[draw(st.sampled_from(["estimated", "listed"]))] = st.booleans()
    if layout is JUNCTIONS:
        path = st.fixed_dictionaries(
            {"stc": numbers(0, 120)},
            optional={"c": numbers(-9, 0), "spectrum_db": spectrum(0, 99), "lower_bound": st.booleans()},
        )
        paths = draw(st.sampled_from([("Ff", "Fd", "Df"), ("combined",)]))
        needed |= {
            "kind": st.sampled_from(list(EDGES)),
            "paths": st.fixed_dictionaries(dict.fromkeys(paths, path)),
        }
        needed |= {"lab_area_m2": numbers(1, 50), "lab_length_m": numbers(1, 9)}
        needed |= {"lab_floor_area_m2": numbers(1, 50)}
        optional |= {"ln_f_db": spectrum(0, 99), "ln_f_w": numbers(0, 99)}
    elif layout is LININGS:
        optional |= {"position": st.sampled_from(list(POSITIONS)), "delta_stc": numbers(-9, 9)}
        optional |= {"delta_tl_db": spectrum(-20, 40), "lower_bound_hz": marked, "base_assembly": words}
        optional |= {
            "delta_l_db": spectrum(-9, 60),
            "delta_lw": numbers(0, 40),
            "soft_covering": st.booleans(),
        }
    else:
        needed |= {"structure": st.sampled_from(list(STRUCTURES))}
        optional |= {
            "tl_db": spectrum(-20, 150),
            "ts_s": spectrum(0.01, 9),
            "resonant_tl_db": spectrum(0, 99),
        }
        optional |= {"surface": st.sampled_from(list(MATERIALS)), "mass_kg_m2": numbers(1, 5000)}
        optional |= {"stc": numbers(0, 120), "interpolated_hz": marked, "lower_bound_hz": marked}
        optional |= {"ln_db": spectrum(0, 99), **dict.fromkeys(("iic", "ln_w", "ln_eq_w"), numbers(0, 99))}
    return layout.model.record_class.model_validate(draw(st.fixed_dictionaries(needed, optional=optional)))


def flat(data, place=()):
    if not isinstance(data, dict):
        return {place: str(data) if isinstance(data, list) else data}
    return {key: value for name in data for key, value in flat(data[name], (*place, name)).items()}


def contents(layout):
    rows = layout.model.objects.all()
    return flat({row.code: row.to_record().as_data() | {"status": row.status} for row in rows})


def check_round_trip(layout, extension):
    upload = Upload(export_records(layout, layout.model.objects.all(), extension), f"export.{extension}")
    plan, before = plan_import(layout, upload), contents(layout)
    assert (plan.errors, plan.to_save, len(plan.unchanged)) == ([], [], layout.model.objects.count())

    layout.model.objects.all().delete()
    plan = plan_import(layout, upload)
    assert plan.errors == []
    apply_import(layout, upload, plan.fingerprint, None)
    if extension == "xlsx":  # A workbook keeps fifteen digits.
        before |= {
            key: pytest.approx(value, rel=1e-14) for key, value in before.items() if type(value) is float
        }
    assert contents(layout) == before


@every_layout
@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.any_database
def test_the_shipped_catalog(catalog, layout, extension):
    check_round_trip(layout, extension)


@every_layout
@pytest.mark.django_db
@settings(
    derandomize=True, deadline=None, max_examples=25, database=None, suppress_health_check=list(HealthCheck)
)
@given(data=st.data())
def test_any_records(layout, data):
    with transaction.atomic():
        for record in data.draw(
            st.lists(records(layout), min_size=1, max_size=3, unique_by=lambda r: r.code.casefold())
        ):
            row = layout.model.from_record(
                record, data.draw(st.sampled_from(["draft", "published", "retired"]))
            )
            row.disagreement_reason = "As printed"
            row.save()
        check_round_trip(layout, data.draw(st.sampled_from(["csv", "xlsx"])))
        transaction.set_rollback(True)


@every_layout
def test_every_value_of_a_record_has_a_column(layout):
    assert {place[0] for place in layout.places.values()} >= set(layout.model.record_class.model_fields)


def test_every_value_of_a_path_has_a_column():
    with_columns = {place[2] for place in JUNCTIONS.places.values() if place[0] == "paths"}
    assert with_columns | {"lower_bound"} == set(Measurement.model_fields)
