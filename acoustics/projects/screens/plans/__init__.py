"""The plans of the storeys, marked by verdict."""
