class OperationError(Exception):
    """A command cannot go on. The message says why and what to do, and is shown without a traceback."""
