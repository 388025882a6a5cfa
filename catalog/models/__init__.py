from .base import CatalogRecord, LaboratoryRecord, Source, Status
from .bookkeeping import Revision, ShippedEntry
from .kinds import RECORD_MODELS, Assembly, Lining, MeasuredJunction, Requirement

__all__ = [
    "RECORD_MODELS",
    "Assembly",
    "CatalogRecord",
    "LaboratoryRecord",
    "Lining",
    "MeasuredJunction",
    "Requirement",
    "Revision",
    "ShippedEntry",
    "Source",
    "Status",
]
