"""From HTML to pages, and from pages to a PDF. It knows neither Django nor what a report says.

`printers` hands HTML to processes of their own, each a `printer` that runs a `press`. They give back `pages`,
which the `store` keeps for the next time and `binding` makes into one file.
"""
