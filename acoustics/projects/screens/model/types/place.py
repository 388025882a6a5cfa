"""Which records may stand for a type."""

from acoustics.projects.calculation.resolving.engine_input import DataRecord, engine_lining
from acoustics.projects.calculation.suitability import Misfit
from acoustics.projects.ifc.answers import Answers
from acoustics.projects.ifc.building import ElementType
from acoustics.projects.ifc.type_records import lining_positions
from acoustics.projects.screens.build_ups.setting import USES, Use
from acoustics.projects.screens.editor.form.choices import Place
from catalog.library import Library
from catalog.records import LiningRecord


class TypePlace(Place):
    """As the separating element of a pair, or a lining on it. What a lining lies on differs from pair to pair."""

    def __init__(self, of_type: ElementType, role: str, answers: Answers, library: Library) -> None:
        self.lining, self.positions = role == "lining", lining_positions(of_type)
        orientation = "horizontal" if of_type.upright else "vertical"
        texts = {"standard": answers.standard, "method": answers.method, "orientation": orientation}
        super().__init__("separating.source_lining" if self.lining else "separating.assembly", texts, library)

    @property
    def made_as(self) -> Use:
        """What the layer editor builds."""
        if self.lining:
            return USES[f"{self.positions[1] if len(self.positions) == 2 else 'any'}-lining"]
        if self.orientation == "vertical":
            return USES["floor"]
        return USES["wall"]._replace(faces=("Facing the rooms that it flanks", "Other face"))

    def misfit(self, record: DataRecord) -> Misfit | None:
        if not isinstance(record, LiningRecord):
            return super().misfit(record)
        if record.position not in self.positions:
            here = " or ".join(self.positions[1:])
            return Misfit(True, f"This lining goes on a {record.position}, but the type is on a {here}.")
        return self._lacks([] if record.impact_only else [engine_lining(record)])
