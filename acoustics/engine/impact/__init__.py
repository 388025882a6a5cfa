"""Impact sound by ISO 12354-2, on the rooms, junctions and in-situ values of the airborne calculation."""
