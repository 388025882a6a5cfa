"""An improvement as `flankwise calculate --improve` prints it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from acoustics.engine.spectra.decibels import figure
from catalog.records import AssemblyRecord, LiningRecord

from ..calculation.impact.as_json import impact_data
from ..schema.project_file import pair_data
from .offers import Improvement, Offer


def _offer_data(offer: Offer) -> dict[str, Any]:
    evaluation = offer.evaluation
    # A shared construction must agree with its other pairs, so the changed pair leaves it.
    pair = pair_data(evaluation.spec.model_copy(update={"construction": ""}))
    data = {
        "rating": evaluation.result.rating,
        "changes": [str(change) for change in offer.changes],
        "warnings": list(offer.flags),
        "room_pair": pair | records_data(offer.records),
    }
    if evaluation.specifications:
        data["provided_that"] = evaluation.verdict.provided_that or None
    return data | ({"impact": impact_data(evaluation.impact)} if evaluation.impact else {})


def records_data(records: Sequence[AssemblyRecord | LiningRecord]) -> dict[str, Any]:
    """Under the keys that they have in a project file."""
    data: dict[str, Any] = {}
    for record in records:
        data.setdefault("linings" if isinstance(record, LiningRecord) else "assemblies", []).append(
            record.as_data()
        )
    return data


def _search_data(found: Improvement) -> dict[str, Any]:
    data: dict[str, Any] = {"improvements": [_offer_data(offer) for offer in found.offers]}
    if found.best and found.limiting_path:
        data["best_reachable"] = _offer_data(found.best) | {"limiting_path": found.limiting_path.key}
    if found.concession:
        data["not_met"] = found.concession
    return data | {"search_cut_short": found.cut_short}


def improvement_data(found: Improvement) -> dict[str, Any]:
    """The keys to add to a pair's results; none if it is at its target."""
    if not found.needed:
        return {}
    skipped = [
        {"lacks": lack.lacks, "count": len(lack.codes), "records": list(lack.codes)} for lack in found.skipped
    ]
    data = _search_data(found) | {"skipped_for_lack_of_data": skipped}
    return data | ({"from_layers": _search_data(found.from_layers)} if found.from_layers else {})


def _offer_lines(found: Improvement, first: int = 1) -> list[str]:
    lines = [f"  {words}" for words in (found.limit_in_words, found.concession) if words]
    for number, offer in enumerate(found.offers or filter(None, [found.best]), first):
        if found.offers:
            results = (f"{found.target.quantity_name} {figure(offer.value, 1)}", offer.impact_in_words)
            lines.append(f"  {number}. {', '.join(filter(None, results))}")
        lines += [f"     {change}{f' ({change.adds})' if change.adds else ''}" for change in offer.changes]
        lines += [f"     {record.code} is {record.short_code}." for record in offer.records]
        lines += [f"     {words}" for words in offer.provisos]
        lines += [f"     ! {flag}" for flag in offer.flags]
    return lines


def improvement_lines(found: Improvement) -> list[str]:
    lines = _offer_lines(found)
    if found.skipped:
        lines.append(f"  {found.skipped_in_words}" if found.offers else "  Skipped:")
        lines += [f"     {lack}" for lack in found.skipped]
    if found.cut_short:
        lines.append(f"  {found.cut_short_in_words}")
    if found.from_layers:
        beside = replace(found.from_layers, skipped=())
        lines += ["  With estimates from layers:", *_offer_lines(beside, len(found.offers) + 1)]
    return lines
