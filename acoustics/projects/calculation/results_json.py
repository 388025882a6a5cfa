"""A result as the JSON object of `flankwise calculate --json`."""

import math
from dataclasses import asdict
from typing import Any

from acoustics.engine.sheet import Sheet
from acoustics.engine.spectra.bands import by_band
from acoustics.engine.spectra.decibels import round_half_up

from .evaluation import Evaluation
from .field_tests import field_test_data
from .impact import impact_data


def _rounded(value: float, decimals: int) -> float | None:
    if not math.isfinite(value):
        return None
    return float(round_half_up(value, decimals)) if decimals else int(round_half_up(value))


def result_data(evaluation: Evaluation) -> dict[str, Any]:
    result, verdict, spec = evaluation.result, evaluation.verdict, evaluation.spec
    method = result.method
    tenths = not (method.nrc or method.detailed)
    data: dict[str, Any] = {
        "name": spec.name,
        "standard": spec.standard,
        "method": spec.method,
        "rating": result.rating,
        "total_flanking": result.total_flanking,
        "paths": {key: _rounded(value, 1 if tenths else 0) for key, value in result.path_ratings.items()},
        "shares": {key: _rounded(value, 4) for key, value in result.shares.items()},
    }
    if method.detailed:
        decimals = method.path_decimals

        def bands(values: Any) -> dict[str, float | None]:
            return {
                str(band): _rounded(value, decimals)
                for band, value in by_band(values, method.bands_hz).items()
            }

        data["bands"] = bands(result.spectrum)
        data["path_bands"] = {path.key: bands(path.values) for path in result.paths}
    else:
        data["unrounded"] = _rounded(float(result.exact()), 2)
    if method.nrc:
        data["nnic"] = _rounded(float(result.exact("nnic")), 0)
    else:
        data |= _iso_quantities(evaluation)
    data["verdict"] = {
        "outcome": verdict.outcome,
        "requirement": verdict.requirement.name,
        "quantity": verdict.quantity_name,
        "value": verdict.value,
        "deduction_db": verdict.requirement.deduction_db,
        "limit": verdict.limit,
        "margin_db": verdict.margin_db,
        "likelihood": None if verdict.likelihood is None else _rounded(verdict.likelihood, 2),
        "caveats": list(verdict.caveats),
        "provided_that": verdict.provided_that or None,
        "unchecked": list(verdict.unchecked),
        "binding": verdict.requirement.binding,
    }
    data["inputs"] = [
        {key: getattr(each, key) for key in ("name", "basis", "reference", "uncertainty_db")}
        for each in evaluation.inputs
    ]
    data["specifications"] = [
        {
            "path": each.path,
            "least": None if each.least is None else int(each.least),
            "quantity": each.quantity,
            "fixed": each.fixed,
            "ask": each.ask or None,
        }
        for each in evaluation.specifications
    ]
    standard_db = evaluation.uncertainty.standard_db
    data["uncertainty_db"] = None if standard_db is None else _rounded(standard_db, 1)
    data["impact"] = impact_data(evaluation.impact)
    data["warnings"] = [note.text for note in result.warnings]
    data["assumptions"] = [note.text for note in result.assumptions]
    data["field_tests"] = [field_test_data(test) for test in evaluation.field_tests]
    return data


def _iso_quantities(evaluation: Evaluation) -> dict[str, Any]:
    result = evaluation.result
    found = result.quantities
    terms = {
        term: found[f"r_w_{term}"] - found["r_w"] if f"r_w_{term}" in found else None for term in ("c", "ctr")
    }
    return {
        **terms,
        **{name: found.get(name) for name in ("dnt_w", "dnt_w_c", "dnt_w_ctr", "dn_w")},
        "dnt_w_by_direction": [
            _rounded(float(result.method.single(direction.standardized)), 0)
            for direction in result.directions
        ],
        "enlarged_terms": {span: list(pair) for span, pair in result.enlarged_terms.items()},
    }


def worksheet_data(evaluation: Evaluation) -> dict[str, Any]:
    """Every intermediate value with its equation."""
    return sheet_data(evaluation.sheet)


def sheet_data(sheet: Sheet) -> dict[str, Any]:
    data = asdict(sheet)
    for section in data["sections"]:
        for row in (*section["parameters"], *section["rows"]):
            row["values"] = [_rounded(value, 6) for value in row["values"]]
    return data
