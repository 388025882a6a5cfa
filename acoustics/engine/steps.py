"""The record of a calculation: each value with its equation, in the order of a worksheet."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .decibels import Array, Values, figure, first, round_half_up
from .frame import Frame
from .standards import FLANKING_LIMIT_DB

StepRole = Literal["parameter", "input", "working", "direct", "path", "total", "result"]
PathKind = Literal["direct", "flanking", "airborne"]
# Text is made only when someone reads it, so that a batch pays nothing for it.
Arithmetic = Callable[[], str]
# How a path moves with each named input, in dB per dB; ISO 12354-1 Annex K.
Weights = Callable[[], dict[str, float]]


class Step(NamedTuple):
    """In `symbol`, what follows the underscore is a subscript. A `rated` spectrum shows its single number."""

    role: StepRole
    label: str
    symbol: str
    reference: str
    value: Values
    unit: str = "dB"
    decimals: int = 1
    arithmetic: Arithmetic | None = None
    rated: bool = False


class Path(NamedTuple):
    key: str
    label: str
    kind: PathKind
    values: Array
    weights: Weights


def plus(value: Values, decimals: int = 2) -> str:
    """A term of a sum with its sign, such as “ + 3.2” or “ − 1”."""
    text = figure(value, decimals)
    return f" − {text[1:]}" if text.startswith("−") else f" + {text}"


def decimals_to_carry(term_db: Values, total_db: Values) -> int:
    """The fewest decimals of one term with which a sum still rounds as it is printed, to 0.1 dB and to 1 dB."""
    term, total = first(term_db), first(total_db)
    for decimals in range(2, 5):
        redone = total - term + round_half_up(term, decimals)
        if all(round_half_up(redone, places) == round_half_up(total, places) for places in (0, 1)):
            return decimals
    return 5


def size(value: Values) -> str:
    """A length or area in a line of arithmetic, exact enough for the line to come out as printed."""
    return figure(value, 4)


@dataclass
class Block:
    """The steps and paths of the separating element, of one junction, or of the airborne paths."""

    key: str
    title: str
    frame: Frame
    steps: list[Step] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)

    def parameter(
        self,
        label: str,
        symbol: str,
        reference: str,
        value: Values,
        unit: str = "dB",
        decimals: int = 1,
        arithmetic: Arithmetic | None = None,
    ) -> None:
        self.steps.append(Step("parameter", label, symbol, reference, value, unit, decimals, arithmetic))

    def laboratory(
        self, label: str, symbol: str, reference: str, value: Values, *, rated: bool = True
    ) -> None:
        decimals = self.frame.path_decimals
        self.steps.append(Step("input", label, symbol, reference, value, "dB", decimals, None, rated))

    def working(
        self, label: str, symbol: str, reference: str, value: Values, arithmetic: Arithmetic | None = None
    ) -> None:
        self.steps.append(Step("working", label, symbol, reference, value, "dB", 1, arithmetic))

    def path(
        self,
        kind: PathKind,
        key: str,
        route: str,
        reference: str,
        exact: Array,
        arithmetic: Arithmetic = str,
        weights: Weights = dict,
    ) -> None:
        """Record a path, rounded and limited as the standard asks. `route` says in words where it runs."""
        frame = self.frame
        values = frame.settle_path(exact, flanking=kind == "flanking")

        def worked() -> str:
            limited = frame.nrc and kind == "flanking" and first(exact) >= FLANKING_LIMIT_DB + 0.5
            return f"min(90, {arithmetic()})" if limited else arithmetic()

        if kind == "flanking":
            label = f"Flanking {frame.term}, path {key}"
        else:
            label = f"Direct {frame.term} in situ" if kind == "direct" else f"Path {key}: {route}"
        self.steps.append(
            Step(
                "direct" if kind == "direct" else "path",
                label,
                f"R_{key}{frame.suffix}",
                reference,
                values,
                "dB",
                frame.path_decimals,
                None if frame.detailed else worked,
                True,
            )
        )
        self.paths.append(Path(key, route, kind, values, weights))
