"""The impact sound of a room pair: its levels, its verdict, or why it has none."""

from .as_json import impact_data
from .assessment import Impact, impact_of
from .suitability import covering_misfit

__all__ = ["Impact", "covering_misfit", "impact_data", "impact_of"]
