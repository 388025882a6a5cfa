"""What products that are not chosen yet must reach: for one pair, and for a project's tender."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from acoustics.engine.impact.specified import CoveringSpecification
from acoustics.engine.impact.verdict import ImpactVerdict
from acoustics.engine.result import Specification
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation import Evaluation

COVERING = "Floor covering"
_NAMES_AT_ONCE = 60


class Demand(NamedTuple):
    """`ask` is for the supplier, and empty if no figure is enough. `remark` says what it does not achieve.

    `strictness` is the figure that is asked for, negated if it is an upper limit.
    """

    path: str
    thing: str
    ask: str
    in_place: str = ""
    remark: str = ""
    fixed: bool = False
    enough: bool = True
    strictness: float = 0

    @property
    def wording(self) -> str:
        """No line ends between a figure and its unit."""
        return re.sub(r"(?<=\d) (?=m\b|m²|dB)", "\N{NO-BREAK SPACE}", self.ask)

    @property
    def terms(self) -> tuple[str, str]:
        """Demands can be compared only if they differ in nothing but the figure."""
        return " ".join(self.thing.casefold().split()), self.ask.replace(figure(abs(self.strictness)), "", 1)


def _of_path(each: Specification, evaluation: Evaluation) -> Demand:
    verdict, unit = evaluation.verdict, "" if "STC" in each.quantity else " dB"
    taken = "" if each.taken is None else f"{each.quantity} {figure(each.taken)}{unit}"
    if verdict.outcome == "unknown":
        remark = "No figure: the pair has no verdict."
    elif verdict.outcome == "fail" and taken and each.least is not None:
        remark = f"No figure for a tender: the pair fails with {taken}."
    elif verdict.outcome == "fail":
        remark = "No rating would do: the other paths fail by themselves."
    elif not taken:
        remark = "No figure: the requirement does not judge this path."
    elif each.least is None:
        remark = "This meets the requirement; no rating would also meet the design margin."
    elif (verdict.margin_db or 0) < verdict.design_margin_db:
        remark = "This meets the requirement, but not the design margin."
    else:
        remark = ""
    return Demand(
        each.path,
        each.name[:1].upper() + each.name[1:],
        f"{each.ask}." if each.ask and verdict.met else "",
        taken if each.place[0] == "junctions" else "",
        remark,
        each.fixed,
        verdict.met,
        each.asked or 0,
    )


def _of_covering(covering: CoveringSpecification, verdict: ImpactVerdict) -> Demand:
    ask = covering.condition and f"{covering.condition[0].upper()}{covering.condition[1:]}."
    advice = "" if verdict.required else "The limit is only recommended."
    needless = "" if ask or covering.taken is None else "The floor needs no covering."
    remark = " ".join(filter(None, (needless, covering.shortfall, advice)))
    sign = -1 if verdict.laboratory and not verdict.higher_is_better else 1
    return Demand(
        "Impact", COVERING, ask, remark=remark, enough=verdict.met, strictness=sign * (covering.taken or 0)
    )


def demands_of(evaluation: Evaluation) -> tuple[Demand, ...]:
    demands = [_of_path(each, evaluation) for each in evaluation.specifications]
    if (impact := evaluation.impact) and impact.specification and impact.verdict:
        demands.append(_of_covering(impact.specification, impact.verdict))
    return tuple(demands)


class Strictest(NamedTuple):
    """`set_by` names the pairs that ask this much, and `unmet` those for which it is not known to be enough."""

    demand: Demand
    set_by: list[str]
    pair_count: int
    unmet: list[str]


def strictest(by_pair: Mapping[str, Sequence[Demand]]) -> list[Strictest]:
    """For each thing, which goes by its name."""
    alike: dict[tuple[str, str], list[tuple[str, Demand]]] = {}
    unmet: dict[str, dict[str, None]] = {}
    for name, demands in by_pair.items():
        for demand in demands:
            if demand.ask:
                alike.setdefault(demand.terms, []).append((name, demand))
            if not demand.enough:
                unmet.setdefault(demand.terms[0], {})[name] = None
    rows = []
    for (thing, _), found in sorted(alike.items()):
        most = max((demand for _, demand in found), key=lambda demand: demand.strictness)
        set_by = dict.fromkeys(name for name, demand in found if demand.strictness == most.strictness)
        rows.append(Strictest(most, list(set_by), len(dict(found)), list(unmet.get(thing, ()))))
    return rows


def pairs_alike(by_pair: Mapping[str, tuple[Demand, ...]]) -> list[tuple[tuple[Demand, ...], list[str]]]:
    """Pairs that ask the same share a table, with no more names than leave it room on a page."""
    names: dict[tuple[Demand, ...], list[str]] = {}
    for name, demands in by_pair.items():
        names.setdefault(demands, []).append(name)
    return [
        (demands, each[at : at + _NAMES_AT_ONCE])
        for demands, each in names.items()
        for at in range(0, len(each), _NAMES_AT_ONCE)
    ]
