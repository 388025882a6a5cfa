"""Making a record in a few steps, from a picker or the tab: layers to estimate, or a listed value."""
