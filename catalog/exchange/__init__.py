"""Import and export of the catalog's laboratory records, as CSV and xlsx."""
