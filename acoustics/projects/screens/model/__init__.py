"""From an uploaded model, through three questions, to room pairs."""
