"""The formulae of the estimates. Any input may have a leading axis of rows, which is how they are fitted."""
