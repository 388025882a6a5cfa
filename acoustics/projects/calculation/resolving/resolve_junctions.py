"""Each type of junction as the engine takes it."""

from collections.abc import Callable
from typing import Any

from acoustics.engine.errors import Place
from acoustics.engine.junctions import (
    ceiling,
    clt,
    flexible,
    framed,
    given_kij,
    irregular,
    measured,
    mixed,
    no_flanking,
    rigid,
    specified,
)
from acoustics.engine.rooms.inputs import Assembly, Surface
from acoustics.engine.spectra.rated import specified_data
from acoustics.engine.standards import FLANKING_LIMIT_DB
from catalog.records import AssemblyRecord

from ...schema import junctions as keys
from .. import suitability
from .engine_input import engine_assembly, engine_flanking_impact, engine_paths, engine_specified
from .lookup import Lookup

Base = tuple[AssemblyRecord | None, Assembly | None]
_ON_AN_ELEMENT = (keys.WithElement, keys.WithMeasuredPaths)


class JunctionLookup:
    """One junction's keys, with the records that they name."""

    def __init__(self, lookup: Lookup, index: int, separating: Base) -> None:
        self.lookup, self.separating = lookup, separating
        self.spec: Any = lookup.spec.junctions[index]
        self.name = f"J{index + 1}"
        self.place: Place = ("junctions", index)
        self.edge = lookup.spec.edge_of(index)
        self.position = suitability.flanking_position(lookup.spec.orientation, self.edge)

    def element(self, key: str = "assembly") -> Base:
        mass = getattr(self.spec, "mass_kg_m2", None) if key == "assembly" else None
        return self.lookup.assembly(getattr(self.spec, key, None), (*self.place, key), self.position, mass)

    def surface(self, room: str, on: Base, position: suitability.Position | None = None) -> Surface:
        key = f"{room}_lining"
        # A kind without an element has no surface to check; the engine flags its linings as idle.
        position = (position or self.position) if isinstance(self.spec, _ON_AN_ELEMENT) else None
        face = room == "receiving" if on is self.separating else position == "ceiling"
        mass = getattr(
            self.lookup.spec.separating if on is self.separating else self.spec, "mass_kg_m2", None
        )
        code = getattr(self.spec, key)
        # A build-up's own lining is nobody's slip where the junction's one path passes it by.
        passed_by = not code and {"source": "F", "receiving": "f"}[room] not in getattr(
            self.spec, "path", "Ff"
        )
        lining = (
            None if passed_by else self.lookup.lining(code, (*self.place, key), on[0], position, face, mass)
        )
        return Surface(on[1], lining, getattr(self.spec, f"{room}_area_m2", None))

    def common(
        self, source: Surface | None = None, receiving: Surface | None = None, on: Base | None = None
    ) -> dict[str, Any]:
        """The arguments that every kind takes."""
        spec, first = self.spec, on or self.element()
        second = self.element("receiving_assembly") if getattr(spec, "receiving_assembly", None) else first
        found = {"edge": self.edge, "role": spec.role, "length_m": spec.length_m}
        found |= {"source": source or self.surface("source", first)}
        found |= {"receiving": receiving or self.surface("receiving", second)}
        if hasattr(spec, "losses"):
            found["losses"] = self.lookup.losses(spec.losses, self.name, self.place)
        return found

    def curves(self, key: str, quantity: str) -> dict[str, Any]:
        return {
            path: self.lookup.curve(curve, f"{self.name}: {quantity} of {path}", (*self.place, key, path))
            for path, curve in getattr(self.spec, key)
            if curve is not None
        }

    def lab_ts(self) -> dict[str, Any]:
        found = {
            which: self.lookup.spectrum(
                getattr(self.spec, f"lab_{which}_ts_s"), f"{self.name}: Ts in the test", self.place
            )
            for which in ("flanking", "separating")
        }
        return {which: ts for which, ts in found.items() if ts}


def _measured(at: JunctionLookup) -> no_flanking.Junction:
    lookup, spec, place = at.lookup, at.spec, (*at.place, "data")
    record = lookup.record(lookup.library.junctions, spec.data, place)
    if record is None:
        return no_flanking.NoFlanking()
    kind = suitability.edge_kind(lookup.spec.orientation, at.edge)
    lookup.check(
        suitability.junction_misfit(record, kind, lookup.spec.separating.assembly, spec.assembly), place
    )
    on = at.element()
    if not spec.assembly and (tested := lookup.library.assemblies.get(record.tested_flanking)):
        # It decides which linings count, though none of its own values enter a path.
        lookup.records.setdefault(id(tested), tested)
        on = tested, engine_assembly(tested)
    return measured.Measured(
        **at.common(on=on),
        data=engine_paths(record),
        quantity=record.quantity,
        basis="Listed"
        if record.listed
        else "Estimated"
        if record.estimated and record.quantity == "dnf"
        else "Measured",
        lab_length_m=None if record.field_measured else record.lab_length_m,
        lab_ts=at.lab_ts(),
        **engine_flanking_impact(record),
        **({"lab_area_m2": record.lab_area_m2} if record.quantity == "flanking" else {}),  # type: ignore[arg-type]
    )


def _basis(spec: keys.GivenDnf | keys.SuspendedCeiling) -> str:
    return "listed" if spec.listed else "measured"


def _given_dnf(at: JunctionLookup) -> no_flanking.Junction:
    spec = at.spec
    data = {
        path: at.lookup.measurement(
            spec.dnf[path],
            f"Dn,f of {at.name}, {path}",
            spec.reference,
            (*at.place, "dnf", path),
            _basis(spec),
        )
        for path in ("Ff", "Fd", "Df", "combined")
        if path in spec.dnf
    }
    return measured.Measured(
        **at.common(),
        data=data,
        quantity="dnf",
        lab_length_m=spec.lab_length_m,
        lab_ts=at.lab_ts(),
        data_key="dnf",
        basis="Listed" if spec.listed else "Measured" if spec.field_measured else "Given",
    )


def _suspended_ceiling(at: JunctionLookup) -> no_flanking.Junction:
    spec = at.spec
    return ceiling.SuspendedCeiling(
        **at.common(),
        data=at.lookup.measurement(
            spec.dnf, f"Dn,f of {at.name}", spec.reference, (*at.place, "dnf"), _basis(spec)
        ),
        height_m=spec.plenum_height_m,
        absorber_m=spec.absorber_mm and spec.absorber_mm / 1000,
        lab_height_m=float(spec.lab_height_m),
        lab_length_m=float(spec.lab_length_m),
        lab_area_m2=float(spec.lab_area_m2),
    )


def _specified(at: JunctionLookup) -> no_flanking.Junction:
    lookup, spec = at.lookup, at.spec
    lookup.named(lookup.library.assemblies, spec.assembly, (*at.place, "assembly"))
    return specified.SpecifiedJunction(
        **at.common(on=(None, None)),
        name=spec.description,
        specified=engine_specified(spec.least),
        data=specified_data(float(spec.least or FLANKING_LIMIT_DB)),
    )


def _staggered(at: JunctionLookup) -> no_flanking.Junction:
    room = at.spec.runs_on_in
    position = suitability.separating_positions(at.lookup.spec.orientation)[room == "receiving"]
    runs_on: dict[str, Any] = {room: at.surface(room, at.separating, position)}
    return irregular.Staggered(**at.common(**runs_on), runs_on_in=room)


def _thickness_change(at: JunctionLookup) -> no_flanking.Junction:
    if at.spec.path != "Ff":
        # The flanking element then lies in the plane of the separating one.
        at.position = suitability.separating_positions(at.lookup.spec.orientation)[at.spec.path == "Df"]
    return irregular.TwoElements(**at.common(), shape="thickness-change", path=at.spec.path)


def _passing(
    kind: type[no_flanking.Junction], *names: str, **fixed: Any
) -> Callable[[JunctionLookup], no_flanking.Junction]:
    """A kind whose further keys go to the engine as they are."""
    return lambda at: kind(**at.common(), **{name: getattr(at.spec, name) for name in names}, **fixed)


_BUILDERS: dict[type[keys.AtEdge], Callable[[JunctionLookup], no_flanking.Junction]] = {
    keys.RigidCross: _passing(rigid.Rigid, "simulation", shape="cross"),
    keys.RigidT: _passing(rigid.Rigid, "simulation", shape="t"),
    keys.Diagonal: _passing(rigid.Diagonal, "simulation"),
    keys.Flexible: _passing(flexible.Flexible, "shape", "isolated", "load_kn_m2", "stiffness_mn_m3"),
    keys.FramedOnHeavy: _passing(mixed.FramedOnHeavy),
    keys.NoContact: _passing(mixed.NoContact),
    keys.Corner: _passing(irregular.TwoElements, "path", "simulation", shape="corner"),
    keys.ThicknessChange: _thickness_change,
    keys.Staggered: _staggered,
    keys.CltT: _passing(clt.CrossLaminated, shape="t"),
    keys.CltCross: _passing(clt.CrossLaminated, "continuous", shape="cross"),
    keys.TimberFrame: _passing(framed.TimberFrame, "detail"),
    keys.GivenKij: lambda at: given_kij.GivenIndices(
        **at.common(), indices=at.curves("kij_db", "Kij"), reference=at.spec.reference
    ),
    keys.GivenDvn: lambda at: framed.GivenDifferences(
        **at.common(),
        given=at.curves("dvn_db", "Dv,ij,n"),
        inner_leaves=at.spec.inner_leaves,
        reference=at.spec.reference,
    ),
    keys.Measured: _measured,
    keys.GivenDnf: _given_dnf,
    keys.SuspendedCeiling: _suspended_ceiling,
    keys.SpecifiedJunction: _specified,
    keys.NoFlanking: _passing(no_flanking.NoFlanking),
}


def resolve_junction(lookup: Lookup, index: int, separating: Base) -> no_flanking.Junction:
    at = JunctionLookup(lookup, index, separating)
    return _BUILDERS[type(at.spec)](at)
