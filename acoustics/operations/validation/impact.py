"""The examples of ISO 12354-2:2017 Annex G and ISO 717-2 Annex C."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from acoustics.engine.impact.result import ImpactResult
from acoustics.engine.spectra.bands import Spectrum
from acoustics.engine.spectra.decibels import round_half_up
from acoustics.engine.spectra.impact_ratings import LN_W, LN_W_OCTAVES, rate_covering, rate_impact
from acoustics.operations.validation.comparison import (
    Comparison,
    Topic,
    compare,
    evaluations,
    path_values,
    published,
)
from acoustics.projects.samples import iso_impact

_FROM_100_HZ = slice(3, None)


def _results(project: dict[str, Any]) -> list[ImpactResult]:
    return [found.impact.result for found in evaluations(project) if found.impact and found.impact.result]


def _heavy() -> Iterator[Comparison]:
    printed, (detailed, simplified) = published()["annex_g"], _results(iso_impact.project())
    yield compare("L′n,w, CI", printed["rating"], [detailed.rating, detailed.term("ln_w_ci")])
    total = detailed.normalized[_FROM_100_HZ]
    yield compare("L′n from 100 Hz", printed["total_from_100_hz"], total, 0.15, decimals=1)
    in_situ = next(step.value for step in detailed.blocks[0].steps if step.symbol == "L_n,D,situ")
    yield compare("Ln,situ of the bare floor", printed["level_in_situ"], in_situ, 0.15, decimals=1)
    for path, values in printed["paths"].items():
        yield compare(f"Path {path}", values, path_values(detailed, path), 0.15, decimals=1)
    for path, values in printed["paths_from_100_hz"].items():
        ours = path_values(detailed, path)[_FROM_100_HZ]
        yield compare(f"Path {path} from 100 Hz", values, ours, 0.15, decimals=1)
    yield compare(
        "Simplified: L′n,w", printed["simplified"], round_half_up(simplified.exact(), 1), decimals=1
    )
    paths = list(simplified.path_ratings.values())
    yield compare("Simplified: paths", printed["simplified_paths"], paths, 0.1, decimals=1)


def _lightweight() -> Iterator[Comparison]:
    printed, (floor,) = published()["annex_g_lightweight"], _results(iso_impact.lightweight_project())
    yield compare("Ln,w of Dd, Df; L′n,w", printed["ratings"], [*floor.path_ratings.values(), floor.rating])
    yield compare("Path Dd", printed["direct"], path_values(floor, "Dd"), 0.1, decimals=1)
    yield compare("Path Df", printed["flanking"], path_values(floor, "Df1"), 0.1, decimals=1)
    yield compare("L′n", printed["total"], floor.normalized, 0.1, decimals=1)


def _ratings() -> Iterator[Comparison]:
    printed = published()["iso_717_2"]

    def spectrum(values: Any, octave: bool = False) -> Spectrum:
        bands_hz = (LN_W_OCTAVES if octave else LN_W).bands_hz
        return Spectrum.of(dict(zip(bands_hz, values, strict=True)), octave=octave)

    for key, what in (("bare", "Bare floor"), ("covered", "Covered floor"), ("octaves", "In octaves")):
        rated = rate_impact(spectrum(printed[key], key == "octaves"))
        yield compare(f"{what}: Ln,w, CI", printed[f"{key}_rating"], [rated.ln_w, rated.ci])
    covering = rate_covering(spectrum(np.subtract(printed["bare"], printed["covered"])))
    yield compare("Covering: ΔLw", printed["delta_lw"], covering.delta_lw)


def topics() -> list[Topic]:
    bands = "Spectra have the 21 bands from 50 to 5000 Hz, unless a row says otherwise."
    return [
        Topic(
            "ISO 12354-2 Annex G, heavy",
            f"Impact sound, from material properties and the room alone. {bands} Table G.1 is misprinted below "
            "100 Hz, which is also why its CI,50-2500 is 7 and ours 8; see [Impact sound](impact.md).",
            list(_heavy()),
        ),
        Topic("ISO 12354-2 Annex G, lightweight", bands, list(_lightweight())),
        Topic("ISO 717-2 Annex C", "Ratings of impact sound.", list(_ratings())),
    ]
