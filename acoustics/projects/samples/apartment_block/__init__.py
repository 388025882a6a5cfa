"""A small apartment block, written as IFC. IfcOpenShell is imported only when a file is written."""

from .writing import write_block

__all__ = ["write_block"]
