"""Making ordinary room pairs of a building and the answers about it."""
