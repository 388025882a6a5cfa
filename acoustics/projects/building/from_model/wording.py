"""What the preview of an import says of one pair."""

from catalog.library import Library

from ...schema import PairSpec
from ...schema.units import size_with_unit
from ...storage.wording import first_sentences
from ..edits import pair_edits

_EDITS_NAMED = 6


def what_changes(old: PairSpec | None, new: PairSpec, library: Library, units: str) -> list[str]:
    if old is None:
        area = size_with_unit(new.separating_area_m2 or new.sides_m[0] * new.sides_m[1], units, "area")
        return [
            " · ".join(
                filter(None, (new.level, new.separating.assembly, area.replace(" ", "\N{NO-BREAK SPACE}")))
            )
        ]
    if old == new:
        return ["The layers of a type that it has are changed."]
    before = {part.assumed for part in (old.separating, *old.junctions) if not part.reviewed}
    anew = any(
        part.assumed and not part.reviewed and part.assumed not in before
        for part in (new.separating, *new.junctions)
    )
    said = edits_in_brief(old, new, library, units) + ["It has something new to review."] * anew
    return said or ["What the model leaves open in it is changed."]


def leaving(old: PairSpec | None, new: PairSpec) -> list[str]:
    if old and old.construction not in ("", new.construction):
        return [
            f"It now differs from “{old.construction}” and leaves it: edits to that will no longer reach it."
        ]
    return []


def edits_in_brief(old: PairSpec, new: PairSpec, library: Library, units: str) -> list[str]:
    """The first few. What is left open would drown them, and has a list of its own."""

    def bare(spec: PairSpec) -> PairSpec:
        separating, *junctions = (
            part.model_copy(update={"assumed": "", "reviewed": False})
            for part in (spec.separating, *spec.junctions)
        )
        theirs = {"alternatives": (), "field_tests": (), "construction": ""}
        return spec.model_copy(update={"separating": separating, "junctions": tuple(junctions)} | theirs)

    return first_sentences(pair_edits(bare(old), bare(new), library, units), _EDITS_NAMED)
