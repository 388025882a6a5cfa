"""A build-up as the parts that the standards work with: the bare element, its leaves and its linings."""

from dataclasses import replace

from acoustics.engine.build_ups.estimate import AssemblyEstimate, estimate_assembly
from acoustics.engine.rooms.inputs import Assembly
from catalog.records import AssemblyRecord, LiningRecord
from catalog.records.build_ups import FROM_LAYERS
from catalog.validation import MAX_CODE_LENGTH

from .engine_input import engine_assembly

_FACES = {
    "floor": ("top", "ceiling"),
    "wall": ("first face", "last face"),
    "any": ("first face", "last face"),
}


def _bare(record: AssemblyRecord) -> AssemblyEstimate:
    whole: AssemblyEstimate = record.estimate
    return estimate_assembly(whole.core, whole.kind, record.steel_mm) if whole.core else whole


def _part(record: AssemblyRecord, estimate: AssemblyEstimate, name: str) -> Assembly:
    if estimate is record.estimate and not name:
        return engine_assembly(record)
    return replace(engine_assembly(record.following(estimate)), reference=f"{name}, {FROM_LAYERS}")


def bare_element(record: AssemblyRecord, *, separating: bool) -> Assembly:
    """Without its linings. Of cavity masonry, one leaf: the lighter if it separates, else the one in the rooms."""
    bare = _bare(record)
    if not bare.leaves:
        return _part(record, bare, "" if bare is record.estimate else "bare")
    if bare.structure == "framed":
        first, last = (
            replace(_part(record, leaf, f"leaf of its {face}"), uncertainty_db=bare.uncertainty_db)
            for leaf, face in zip(bare.leaves, _FACES[bare.kind], strict=True)
        )
        return replace(_part(record, bare, ""), leaves=(first, last))
    if not separating:
        return _part(record, bare.leaves[0], "inner leaf")
    leaf = _part(record, min(bare.leaves, key=lambda leaf: leaf.mass_kg_m2), "one leaf")
    return replace(leaf, whole=_part(record, bare, "both leaves"), uncertainty_db=bare.uncertainty_db)


def own_lining(record: AssemblyRecord, face: int) -> LiningRecord | None:
    """The lining that a build-up has on its first (0) or last (1) face, before it is put on its base."""
    linings = record.estimate.linings if record.estimate else ("", "")
    if not linings[face]:
        return None
    name = "lining" if linings[0] == linings[1] else _FACES[record.estimate.kind][face]
    code = f"{record.code[: MAX_CODE_LENGTH - len(name) - 1]} {name}"
    return LiningRecord.model_validate({"code": code, "build_up": linings[face], "steel_mm": record.steel_mm})
