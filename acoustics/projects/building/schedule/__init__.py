"""A project's room pairs as the rows of a spreadsheet: writing them out, and reading them in."""
