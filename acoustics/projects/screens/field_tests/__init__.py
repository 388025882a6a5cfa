"""Entering and reading a pair's field tests, and the project's measured against predicted."""
