"""The engine's refusal."""

Place = tuple[str | int, ...]


class InputError(ValueError):
    """Input that cannot be calculated. `place` is the path of its key within a room pair."""

    def __init__(self, message: str, place: Place = ()) -> None:
        super().__init__(message)
        self.message = message
        self.place = place
