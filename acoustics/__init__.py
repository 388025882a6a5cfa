"""Flankwise: airborne and impact sound insulation between two rooms."""

from acoustics import moved as moved

__version__ = "1.3.0"
