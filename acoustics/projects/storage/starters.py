"""The working constructions that a new room pair starts from."""

from dataclasses import dataclass
from typing import Any

from acoustics.engine.build_ups.heavy_elements import critical_frequency
from catalog.records import AssemblyRecord, RequirementRecord

from ..calculation.entered_for import ORIENTATIONS
from ..models import OwnRecord, Project, RoomPair
from ..samples import designs, iso, nrc
from ..schema import PairSpec, validated
from . import saving
from .conversion import context_of
from .locking import changing

Data = dict[str, Any]
_ASTM_QUANTITIES = ("astc", "stc", "nnic")
_NBC = "NBC-2020-ASTC47"


def standard_for(requirement: RequirementRecord) -> str | None:
    """The one that gives its quantity; None if either does."""
    if requirement.quantity == "rating":
        return None
    return "astm" if requirement.quantity in _ASTM_QUANTITIES else "iso"


@dataclass(frozen=True)
class Starter:
    """`assemblies` are estimated records that become the project's own, unless it has their codes.

    `requirement` is the one that such a building is designed to: a code of the catalog, or a target.
    """

    title: str
    description: str
    data: dict[str, Any]
    assemblies: tuple[dict[str, Any], ...] = ()
    requirement: str | RequirementRecord | None = None

    @property
    def standard(self) -> str:
        return str(self.data["standard"])

    @property
    def design(self) -> str:
        """The title, without the way that the rooms lie."""
        return self.title.rpartition(", ")[0]

    def suits(self, requirement: RequirementRecord) -> bool:
        """Whether that requirement can judge it."""
        return standard_for(requirement) in (None, self.standard)

    def own_requirement(self, of_project: RequirementRecord) -> str | RequirementRecord | None:
        """Its own stands in where the project's cannot judge it, or is a code for dwellings and this is none."""
        misplaced = (
            isinstance(self.requirement, RequirementRecord) and of_project.code != self.requirement.code
        )
        return self.requirement if misplaced or not self.suits(of_project) else None

    def spec(self, name: str) -> PairSpec:
        return validated(PairSpec, self.data | {"name": name})


def _both_ways(
    key: str, design: str, requirement: str, pairs: tuple[Data, Data], *descriptions: str
) -> dict[str, Starter]:
    return {
        f"{key}-{data['orientation']}": Starter(
            f"{design}, {ORIENTATIONS[data['orientation']]}", description, data, requirement=requirement
        )
        for data, description in zip(pairs, descriptions, strict=True)
    }


_PARTY_WALL = iso.homogeneous(
    "CALCIUM-SILICATE-240", "wall", "calcium-silicate", 240, 1800, round(critical_frequency(0.24, 2500), 1)
)
_SLAB = {"type": "rigid-cross", "assembly": iso.FLOOR["code"]}
_MASONRY_SIDE_BY_SIDE = nrc.SIDE_BY_SIDE | {
    "standard": "iso",
    "method": "simplified",
    "separating": {"assembly": _PARTY_WALL["code"]},
    "junctions": [
        _SLAB,
        {"type": "rigid-t", "assembly": iso.FACADE["code"]},
        _SLAB,
        {"type": "rigid-t", "assembly": iso.INNER_WALL["code"]},
    ],
}
_MASONRY = (iso.FLOOR, iso.FACADE, iso.INNER_WALL)

STARTERS = {
    **_both_ways(
        "tower",
        "Concrete tower",
        _NBC,
        designs.concrete_tower(),
        "A steel-stud wall between slabs; the window wall is specified.",
        "A 200 mm slab, with impact sound; its covering is specified.",
    ),
    **_both_ways(
        "wood",
        "Wood frame",
        _NBC,
        designs.wood_frame(),
        "A double-stud party wall between I-joist floors.",
        "I-joists under 38 mm gypsum concrete, with a ceiling on channels.",
    ),
    **_both_ways(
        "clt",
        "Cross-laminated timber",
        _NBC,
        designs.cross_laminated(),
        "105 mm walls with board on channels; the floor runs through.",
        "A 175 mm floor under 50 mm concrete on a resilient mat.",
    ),
    **_both_ways(
        "block",
        "Lined block",
        _NBC,
        designs.lined_block(),
        "190 mm block with board on steel studs, on hollowcore.",
        "A 203 mm hollowcore floor between lined block walls.",
    ),
    **_both_ways(
        "calcium-silicate",
        "Calcium silicate",
        "DIN-4109-1",
        designs.calcium_silicate(),
        "A plastered 240 mm party wall, with impact sound.",
        "A 200 mm slab under a floating screed, with impact sound.",
    ),
    **_both_ways(
        "cavity",
        "Cavity masonry",
        "ADE-NEW",
        designs.cavity_masonry(),
        "Two leaves of 100 mm block with board on dabs.",
        "Precast planks, screed and ceiling, with impact sound.",
    ),
    **_both_ways(
        "lined-concrete",
        "Concrete, insulated inside",
        "FR-1999",
        designs.concrete_lined_inside(),
        "A 180 mm wall; the façade has a bonded 13 + 100 lining.",
        "A 200 mm slab; the façade has a bonded 13 + 100 lining.",
    ),
    "office-horizontal": Starter(
        "Office, side by side",
        "A stud partition; its door and all four edges are specified.",
        designs.office(),
        requirement=validated(RequirementRecord, {"name": "Office target", "quantity": "dnt_w", "limit": 40}),
    ),
    "concrete-horizontal": Starter(
        "Concrete, side by side", "200 mm concrete walls on hollowcore floors.", nrc.concrete_side_by_side()
    ),
    "concrete-vertical": Starter(
        "Concrete, stacked", "A hollowcore floor between 200 mm concrete walls.", nrc.concrete_stacked()
    ),
    "steel-horizontal": Starter(
        "Steel-framed, side by side",
        "A loadbearing steel-stud wall; the floor is broken at the wall.",
        nrc.steel_side_by_side("CFS-S152-W33", "LBd-21", "LB152-01"),
    ),
    "steel-vertical": Starter(
        "Steel-framed, stacked",
        "A steel-joist floor with gypsum concrete, and steel-stud walls.",
        nrc.steel_stacked("LBd-21"),
    ),
    "masonry-horizontal": Starter(
        "Masonry, side by side",
        "A calcium-silicate wall between concrete floors, estimated by Annex B.",
        _MASONRY_SIDE_BY_SIDE,
        (_PARTY_WALL, *_MASONRY),
    ),
    "masonry-vertical": Starter(
        "Masonry, stacked",
        "A concrete floor between masonry walls, estimated by Annex B.",
        iso.heavy_stacked() | {"method": "simplified"},
        _MASONRY,
    ),
}


def start_pair(project: Project, starter: Starter, name: str, user: Any) -> RoomPair:
    """Raises InvalidInputError."""
    spec = starter.spec(name)
    with changing(project.pk) as row:
        if own := starter.own_requirement(context_of(row).requirement_record()):
            spec = spec.model_copy(update={"requirement": own})
        codes = row.own_records.filter(kind=OwnRecord.Kind.ASSEMBLY).values_list("code", flat=True)
        taken = {code.casefold() for code in codes}
        records = [validated(AssemblyRecord, data) for data in starter.assemblies]
        OwnRecord.objects.bulk_create(
            OwnRecord(project=row, kind=OwnRecord.Kind.ASSEMBLY, code=record.code, values=record.as_data())
            for record in records
            if record.code.casefold() not in taken
        )
        return saving.add_pairs(row, [spec], user)[0]
