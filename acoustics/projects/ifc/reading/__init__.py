"""Reads an IFC file into a `Building`. Only this package needs IfcOpenShell and Shapely."""

from .survey import read_building

__all__ = ["read_building"]
