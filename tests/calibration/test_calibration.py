import tomllib
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from acoustics.engine.build_ups.physics.constants import FITTED_FILE
from calibration import least_squares, trials
from calibration.__main__ import main
from calibration.known import read_known
from calibration.models import MODELS, Footsteps, LinedBlock, Walls
from calibration.starts import HELD, STARTS
from tests.known_build_ups import FLOORS, LINED_BLOCK, SLABS, WALLS

SHIPPED = tomllib.loads(FITTED_FILE.read_text(encoding="utf-8"))


@pytest.fixture
def data(tmp_path):
    groups = {"wall": WALLS + LINED_BLOCK, "floor": FLOORS + SLABS}
    lines = [
        f"{kind},one,{code},{steel or ''},{stc},{iic or ''}"
        for kind, rows in groups.items()
        for code, steel, stc, iic in rows
    ]
    path = tmp_path / "known.csv"
    path.write_text("\n".join(["kind,family,short_code,steel_mm,stc,iic", *lines]))
    return path


def test_least_squares_finds_a_known_law():
    x = np.linspace(1, 20, 400)
    found = least_squares.fit(
        {"power": 1, "offset_db": 0}, lambda k: 10 * (x ** k["power"] + k["offset_db"] - (x**1.5 - 3))
    )
    assert found == approx({"power": 1.5, "offset_db": -3}, rel=0.005)


def test_the_shipped_constants_are_those_that_the_program_fits_or_holds():
    for table, values in SHIPPED.items():
        assert values.keys() == STARTS[table].keys() | HELD[table].keys()
        assert HELD[table].items() <= values.items()


@pytest.mark.parametrize("model", MODELS)
def test_what_is_fitted_is_what_the_engine_calculates(model, data):
    rows = [row for row in read_known(data) if model.takes(row)]
    trial = trials.with_constants(model, rows, SHIPPED)
    if model is Footsteps:
        assert list(trial.estimated) == [row.estimate.iic for row in rows]
    else:
        assert trial.spectra == approx(np.array([row.estimate.tl_db.values for row in rows]), abs=0.16)


def test_a_row_that_is_held_out_has_no_say_in_its_own_estimate(data):
    rows = [row for row in read_known(data) if LinedBlock.takes(row)]
    spoilt = [replace(rows[0], rating=20), *rows[1:]]
    before, after = (trials.held_out(LinedBlock, each, SHIPPED).spectra for each in (rows, spoilt))
    assert list(before[0]) == list(after[0])
    assert list(before[1]) != list(after[1])


def test_the_program_fits_repeatably_and_not_to_the_other_sources(data, tmp_path, capsys):
    other, constants, plot = tmp_path / "other.csv", tmp_path / "fitted.toml", tmp_path / "plot.svg"
    other.write_text("kind,short_code,stc\nwall,G16_WS89_G16,70")
    main([str(data), "--other", str(other), "--constants", str(constants), "--plot", str(plot)])
    written = tomllib.loads(constants.read_text())
    assert written.keys() == SHIPPED.keys()
    assert written["walls"] == Walls([row for row in read_known(data) if Walls.takes(row)], {}).fit()["walls"]
    assert f"| Framed walls, STC | {len(WALLS)} |" in capsys.readouterr().out
    assert "Lined block, STC" in "".join(ElementTree.parse(plot).getroot().itertext())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("kind,short_code,stc\nwall,G16_XX9_G16,40", "“XX” is not a known material"),
        ("kind,short_code,stc\nwall,G16_WS89_G16,forty", "forty"),
        ("kind,short_code,stc\nwall,G16_WS89_G16,32", "at least 3 are needed"),
        ("kind,short_code,stc\nwall,G16_SS92_G16,38", "Give steel_mm"),
        ("kind,source,stc\nwall,Harris 1995 Table 31.5,50", "readings.toml describes 21"),
    ],
)
def test_bad_data_stops_it_with_the_cause(tmp_path, text, words):
    (tmp_path / "bad.csv").write_text(text)
    with pytest.raises(SystemExit, match=words):
        main([str(tmp_path / "bad.csv")])
