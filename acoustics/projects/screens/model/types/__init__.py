"""The step that asks what each of a model's types counts as, and what it is made of."""

from .views import ask_types, edit_layers, offer_records, show_result

__all__ = ["ask_types", "edit_layers", "offer_records", "show_result"]
