"""A calculation's steps as they are set on a page: symbols, rows, tables and charts."""
