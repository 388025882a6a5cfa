"""A field as the page shows it, with its text, its errors and the record that it names."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString

from acoustics.compiled_queries import compiled
from acoustics.engine.rooms.layout import edge_noun
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation.entered_for import orientation_of
from acoustics.projects.models import OwnRecord
from acoustics.projects.schema import units as sizes
from acoustics.projects.schema.airborne import DATA_KEYS
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord

from .editing import State
from .form import wording
from .form.carrying import CLEARED, entry_at, in_words, suggestion
from .form.choices import Offer, Place, shelf_for
from .form.fields import OWN_TARGET, Node, full_title, name_of, nearest, tree, walk
from .form.suiting import WITHOUT_ASSEMBLY
from .form.typed import EXACT

_RECORD_PAGES: dict[type, tuple[str, str]] = {
    AssemblyRecord: (OwnRecord.Kind.ASSEMBLY, "catalog:assembly"),
    LiningRecord: (OwnRecord.Kind.LINING, "catalog:lining"),
    JunctionRecord: (OwnRecord.Kind.JUNCTION, "catalog:junction"),
}
# Fields that are needless in some forms, and are then shown only while they hold a value.
_GIVEN_BY_A_BUILD_UP = (
    "mass_kg_m2",
    "source_leaf",
    "receiving_leaf",
    "source_leaf_lining",
    "receiving_leaf_lining",
)
_OF_KNOWN_DATA = (*DATA_KEYS, "reference", "estimated", "listed", "source_lining", "receiving_lining")
_OTHER_STANDARD = {"astm": ("rw", "c", "ctr"), "iso": ("stc",)}
_SPECTRUM_HINT = "Paste bands and values from a spreadsheet, or type 125: {}; 160: {}; …"


def id_of(name: str) -> str:
    return f"field-{name.replace('.', '-')}"


# Never changed, but a frozen dataclass takes four times as long to make, and an edit makes hundreds.
@dataclass(slots=True, unsafe_hash=True)
class Control:
    """`kind` is that of its Node, or "segments", "remark" or "fold". `blank` is what an empty field stands for."""

    name: str
    kind: str
    label: str
    help: str = ""
    text: str = ""
    exact: str = ""
    unit: str = ""
    blank: str = ""
    required: bool = False
    wide: bool = False
    errors: tuple[str, ...] = ()
    options: tuple[tuple[str, str], ...] = ()
    offer: Offer | None = None
    record_url: str = ""
    children: tuple["Control", ...] = ()
    # Whether it holds something other than its default, or is asked for by an error elsewhere.
    in_use: bool = False
    # What its value was entered for, if the user must confirm it; and a code that one press would choose.
    doubt: str = ""
    suggestion: str = ""

    @property
    def id(self) -> str:
        return id_of(self.name)

    @property
    def has_errors(self) -> bool:
        return bool(self.errors or self.doubt) or any(child.has_errors for child in self.children)

    @property
    def html(self) -> SafeString:
        return _rendered(self)


@lru_cache(maxsize=4096)
def _rendered(control: Control) -> SafeString:
    """An edit changes one or two of a hundred controls, and rendering the others was most of its time."""
    return render_to_string("projects/editor/control.html", {"control": control})


@compiled
def _own_keys(project: int) -> QuerySet[OwnRecord, tuple[str, str, int]]:
    return OwnRecord.objects.filter(project=project).values_list("kind", "code", "pk")


def fold(name: str, label: str, children: Iterable[Control]) -> Control:
    inside = tuple(children)
    return Control(name, "fold", label, children=inside, in_use=any(child.in_use for child in inside))


class Controls:
    """Makes the controls of one form."""

    def __init__(self, state: State) -> None:
        self.state, self.texts = state, state.form.texts
        self.vertical = orientation_of(self.texts) == "vertical"
        self.specifications = state.evaluation.specifications if state.evaluation and state.saved else ()
        self.nodes = dict(walk(tree(self.texts)))
        self.errors: dict[str, list[str]] = defaultdict(list)
        self._doubts = dict(state.doubts)
        self._asked_for = set()
        for problem in state.problems:
            name = self.target(name_of(problem.place))
            self.errors[name].append(problem.message)
            if "has no mass per area" in problem.message:
                self._asked_for.add(f"{name.rpartition('.')[0]}.mass_kg_m2")

    def target(self, name: str) -> str:
        """Where on the page something about this place belongs; for two sizes, at the first."""
        name = nearest(name, self.nodes)
        return f"{name}.0" if name.endswith(("_m", "_m3")) and self.nodes[name].kind == "row" else name

    def doubts_by_cause(self) -> list[tuple[str, list[tuple[str, str, str]]]]:
        """By what they were entered for, the values to confirm: each field's id, its title and its value."""
        found = defaultdict(list)
        for name, node in self.nodes.items():
            if name in self._doubts:
                value = in_words(node, self.texts.get(name, ""), self.state.form.units)
                found[self._doubts[name]].append((id_of(name), full_title(name, self.nodes), value))
        return list(found.items())

    def of(self, *names: str) -> list[Control]:
        return [control for name in names for control in self._controls(name, self.nodes[name])]

    def _controls(self, name: str, node: Node) -> list[Control]:
        if self._needless(name, node.key) and not self._holds_something(name):
            return []
        if node.is_field:
            return [self._field(name, node)]
        children = self.of(*(f"{name}.{child.key}" for child in node.children))
        if node.kind == "row":
            blank = wording.BLANKS.get(node.key, "")
            halves = [replace(child, blank=blank) for child in children]
            return halves if node.required else [replace(halves[0], help=node.help), *halves[1:]]
        group = replace(
            fold(name, node.title, children), help=node.help, errors=tuple(self.errors.get(name, ()))
        )
        return [replace(group, kind="group") if node.required or node.key in DATA_KEYS else group]

    def _needless(self, name: str, key: str) -> bool:
        """Whether the field has nothing to say, as the form stands."""
        part = name.rpartition(".")[0]
        if key in _OTHER_STANDARD.get(self.texts.get("standard", ""), ()):
            return True
        if key in _GIVEN_BY_A_BUILD_UP:
            record = self.state.context.library.assemblies.get(self.texts.get(f"{part}.assembly", ""))
            return bool(record and record.build_up)
        if key in ("assumed", "reviewed"):
            return not self.texts.get(f"{part}.assumed")
        if key == "covering":
            return not self.texts.get("impact")
        if self.texts.get(f"{part}.specified") or self.texts.get(f"{part}.type") == "specified":
            return key in _OF_KNOWN_DATA
        return key == "least"

    def _holds_something(self, name: str) -> bool:
        below = (name, *(f"{name}.{child.key}" for child in self.nodes[name].children))
        return any(self.texts.get(one) or self.errors.get(one) for one in below)

    def _field(self, name: str, node: Node) -> Control:
        text, units = self.texts.get(name, ""), self.state.form.units
        control = Control(
            name,
            node.kind,
            node.title,
            self._help(name, node),
            text,
            self.texts.get(name + EXACT, ""),
            sizes.symbol(node.dimension, units) if node.kind == "size" else node.unit,
            "" if node.required else self._blank(node),
            node.required,
            node.kind in ("notes", "spectrum") or (node.kind == "curve" and len(text) > 20),
            tuple(self.errors.get(name, ())),
            in_use=text not in ("", node.default) or name in self._asked_for,
            doubt=self._doubts.get(name, ""),
        )
        if node.required and (offered := suggestion(self.texts, name)):
            control = replace(control, suggestion=offered.text)
        if node.key == "assembly" and self.texts.get(f"{name.rpartition('.')[0]}.type") in WITHOUT_ASSEMBLY:
            control = replace(control, blank="Choose to calculate it…", help="")
        if node.kind == "code":
            return self._picker(
                replace(control, blank=control.blank or ("Choose…" if node.required else "None"))
            )
        if node.key == "edge":
            edges = ((str(edge), f"{edge}: {edge_noun(self.vertical, edge)}") for edge in (1, 2, 3, 4))
            return self._select(replace(control, help=""), tuple(edges))
        if node.key == "assumed":
            return replace(control, kind="remark", help="")
        if node.key == "reviewed":
            return replace(control, wide=True, help="")
        if node.key == "least":
            return self._least(control)
        if node.kind == "curve":
            return replace(control, blank="Value or bands")
        if node.kind == "requirement":
            return self._requirement(control)
        if node.kind == "choice":
            return self._select(replace(control, text=text or node.default or ""), node.choices, node.default)
        return control

    def _help(self, name: str, node: Node) -> str:
        if not self.texts.get(name) and (cleared := entry_at(self.texts, name + CLEARED)):
            return f"Was {in_words(node, cleared.text, self.state.form.units)}, for {cleared.former}."
        return self.state.reading.remarks.get(name, node.help)

    def _least(self, control: Control) -> Control:
        """In the terms of its specification, whose figure stands in the empty field."""
        for each in self.specifications:
            if control.name == name_of((*each.place, "least")):
                terms = f"As {each.quantity}{', all its paths together and in place' * (each.place[0] == 'junctions')}."
                blank = control.blank if each.taken is None else f"Worked out: {figure(each.taken)}"
                return replace(control, help=terms, blank=blank)
        return control

    def _picker(self, control: Control) -> Control:
        library = self.state.context.library
        shelf = shelf_for(control.name, library)
        record = shelf.get(control.text)
        if record is None:
            return control
        own_kind, catalog_page = _RECORD_PAGES[type(record)]
        if pk := shelf.is_own(record.code) and self.own_records.get((own_kind, record.code)):
            url = reverse("projects:record", args=[pk])
        else:
            url = reverse(catalog_page, args=[record.code])
        return replace(control, offer=Place(control.name, self.texts, library).offer(record), record_url=url)

    @cached_property
    def own_records(self) -> dict[tuple[str, str], int]:
        return {(kind, code): pk for kind, code, pk in _own_keys(self.state.row.project_id)}

    def _blank(self, node: Node) -> str:
        if node.kind == "spectrum":
            return _SPECTRUM_HINT.format(*((0.4, 0.35) if node.unit == "s" else (40, 42)))
        if node.key == "design_margin_db":
            return figure(self.state.context.design_margin_db)
        if node.default and node.kind == "size":
            return sizes.size_text(node.default, self.state.form.units, node.dimension)
        if node.kind in ("number", "text") and node.default not in (None, ""):
            return str(node.default)
        return wording.BLANKS.get(node.key, "")

    @staticmethod
    def _select(
        control: Control, options: tuple[tuple[str, str], ...], default: str | None = None
    ) -> Control:
        """A text that is not among the options is offered too, so that showing the form never changes it."""
        if not default and not (control.required and control.text):
            options = (("", control.blank or "Choose…"), *options)
        if control.text not in dict(options):
            options = (*options, (control.text, control.text))
        return replace(control, kind="choice", options=options)

    def _requirement(self, control: Control) -> Control:
        context = self.state.context
        shelf, inherited = context.library.requirements, context.requirement
        record = shelf.get(inherited) if isinstance(inherited, str) else inherited
        blank = f"As the project: {record.name if record else inherited}"
        options = (
            *((one.code, one.name) for one in shelf.offered()),
            (OWN_TARGET, "A target for this pair…"),
        )
        chosen = shelf.get(control.text)
        return self._select(
            replace(control, blank=blank, help="", text=chosen.code if chosen else control.text), options
        )
