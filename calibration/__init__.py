"""Fits the constants of the estimates from layers, and measures their errors; see docs/estimates.md."""
