"""Curation of the catalog in the Django admin."""

from .kinds import AssemblyAdmin, JunctionAdmin, LiningAdmin, RequirementAdmin
from .sources import SourceAdmin

__all__ = ["AssemblyAdmin", "JunctionAdmin", "LiningAdmin", "RequirementAdmin", "SourceAdmin"]
