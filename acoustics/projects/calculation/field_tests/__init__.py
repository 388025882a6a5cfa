"""A room pair's field tests: measured, judged, and set beside the prediction."""

from .as_json import field_test_data
from .results import FieldResult, field_results

__all__ = ["FieldResult", "field_results", "field_test_data"]
