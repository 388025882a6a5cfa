"""The keys of each type of junction. A class's title and docstring are shown to the user."""

from typing import Annotated, Literal, Self, get_args

from pydantic import ConfigDict, Field, model_validator

from acoustics.engine.junctions.framed import Detail
from acoustics.engine.rooms.inputs import Role
from catalog.records import Measurement, PathName
from catalog.validation import (
    Area,
    Code,
    Length,
    Line,
    Mass,
    Paragraph,
    SecondsSpectrum,
    Strict,
    Typed,
    refuse,
)

from .values import (
    ASSUMED,
    DERIVED_LOSSES,
    LISTED,
    REVIEWED,
    JunctionCurve,
    Least,
    LossesSpec,
    listed_has_its_reference,
)


class AtEdge(Strict):
    type: str
    edge: Annotated[int, Field(ge=1, le=4), Typed] | None = Field(
        None,
        title="Edge",
        description="1 to 4. Needed unless there are exactly four junctions, in that order.",
    )
    role: Role | None = Field(
        None, title="Role", description="Decides which element runs through where two flanking ones meet."
    )
    length_m: Length | None = Field(None, title="Junction length")
    description: Line = Field("", title="The detail in words")
    source_lining: Code | None = Field(None, title="Lining in the source room")
    receiving_lining: Code | None = Field(None, title="Lining in the receiving room")
    assumed: Paragraph = ASSUMED
    reviewed: bool = REVIEWED

    _listed_has_its_reference = model_validator(mode="after")(listed_has_its_reference)


class WithAreas(AtEdge):
    source_area_m2: Area | None = Field(None, title="Area in the source room")
    receiving_area_m2: Area | None = Field(None, title="Area in the receiving room")


class WithElement(WithAreas):
    assembly: Code = Field(title="Flanking assembly")
    mass_kg_m2: Mass | None = Field(
        None,
        title="Mass",
        description="Where the record states none. It replaces one worked out from layers.",
    )
    losses: LossesSpec = DERIVED_LOSSES


class WithTwoElements(WithElement):
    receiving_assembly: Code | None = Field(None, title="Another assembly in the receiving room")


class RigidCross(WithTwoElements):
    """Heavy elements, rigidly joined. Both run on through the junction."""

    model_config = ConfigDict(title="Rigid cross")
    type: Literal["rigid-cross"]
    simulation: bool = Field(False, title="Use the simulation data of E.4")


class RigidT(WithTwoElements):
    """Heavy elements, rigidly joined. The separating element ends at the flanking one."""

    model_config = ConfigDict(title="Rigid T")
    type: Literal["rigid-t"]
    simulation: bool = Field(False, title="Use the simulation data of E.4")


class Indices(Strict):
    Ff: JunctionCurve
    Fd: JunctionCurve
    Df: JunctionCurve
    Dd: JunctionCurve | None = Field(
        None,
        title="Dd",
        description="Into the separating element's continuation, at a cross; for its losses.",
    )


class GivenKij(WithTwoElements):
    """Vibration reduction indices of your own, as single numbers or spectra."""

    model_config = ConfigDict(title="Given Kij")
    type: Literal["given-kij"]
    kij_db: Indices = Field(title="Kij")
    reference: Line = Field("", title="Source of the data")


class Flexible(WithTwoElements):
    """Heavy walls with resilient joints (E.3.4)."""

    model_config = ConfigDict(title="Flexible interlayers")
    type: Literal["flexible"]
    shape: Literal["t", "cross"] = Field("t", title="Shape")
    isolated: Literal["flanking", "separating"] = Field("flanking", title="Behind the interlayers")
    load_kn_m2: Annotated[float, Field(ge=0, le=10_000), Typed] = Field(title="Load on the interlayer")
    stiffness_mn_m3: Annotated[float, Field(ge=1, le=5000), Typed] = Field(title="Dynamic stiffness")


class FramedOnHeavy(WithTwoElements):
    """A framed double-leaf element meets a heavy one (E.3.5)."""

    model_config = ConfigDict(title="Framed on heavy")
    type: Literal["framed-on-heavy"]


class Corner(WithTwoElements):
    """Two heavy elements end in a corner, and nothing else is joined there (E.3.6)."""

    model_config = ConfigDict(title="Corner")
    type: Literal["corner"]
    path: Literal["Ff", "Fd", "Df"] = Field("Df", title="The two elements joined")
    simulation: bool = Field(False, title="Use the simulation data of E.4")


class ThicknessChange(WithTwoElements):
    """A heavy element runs on with another thickness, and nothing else is joined there (E.3.6)."""

    model_config = ConfigDict(title="Change of thickness")
    type: Literal["thickness-change"]
    path: Literal["Ff", "Fd", "Df"] = Field("Ff", title="The two elements joined")


class Staggered(WithElement):
    """The separating element runs on into one room; the other room's flanking element ends at it (J.2.5)."""

    model_config = ConfigDict(title="Stepped or staggered")
    type: Literal["staggered"]
    runs_on_in: Literal["source", "receiving"] = Field("receiving", title="The separating element runs on in")


class Diagonal(WithTwoElements):
    """The rooms share only this edge of a rigid cross. It is then the only junction (4.2.3.2)."""

    model_config = ConfigDict(title="Diagonal rooms")
    type: Literal["diagonal"]
    simulation: bool = Field(False, title="Use the simulation data of E.4")


class NoContact(WithElement):
    """The flanking element runs past the separating one without touching it (J.2.7)."""

    model_config = ConfigDict(title="No structural contact")
    type: Literal["no-contact"]


class CltT(WithTwoElements):
    """Cross-laminated timber; the separating panel ends between two flanking panels (F.3.2.2)."""

    model_config = ConfigDict(title="CLT, T")
    type: Literal["clt-t"]


class CltCross(WithTwoElements):
    """Cross-laminated timber; one panel runs through, and two butt against it (F.3.2.3)."""

    model_config = ConfigDict(title="CLT, cross")
    type: Literal["clt-cross"]
    continuous: Literal["flanking", "separating"] = Field(title="The panel that runs through")


class TimberFrame(WithTwoElements):
    """Mean Dv,ij,n of timber frame (F.4). Except for coupled walls it joins inner leaves, which a build-up gives."""

    model_config = ConfigDict(title="Timber frame")
    type: Literal["timber-frame"]
    detail: Detail = Field(title="Detail")


class Differences(Strict):
    Ff: JunctionCurve | None = None
    Fd: JunctionCurve | None = None
    Df: JunctionCurve | None = None

    @model_validator(mode="after")
    def _has_a_path(self) -> Self:
        if self.Ff is None and self.Fd is None and self.Df is None:
            raise refuse("Give at least one path.", "Ff")
        return self


class GivenDvn(WithTwoElements):
    """Normalized velocity level differences of your own, for framed elements. Detailed method only."""

    model_config = ConfigDict(title="Given Dv,ij,n")
    type: Literal["given-dvn"]
    dvn_db: Differences = Field(title="Dv,ij,n")
    inner_leaves: bool = Field(False, title="Measured between the inner leaves")
    reference: Line = Field("", title="Source of the data")


class WithMeasuredPaths(WithAreas):
    assembly: Code | None = Field(None, title="Flanking assembly", description="If it is not the one tested.")
    losses: LossesSpec = DERIVED_LOSSES
    lab_flanking_ts_s: SecondsSpectrum | None = Field(
        None, title="Ts of a heavy flanking element in the test"
    )
    lab_separating_ts_s: SecondsSpectrum | None = Field(
        None, title="Ts of a heavy separating element in the test"
    )


class Measured(WithMeasuredPaths):
    """A junction from the catalog or the project, measured to ISO 10848."""

    model_config = ConfigDict(title="Measured junction")
    type: Literal["measured"]
    data: Code = Field(title="Measured junction")


class GivenDnf(WithMeasuredPaths):
    """Normalized flanking level differences of your own, from the laboratory or the building itself."""

    model_config = ConfigDict(title="Given Dn,f")
    type: Literal["given-dnf"]
    dnf: dict[PathName, Measurement] = Field(title="Dn,f")
    lab_length_m: Length | None = Field(None, title="Junction length in the laboratory")
    field_measured: bool = Field(False, title="Measured in the building itself")
    reference: Line = Field("", title="Source of the data")
    listed: bool = LISTED

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not self.dnf:
            raise refuse("Give at least one path.", "dnf", "Ff")
        if "combined" in self.dnf and len(self.dnf) > 1:
            raise refuse("Give either the single paths or the combined value, not both.", "dnf", "combined")
        if self.lab_length_m is None and not self.field_measured:
            raise refuse("Give the junction length that the data refers to.", "lab_length_m")
        if self.lab_length_m is not None and self.field_measured:
            raise refuse(
                "Data measured in the building has no laboratory length. Clear one of the two.",
                "lab_length_m",
            )
        return self


class SuspendedCeiling(WithAreas):
    """Sound passes over the wall through the plenum of a suspended ceiling (G.2.2)."""

    model_config = ConfigDict(title="Suspended ceiling")
    type: Literal["suspended-ceiling"]
    dnf: Measurement = Field(title="Dn,f of the ceiling")
    plenum_height_m: Annotated[float, Field(ge=0.05, le=5), Typed] = Field(title="Free height of the plenum")
    absorber_mm: Annotated[float, Field(ge=5, le=1000), Typed] | None = Field(
        None, title="Thickness of an absorbing lining in the plenum"
    )
    lab_height_m: Length = Field(0.7, title="Plenum height in the laboratory")
    lab_length_m: Length = Field(4.5, title="Junction length in the laboratory")
    lab_area_m2: Area = Field(20, title="Ceiling area of each laboratory room")
    reference: Line = Field("", title="Source of the data")
    listed: bool = LISTED


class SpecifiedJunction(AtEdge):
    """Its data is not known yet. Flankwise works out the least that it must reach."""

    model_config = ConfigDict(title="Specified")
    type: Literal["specified"]
    assembly: Code | None = Field(
        None,
        title="Flanking assembly",
        description="If it is known. None of its values enter the calculation.",
    )
    least: Least | None = Field(
        None, title="Fix it at", description="All its paths together, in place. Empty to have it worked out."
    )


class NoFlanking(AtEdge):
    """No structural flanking at this edge. The worksheet warns of it."""

    model_config = ConfigDict(title="None")
    type: Literal["none"]


JunctionSpec = (
    RigidCross
    | RigidT
    | Measured
    | FramedOnHeavy
    | GivenKij
    | Flexible
    | CltT
    | CltCross
    | TimberFrame
    | GivenDvn
    | GivenDnf
    | SuspendedCeiling
    | Staggered
    | Diagonal
    | Corner
    | ThicknessChange
    | NoContact
    | SpecifiedJunction
    | NoFlanking
)
JUNCTION_KINDS: dict[str, type[AtEdge]] = {
    get_args(kind.model_fields["type"].annotation)[0]: kind for kind in get_args(JunctionSpec)
}
