"""Changing layers as a consultant would: the moves, the records that they make, and where they are tried."""
