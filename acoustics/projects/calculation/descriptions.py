"""A record's description as a project shows it. It is stored in millimetres, so the units can be switched."""

from acoustics.engine.build_ups.layers import layers_of
from catalog.shipped.files import shipped_library

from ..schema.units import worded_in
from .resolving.engine_input import DataRecord


def _is_flankwises(record: DataRecord) -> bool:
    """Whether it lists the layers as Flankwise does, or is that of a shipped build-up or its copy."""
    layers = layers_of(getattr(record, "short_code", ""))
    if record.description.removesuffix(".") == "; ".join(layer.label for layer in layers):
        return True
    shipped = shipped_library()
    return bool(getattr(record, "build_up", "")) and any(
        one.build_up and one.description == record.description
        for one in (*shipped.assemblies, *shipped.linings)
    )


def description_in(record: DataRecord, units: str) -> str:
    """What a laboratory published or a person typed stays as it is."""
    words = record.description
    return worded_in(words, units) if units == "imperial" and _is_flankwises(record) else words
