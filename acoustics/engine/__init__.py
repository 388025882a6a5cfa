"""The standards as pure functions over numpy arrays, with bands on the last axis."""
