"""Filters that put Flankwise's own words in a project's units."""

from django import template

from ..calculation.descriptions import description_in
from ..schema.units import worded_in

register = template.Library()
register.filter(description_in)
register.filter(worded_in)
