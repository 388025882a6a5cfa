from tests.pages.conftest import client, colleague

__all__ = ["client", "colleague"]
