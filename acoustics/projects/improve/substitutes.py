"""Which record may be offered in place of which. Whether it suits its place is for `fit` to say."""

from acoustics.engine.build_ups.estimate import AssemblyEstimate, estimate_assembly
from acoustics.engine.errors import InputError
from catalog.library import Library, Shelf
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord

from ..calculation.resolving.lookup import R


def on_offer(shelf: Shelf[R], *, build_ups: bool = False) -> list[R]:
    """The build-ups, or all others. By code, so that the order in which they were stored cannot decide a tie."""
    safe = (record for record in shelf.offered() if not record.fire_safety)
    wanted = (record for record in safe if bool(getattr(record, "build_up", "")) == build_ups)
    return sorted(wanted, key=lambda record: record.code)


def modelled(record: AssemblyRecord) -> AssemblyEstimate | None:
    """What the model makes of a record's layers, if it describes them."""
    try:
        estimate = record.estimate or estimate_assembly(record.short_code, record.kind, record.steel_mm)
    except InputError:
        return None
    return estimate if estimate.structure == record.structure else None


def swaps_formula(old: AssemblyRecord | LiningRecord, new: AssemblyRecord | LiningRecord) -> bool:
    """Whether a gain could come from how the two were worked out, and not from how they are built."""
    if new.estimate:
        return not old.estimate or old.estimate.family != new.estimate.family
    if not old.estimate:
        return False
    if new.estimated or getattr(new, "calculated", False):
        return True
    if isinstance(new, LiningRecord):
        return False
    # A test of no better layers would gain only what the model is out by.
    if estimate := modelled(new):
        return not all(getattr(estimate.ratings, key) > getattr(old.ratings, key) for key in ("stc", "rw"))
    return new.structure != "framed" and (new.mass_kg_m2 or 0) <= 1.05 * old.estimate.mass_kg_m2


def same_family(old: AssemblyRecord, new: AssemblyRecord) -> bool:
    """A framed wall that carries load decides which way the joists run, so that class holds both ways."""
    if old.structure != new.structure:
        return False
    if old.structure != "framed":
        return bool(new.loadbearing or not old.loadbearing)
    frames = {old.frame_material, new.frame_material} - {"unstated"}
    return old.loadbearing == new.loadbearing and len(frames) < 2


def _differ(one: object, other: object) -> bool:
    return bool(one and other and one != other)


def only_other_data(old: AssemblyRecord | LiningRecord, new: AssemblyRecord | LiningRecord) -> bool:
    """Whether `new` is the same construction as `old`, or an estimate that cannot be told from it."""
    if _differ(getattr(old, "steel_mm", None), getattr(new, "steel_mm", None)):
        return False
    if old.short_code and new.short_code:
        return old.short_code.casefold() == new.short_code.casefold()
    keys = ("thickness_mm", "mass_kg_m2", "surface")
    if any(_differ(getattr(old, key, None), getattr(new, key, None)) for key in keys):
        return False
    same_size = all((old.thickness_mm, new.thickness_mm, old.mass_kg_m2, new.mass_kg_m2))
    same_words = bool(old.description) and old.description == new.description
    return same_size or same_words or (new.estimated and not old.estimated)


def cannot_be_told_from(old: AssemblyRecord | LiningRecord, new: AssemblyRecord | LiningRecord) -> bool:
    """Whether an estimate counts as other data only because the records say too little."""
    return (
        not old.estimate
        and only_other_data(old, new)
        and not only_other_data(old, new.model_copy(update={"estimated": False}))
    )


def may_replace_assembly(old: AssemblyRecord, new: AssemblyRecord) -> bool:
    return (
        new is not old
        and same_family(old, new)
        and not (only_other_data(old, new) or swaps_formula(old, new))
    )


def may_replace_lining(old: LiningRecord | None, new: LiningRecord) -> bool:
    return old is None or (new is not old and not (only_other_data(old, new) or swaps_formula(old, new)))


def detail_of(record: JunctionRecord) -> tuple[str, ...]:
    """Equal for the records that describe the sides of one built junction."""
    parts = (record.detail or record.code, record.tested_separating, record.tested_flanking)
    return tuple(part.casefold() for part in parts)


def may_replace_junction(old: JunctionRecord, new: JunctionRecord, library: Library) -> bool:
    if new.kind != old.kind or new.field_measured or old.loadbearing != new.loadbearing:
        return False
    if old.description and old.description == new.description and detail_of(old)[1:] == detail_of(new)[1:]:
        return False
    if detail_of(old) == detail_of(new):
        return old.board_fixing != new.board_fixing
    if new.estimated and not old.estimated and detail_of(old)[1:] == detail_of(new)[1:]:
        return False
    was, now = (library.assemblies.get(record.tested_flanking) for record in (old, new))
    if now is None or now is was:
        return True
    if now.fire_safety or library.assemblies.is_retired(now.code):
        return False
    if was is None:
        return True
    return same_family(was, now) and not (
        detail_of(old)[:2] == detail_of(new)[:2] and only_other_data(was, now)
    )
