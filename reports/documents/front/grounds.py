"""By which route one pair is judged, and what its verdicts rest on, in terms that can be counted over a project."""

import re
from typing import NamedTuple

from acoustics.engine.impact.verdict import error_of
from acoustics.engine.verdict.caveats import routes_not_accepted
from acoustics.engine.working.notes import UNREVIEWED
from acoustics.projects.calculation import Evaluation
from reports.documents.sheets.constructions import junction_basis
from reports.documents.sheets.verdicts import method_in_words

# Without their figures, these can be counted as one.
_CLOSE_PASS = re.compile(r"^It passes by .* dB, less than .*")
_ROUNDED = re.compile(r"(?<=^It passes only by rounding) .*")


class Source(NamedTuple):
    basis: str
    name: str
    reference: str
    error_db: float | None


class Grounds(NamedTuple):
    """`bases` are those of its sources, with "estimated" and "interpolated" wherever a verdict says so.

    `doubts` are the caveats that nothing else here accounts for. `reviewed` has a value for each assumed reading.
    """

    method: str = ""
    impact_method: str = ""
    own_impact_route: bool = False
    for_design: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    bases: frozenset[str] = frozenset()
    junctions_by_formula: bool = False
    uncertainty_db: float | None = None
    impact_error_db: float = 0
    reviewed: tuple[bool, ...] = ()
    provisional: bool = False
    doubts: tuple[str, ...] = ()


def grounds_of(evaluation: Evaluation) -> Grounds:
    spec, result, verdict, impact = evaluation.spec, evaluation.result, evaluation.verdict, evaluation.impact
    verdicts = [verdict, *([impact.verdict] if impact and impact.verdict else [])]
    rated = [each for each in (impact.result, impact.laboratory) if each] if impact else []
    sources = tuple(
        Source(each.basis, each.name, each.reference, each.uncertainty_db) for each in evaluation.inputs
    )
    bases = {source.basis for source in sources}
    bases |= {note.kind for each in (result, *rated) for note in each.notes} & {"estimated", "interpolated"}
    bases |= {"estimated" for each in rated if each.estimated}
    for_design = tuple(routes_not_accepted(result, verdict.requirement)) if verdict.for_design else ()
    said = {
        UNREVIEWED,
        *for_design,
        *(text for each in verdicts for text in (each.provided_that, *each.rests_on)),
    }
    doubts = (
        text for each in verdicts if each.outcome != "unknown" for text in each.caveats if text not in said
    )
    return Grounds(
        method=method_in_words(result),
        impact_method=impact.title if impact and (rated or impact.headline) else "",
        own_impact_route=bool(impact and impact.result and impact.result.method.astm),
        for_design=for_design,
        sources=sources,
        bases=frozenset(bases),
        junctions_by_formula=not all(
            junction_basis(each) or hasattr(each, "data") for each in spec.junctions
        ),
        uncertainty_db=evaluation.uncertainty.standard_db,
        impact_error_db=max(map(error_of, rated), default=0),
        reviewed=tuple(part.reviewed for part in (spec.separating, *spec.junctions) if part.assumed),
        provisional=any(each.provided_that for each in verdicts),
        doubts=tuple(
            dict.fromkeys(
                _CLOSE_PASS.sub("It passes by less than its uncertainty.", _ROUNDED.sub(".", text))
                for text in doubts
            )
        ),
    )
