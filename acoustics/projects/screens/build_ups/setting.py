"""Where a record is being made, and for what use."""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from django.http import HttpRequest

from acoustics.projects import storage
from acoustics.projects.calculation.resolving.engine_input import DataRecord
from acoustics.projects.calculation.suitability import Misfit
from acoustics.projects.models import OwnRecord, Project, RoomPair
from acoustics.projects.screens.editor.form.choices import Place
from acoustics.projects.storage.own_record_saving import record_named
from catalog.library import Library, Shelf
from catalog.records import AssemblyRecord, LiningRecord

_ASSEMBLY, _LINING = OwnRecord.Kind.ASSEMBLY, OwnRecord.Kind.LINING


class Use(NamedTuple):
    """`fits` is an assembly's `kind` or a lining's `position`. `faces` name the first and the last."""

    noun: str
    makes: str
    fits: str
    stem: str
    start: str = ""
    faces: tuple[str, str] = ("", "")


T = TypeVar("T")
_STUD_WALL = "G16_SS92(406)_GFB92_G16"
USES = {
    "wall": Use("wall", _ASSEMBLY, "wall", "WALL", _STUD_WALL, ("First face", "Other face")),
    "floor": Use("floor", _ASSEMBLY, "floor", "FLOOR", "CON200", ("Top", "Underside")),
    "element": Use(
        "wall or floor", _ASSEMBLY, "any", "ELEMENT", "CON200", ("First face, or top", "Other face")
    ),
    "leaf": Use("leaf", _ASSEMBLY, "any", "LEAF", "2G16", ("Facing the room", "Facing the cavity")),
    "wall-lining": Use(
        "wall lining",
        _LINING,
        "wall",
        "LINING",
        "SS41(406)_GFB38_G13",
        ("Against the wall", "Facing the room"),
    ),
    "floor-lining": Use(
        "floating floor or covering", _LINING, "floor", "TOPPING", "RES30[20]_SCR55", ("Top", "On the floor")
    ),
    "ceiling-lining": Use(
        "ceiling",
        _LINING,
        "ceiling",
        "CEILING",
        "AIR150_GFB100_G13",
        ("Against the floor above", "Underside"),
    ),
    "any-lining": Use(
        "lining", _LINING, "any", "LINING", "SS41(406)_GFB38_G13", ("Against the base", "Facing the room")
    ),
    "junction": Use("junction", OwnRecord.Kind.JUNCTION, "", "JUNCTION"),
}
# The lightest common studs, which those of the starts above are.
START_STEEL_MM = 0.46


def use_of(record: DataRecord) -> Use:
    if isinstance(record, LiningRecord):
        return USES[f"{record.position}-lining"]
    return USES.get(record.kind, USES["element"])


@dataclass(frozen=True)
class Setting:
    """`held` is the record that the user starts from. `place` is None away from a room pair."""

    project: Project
    library: Library
    use: Use
    held: Any = None
    place: Place | None = None
    # Whether a build-up of the project is only the start of another.
    copying: bool = False

    @classmethod
    def at_picker(cls, request: HttpRequest, pair: RoomPair) -> "Setting | None":
        """The query is that of the picker's search. None if the form has no such picker."""
        library = storage.context_of(pair.project).library
        place = Place.asked_for(request.GET, library)
        if place is None:
            return None
        return cls(pair.project, library, USES[place.use], place.held, place)

    @property
    def shelf(self) -> Shelf[Any]:
        return self.library.linings if self.use.makes == _LINING else self.library.assemblies

    @property
    def base(self) -> AssemblyRecord | None:
        """What a lining is being put on."""
        return self.place.base if self.place and self.use.makes == _LINING else None

    @property
    def faces(self) -> tuple[str, str]:
        if self.place and self.use is USES["wall"]:
            if self.place.at_junction:
                return "Facing into the rooms", "Facing away from the rooms"
            return "Facing the source room", "Facing the receiving room"
        if not self.base:
            return self.use.faces
        on_base = f"On {self.base.code}"
        return (self.use.faces[0], on_base) if self.listed_backward else (on_base, self.use.faces[1])

    @property
    def listed_backward(self) -> bool:
        """A lining's short code runs from its base, but a floating floor is listed as it is drawn: from the top."""
        return self.use is USES["floor-lining"]

    def in_order(self, layers: list[T]) -> list[T]:
        """From the order of a short code to that of the form, or back."""
        return layers[::-1] if self.listed_backward else layers

    def misfit(self, record: DataRecord) -> Misfit | None:
        return self.place.misfit(record) if self.place else None

    def takes(self, record: DataRecord) -> bool:
        misfit = self.misfit(record)
        return not (misfit and misfit.refused)

    def proposed_code(self) -> str:
        """It names no layer, so that it stays true when they change."""
        number = 1
        while self.record_named(f"{self.use.stem}-{number}"):
            number += 1
        return f"{self.use.stem}-{number}"

    def record_named(self, code: str) -> DataRecord | None:
        return record_named(self.library, self.use.makes, code)
