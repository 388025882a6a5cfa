"""Keeping a project's model: its upload, the answers about it, and the pairs that it makes."""
