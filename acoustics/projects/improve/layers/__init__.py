"""Changing layers as a consultant would: the moves, and the records that they make."""
