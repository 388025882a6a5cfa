"""The records that the answers about types write into a project."""

from catalog.records import AssemblyRecord, LiningRecord

from ..schema import validated
from .answers import TypeAnswer
from .building import ElementType


def built_record(of_type: ElementType, answer: TypeAnswer) -> AssemblyRecord | LiningRecord | None:
    """None unless the answer has layers that wait to be imported. Raises InvalidInputError."""
    if not answer.build_up or answer.role not in ("assembly", "lining"):
        return None
    data = {"code": answer.code, "description": of_type.name, "build_up": answer.build_up}
    data |= {"steel_mm": answer.steel_mm} if answer.steel_mm else {}  # type: ignore[dict-item]
    if answer.role == "lining":
        return validated(LiningRecord, data)
    return validated(AssemblyRecord, data | {"kind": "wall" if of_type.upright else "floor"})


def lining_positions(of_type: ElementType) -> tuple[str, ...]:
    """The `position` that a lining may have to stand for it. A slab may be a floor's finish, or a ceiling."""
    level = {"flooring": ("floor",), "ceiling": ("ceiling",)}.get(of_type.kind, ("floor", "ceiling"))
    return ("any", "wall") if of_type.upright else ("any", *level)
