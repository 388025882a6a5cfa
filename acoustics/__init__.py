"""Flankwise: airborne sound insulation between two rooms."""

__version__ = "1.0.0"
