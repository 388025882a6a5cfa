"""The records that come with Flankwise, from the TOML files of this folder."""

from .files import shipped_library

__all__ = ["CURATORS", "load_shipped_catalog", "shipped_library"]

CURATORS = "Curators"


def load_shipped_catalog() -> None:
    """Store what is new in this version. What staff changed, renamed or deleted is left alone."""
    from .loading import load  # `shipped_library` must work without Django's apps

    load(CURATORS)
