"""The cards of the form: what each shows at once, and what it folds away."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property, partial

from acoustics.engine.rooms.layout import edge_noun, is_floor
from acoustics.projects.calculation.descriptions import description_in
from acoustics.projects.calculation.entered_for import edge_of
from acoustics.projects.drawings.junctions import junction_svg
from acoustics.projects.drawings.rooms import percent

from .controls import Control, Controls, fold, id_of
from .form.fields import OWN_TARGET, item_types
from .form.outline import outline
from .remembered import Remembered
from .result_panel import path_text

# The keys of a junction that are rarely needed. One that its type requires is shown at once all the same.
_RARE = {
    *("receiving_assembly", "edge", "role", "length_m", "source_area_m2", "receiving_area_m2"),
    *("mass_kg_m2", "description", "simulation", "losses", "lab_flanking_ts_s", "lab_separating_ts_s"),
}
_LININGS = ("source_lining", "receiving_lining")
_SETTINGS = ("orientation", "standard", "method")
_MORE = "Mass, inner leaves, losses"
_TO_REVIEW = ("assumed", "reviewed")
_SPECIFYING = ("specified", "least")
_IMPACT = ("impact", "covering")
_TARGET_KEYS = ("name", "quantity", "limit")
_IMPACT_TARGET_KEYS = ("impact_quantity", "impact_limit")


@dataclass(frozen=True)
class Body:
    controls: tuple[Control, ...]
    drawing: str = ""
    build_up: str = ""
    errors: tuple[str, ...] = ()

    @cached_property
    def digest(self) -> str:
        """The page sends it back, and a body that has not changed is not sent again."""
        shown = "".join(control.html for control in self.controls)
        shown += repr((self.drawing, self.build_up, self.errors))
        return hashlib.blake2b(shown.encode(errors="replace"), digest_size=8).hexdigest()


@dataclass(frozen=True)
class Section:
    """`share` is its part of the sound, 0 to 1. `removal` is the action that removes it."""

    name: str
    title: str
    body: Body
    key: str = ""
    help: str = ""
    share: float | None = None
    rating: str = ""
    removal: str = ""
    unchanged: bool = False

    @property
    def id(self) -> str:
        return id_of(self.name)

    @property
    def percent(self) -> str:
        return percent(self.share or 0)


class Sections:
    """`digests` are those of the bodies that the page already has."""

    def __init__(self, controls: Controls, digests: dict[str, str]) -> None:
        self.controls, self.digests = controls, digests
        self.state, self.texts, self.nodes = controls.state, controls.texts, controls.nodes
        self.remembered, evaluation = Remembered(controls), self.state.evaluation
        self.result = evaluation.result if evaluation and self.state.saved else None
        self.drawn = self.state.reading.spec or outline(self.texts, self.state.spec, self.state.reading.units)

    def _body(self, name: str, controls: list[Control], drawing: str = "") -> Body:
        offers = [
            one.offer for one in controls if one.offer and (one.required or one.name == f"{name}.assembly")
        ]
        is_group = name in self.nodes and not self.nodes[name].is_field
        return Body(
            tuple(controls),
            drawing,
            description_in(offers[0].record, self.state.form.units) if offers else "",
            tuple(self.controls.errors.get(name, ())) if is_group else (),
        )

    def _section(self, name: str, title: str, content: list[Control] | Body, removal: str = "") -> Section:
        body = content if isinstance(content, Body) else self._body(name, content)
        key, help_text = (self.nodes[name].title, self.nodes[name].help) if name[-1].isdigit() else ("", "")
        unchanged = self.digests.get(name) == body.digest
        section = Section(name, title, body, key, help_text, removal=removal, unchanged=unchanged)
        return self._with_share(section)

    def _with_share(self, section: Section) -> Section:
        if self.result is None:
            return section
        result, key = self.result, section.key or ("D" if section.name == "separating" else "")
        if key in result.unrated:
            return section
        block = next((block for block in result.blocks if block.key == key), None)
        if block and (rating := result.block_rating(block)) is not None:
            share = result.block_share(block)
        elif key in result.shares:
            rating, share = result.path_ratings[key], result.shares[key]
        else:
            return section
        return replace(section, share=share, rating=path_text(result, rating))

    def rooms(self) -> Section:
        of = self.controls.of
        settings = [replace(one, kind="segments", help="") for one in of(*_SETTINGS)]
        impact = [replace(one, help="") for one in of(*_IMPACT)]
        return self._section("rooms", "Rooms", [*settings, *of("sides_m", "depths_m"), *impact])

    def options(self) -> Section:
        """Holds every key of a pair that has no other place."""
        placed = {*_SETTINGS, *_IMPACT, "sides_m", "depths_m", "separating", "junctions", "airborne"}
        placed |= {
            "name",
            "level",
            "source_room",
            "receiving_room",
            "requirement",
            "design_margin_db",
            "notes",
        }
        rest = [name for name in self.nodes if "." not in name and name not in placed]
        label = "Irregular rooms, octave bands, Waterhouse correction"
        return self._section("options", "", [fold("options.more", label, self.controls.of(*rest))])

    def names(self) -> Section:
        controls = self.controls.of("name", "level", "source_room", "receiving_room")
        return self._section("names", "", [replace(control, help="") for control in controls])

    def separating(self) -> Section:
        title = f"Separating {'floor' if self.controls.vertical else 'wall'}"
        return self._section("separating", title, self.remembered.part("separating", self._separating))

    def _separating(self) -> Body:
        keys = [child.key for child in self.nodes["separating"].children]
        first = ("assembly", *_LININGS)
        rest = self.controls.of(*(f"separating.{key}" for key in keys if key not in (*first, *_TO_REVIEW)))
        controls = self.controls.of(*(f"separating.{key}" for key in (*first, *_TO_REVIEW)))
        controls += rest if len(rest) == 1 else [fold("separating.more", _MORE, _folds_last(rest))]
        return self._body("separating", controls)

    def junctions(self) -> list[Section]:
        count = len(item_types(self.texts, "junctions"))
        sections = []
        for index in range(count):
            name, role = f"junctions.{index}", self.drawn.junctions[index].role
            title = edge_noun(self.controls.vertical, edge_of(self.texts, index), role).capitalize()
            body = self.remembered.part(name, partial(self._junction, index, count))
            sections.append(
                self._section(name, title, body, f"remove junctions {index}" if count > 1 else "")
            )
        return sections

    def _junction(self, index: int, count: int) -> Body:
        name, edge = f"junctions.{index}", edge_of(self.texts, index)
        node = self.nodes[name]
        rare = _RARE - ({"edge"} if count != 4 or self.texts.get(f"{name}.edge") else set())
        if self.texts[f"{name}.type"] == "specified":
            rare = rare - {"description"}
        folded = [child for child in node.children if child.key in rare and not child.required]
        shown = sorted(
            (child for child in node.children if child not in folded),
            key=lambda child: (
                child.key != "assembly",
                child.key != "type",
                child.kind != "code",
                child.key in _LININGS,
            ),
        )
        controls = _folds_last(self.controls.of(*(f"{name}.{child.key}" for child in shown)))
        rest = _folds_last(self.controls.of(*(f"{name}.{child.key}" for child in folded)))
        if not is_floor(self.controls.vertical, edge):
            # A wall's heading already tells its role, so that alone need not open the fold.
            rest = [replace(one, in_use=False) if one.name == f"{name}.role" else one for one in rest]
        controls += [fold(f"{name}.more", "Role, sizes and more", rest)] if rest else []
        return self._body(name, controls, junction_svg(self.drawn, index, self.state.context.library))

    def airborne(self) -> list[Section]:
        sections = []
        for node in self.nodes["airborne"].children:
            name = f"airborne.{node.key}"
            fields = sorted(
                node.children, key=lambda child: (not child.required, child.key not in _SPECIFYING)
            )
            controls = _folds_last(self.controls.of(*(f"{name}.{child.key}" for child in fields)))
            title = dict(node.child("type").choices).get(self.texts[f"{name}.type"], "Airborne path")
            removal = f"remove airborne {node.key}"
            sections.append(self._section(name, title, controls, removal=removal))
        return sections

    def requirement(self) -> Section:
        of = self.controls.of
        controls = of("requirement", "design_margin_db")
        if self.texts.get("requirement") == OWN_TARGET:
            first = _TARGET_KEYS + (_IMPACT_TARGET_KEYS if self.texts.get("impact") else ())
            rest = [child.key for child in self.nodes["requirement"].children if child.key not in first]
            controls += of(*(f"requirement.{key}" for key in first))
            more = of(*(f"requirement.{key}" for key in rest))
            controls.append(fold("requirement.more", "Deduction, clause and more", more))
        return self._section("judging", "Requirement and notes", [*controls, *of("notes")])


def _folds_last(controls: list[Control]) -> list[Control]:
    """Groups take a whole row, so they follow the single fields."""
    return sorted(controls, key=lambda control: (bool(control.children), control.wide))
