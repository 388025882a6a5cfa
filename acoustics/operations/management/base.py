from django.core.management.base import BaseCommand

from acoustics import __version__


class OperationCommand(BaseCommand):
    """A command whose help shows its own options only."""

    suppressed_base_arguments = {
        "--force-color",
        "--no-color",
        "--pythonpath",
        "--settings",
        "--traceback",
        "--verbosity",
        "--version",
    }
    requires_system_checks: list[str] = []

    def get_version(self) -> str:
        return __version__
