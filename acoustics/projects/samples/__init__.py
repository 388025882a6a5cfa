"""Published worked examples as projects, and the working constructions that a new pair starts from."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..schema import ProjectSpec, validated
from . import iso, iso_impact, nrc


class Sample(NamedTuple):
    title: str
    data: Callable[[], dict[str, Any]]

    def spec(self) -> ProjectSpec:
        return validated(ProjectSpec, {"format": 1, "name": self.title, **self.data()})


SAMPLES = {
    "nrc": Sample("NRC worked examples", nrc.project),
    "iso": Sample("ISO 12354-1 Annex L example", iso.project),
    "impact": Sample("ISO 12354-2 Annex G example (impact sound)", iso_impact.project),
}
