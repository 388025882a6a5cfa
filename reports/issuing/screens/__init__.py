"""The Reports tab and the pages that it leads to."""
