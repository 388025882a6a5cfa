"""Filters for the templates of documents."""
