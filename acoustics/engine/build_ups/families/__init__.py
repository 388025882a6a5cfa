"""From layers to an estimate, a module for each family: what it accepts, flags and refuses."""
