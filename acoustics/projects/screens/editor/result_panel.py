"""An evaluation laid out for the panel beside the form."""

from typing import Any, NamedTuple

from acoustics.engine.errors import Place
from acoustics.engine.result import QUANTITY_NAMES, Result
from acoustics.engine.spectra.decibels import figure, fixed
from acoustics.engine.verdict import Verdict, qualifying_notes
from acoustics.engine.verdict.caveats import provisos
from acoustics.engine.working.notes import LEAST_LOSSES
from acoustics.projects.calculation import Evaluation
from acoustics.projects.calculation.chart_series import impact_bars, impact_lines, path_bars, spectrum_lines
from acoustics.projects.calculation.impact import Impact
from acoustics.projects.drawings.rooms import percent
from catalog.screens.spectrum_charts import signed

from .controls import Controls, id_of
from .form.fields import full_title, name_of
from .result_charts import paths_figure, spectra_figure

_CONTRIBUTIONS_SHOWN = 4
# ASTM's ratings are classes, which have no unit.
_CLASSES = ("STC", "ASTC", "NNIC", "IIC", "AIIC", "NISR", "Impact sound")
# By whether the limit is required, and whether a higher value is better.
_LIMIT_NAMES = {
    (True, True): "Required",
    (True, False): "At most",
    (False, True): "Advised",
    (False, False): "Advised at most",
}


class Remark(NamedTuple):
    """A problem or warning, with the id and title of the field that it is about, if there is one."""

    text: str
    target: str
    title: str


def remark(text: str, place: Place, controls: Controls) -> Remark:
    name = controls.target(name_of(place))
    return Remark(text, name and id_of(name), full_title(name, controls.nodes))


class Action(NamedTuple):
    """What answers a caveat: the id of a field to go to, or an action of the form."""

    text: str
    target: str = ""
    action: str = ""


_USE_DETAILED = Action("Use the detailed method", action="switch method")


def _path_decimals(result: Result) -> int:
    """The rating of a spectrum is a whole number."""
    return 0 if result.method.detailed else result.method.path_decimals


def path_text(result: Result, rating: float) -> str:
    return fixed(rating, _path_decimals(result))


def _nouns(result: Result) -> dict[str, str]:
    return {block.key: block.title.partition(": ")[2] or "airborne" for block in result.blocks} | {
        "D": "direct"
    }


def _other_quantities(result: Result, headline: str) -> list[tuple[str, str]]:
    rows = [(QUANTITY_NAMES[key], str(value)) for key, value in result.quantities.items()]
    rows += [
        (f"C; Ctr, {bands} Hz", f"{figure(c)}; {figure(ctr)}")
        for bands, (c, ctr) in result.enlarged_terms.items()
    ]
    return [row for row in rows if row[0] != headline]


def _caveats(evaluation: Evaluation, controls: Controls) -> list[tuple[str, list[Action]]]:
    """Each with the fields that would answer it, those that bear on the most sound first."""
    result, verdict = evaluation.result, evaluation.verdict
    asking = [note for note in qualifying_notes(result) if note.caveat == LEAST_LOSSES]
    asking.sort(key=lambda note: -result.share_at(note.reach))
    sizes = [remark(_size_wanted(result, note.place), note.place, controls) for note in asking]
    answers = {
        LEAST_LOSSES: [Action(size.text, size.target) for size in sizes if size.target],
        verdict.requirement.mixed_simplified_warning: [_USE_DETAILED],
    }
    # The figures that are not enough stand among the provisos.
    not_enough = provisos(result, passes=False)[0]
    return [(text, answers.get(text, [])) for text in _own_caveats(verdict) if text != not_enough]


def _own_caveats(verdict: Verdict) -> list[str]:
    """The provisos and the basis have places of their own."""
    return [text for text in verdict.caveats if text not in (verdict.provided_that, *verdict.rests_on)]


def _provisos(evaluation: Evaluation, controls: Controls) -> list[dict[str, Any]]:
    unit = "" if evaluation.result.method.nrc else " dB"
    return [
        {
            "specification": each,
            "figure": f"{each.quantity} {figure(each.taken)}{unit}",
            "in_place": each.place[0] == "junctions",
            "field": remark("", (*each.place, "least"), controls),
        }
        for each in evaluation.specifications
        if each.taken is not None and (evaluation.verdict.met or each.least is not None)
    ]


def _size_wanted(result: Result, place: Place) -> str:
    if place[0] == "separating":
        element = "slab" if result.pair.vertical else "wall"
    else:
        block = result.blocks[1 + int(place[1])]
        element = f"{block.title.partition(': ')[2]} ({block.key})"
    return f"Give the size of the whole {element} and the heavy assembly at which it ends"


def _rests_on(verdicts: list[Verdict]) -> str:
    """Said once for both kinds of sound: a sentence is left out if another has all its words."""
    words = {text: set(text.split()) for verdict in verdicts for text in verdict.rests_on}
    return " ".join(text for text in words if not any(words[text] < other for other in words.values()))


def _wants_a_fix(verdict: Verdict) -> bool:
    """What is specified just meets the limit by design, so a thin margin is then no shortfall."""
    if verdict.provided_that and verdict.margin_db is not None:
        return verdict.margin_db < verdict.design_margin_db
    return verdict.outcome in ("fail", "marginal")


def _outcome(verdict: Verdict | None, name: str, value: float | None) -> dict[str, Any]:
    """What the head of the panel shows of one kind of sound."""
    judged = verdict is not None and verdict.margin_db is not None
    return {
        "headline": name,
        "value": value,
        "unit": "" if name in _CLASSES else "dB",
        "verdict": verdict,
        "limit": figure(verdict.limit, 1) if verdict and judged else "",
        "margin": signed(verdict.margin_db) if verdict and verdict.margin_db is not None else "",
    }


def _way_out(place: Place, controls: Controls) -> list[Action]:
    if place == ("method",) and controls.texts.get("method") != "detailed":
        return [_USE_DETAILED]
    field = remark("", place, controls)
    return [Action(f"Go to {field.title}", field.target)] if field.target else []


def _impact_panel(evaluation: Evaluation, controls: Controls) -> dict[str, Any] | None:
    if (impact := evaluation.impact) is None:
        return None
    result, verdict, problem = impact.result, impact.verdict, impact.problem
    judged = verdict and verdict.value is not None and (verdict.quantity_name, verdict.value)
    name, value = judged or impact.headline or ("Impact sound", None)
    said = {*evaluation.verdict.caveats, problem and problem.message}
    return _outcome(verdict, name, value) | {
        "impact": impact,
        "limit_name": verdict and _LIMIT_NAMES[verdict.required, verdict.higher_is_better],
        "problem": problem and (problem.message, _way_out(problem.place, controls)),
        "caveats": [text for text in (_own_caveats(verdict) if verdict else ()) if text not in said],
        "quantities": [row for row in impact.figures.items() if row[0] != name],
        "paths_figure": result
        and paths_figure(impact_bars(result), _nouns(evaluation.result), 0 if result.detailed else 1),
        "spectra_figure": result and spectra_figure(impact_lines(result)),
    }


def result_panel(evaluation: Evaluation, controls: Controls) -> dict[str, Any]:
    """The headline is the quantity that is judged, or without a verdict the rating."""
    result, verdict, uncertainty = evaluation.result, evaluation.verdict, evaluation.uncertainty
    judged = verdict.value is not None
    headline = verdict.quantity_name if judged else result.method.standard.rating_name
    impact = evaluation.impact
    parts: list[Result | Impact] = [result, impact] if impact else [result]
    verdicts = [verdict, impact.verdict] if impact and impact.verdict else [verdict]
    return _outcome(verdict, headline, verdict.value if judged else result.rating) | {
        "limit_name": "Required" if verdict.requirement.binding == "required" else "Advised",
        "impact": _impact_panel(evaluation, controls),
        "caveats": _caveats(evaluation, controls),
        "provisos": _provisos(evaluation, controls),
        "rests_on": _rests_on(verdicts),
        "inputs": evaluation.inputs,
        "deduction": figure(verdict.requirement.deduction_db, 1) if verdict.requirement.deduction_db else "",
        "design_margin": figure(verdict.design_margin_db, 1) if verdict.design_margin_db else "",
        "short": any(map(_wants_a_fix, verdicts)),
        "bare_least": verdict.met
        and not verdict.design_margin_db
        and any(each.taken and not each.fixed for each in evaluation.specifications),
        "quantities": _other_quantities(result, headline),
        "weakest": result.weakest,
        "paths_figure": paths_figure(path_bars(result), _nouns(result), _path_decimals(result)),
        "spectra_figure": spectra_figure(spectrum_lines(result)),
        "warnings": [remark(note.text, note.place, controls) for part in parts for note in part.warnings],
        "impact_warnings": len(impact.warnings) if impact else 0,
        "assumptions": [note.text for part in parts for note in part.assumptions],
        "information": list(dict.fromkeys(text for each in verdicts for text in each.information))
        + list(filter(None, [evaluation.requirement.reminder])),
        "uncertainty": uncertainty.statement,
        "standard_uncertainty": "" if uncertainty.standard_db is None else fixed(uncertainty.standard_db, 1),
        "contributions": [
            (one.name, percent(one.share)) for one in uncertainty.contributions[:_CONTRIBUTIONS_SHOWN]
        ],
    }
