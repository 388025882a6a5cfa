"""From a room pair's keys and records to the engine's input."""
