"""Junction kinds. Each gives its paths and, through its `Joint`, its edge losses."""
