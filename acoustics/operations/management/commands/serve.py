import argparse
import contextlib
import signal
import threading
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandParser
from django.db import connection

from acoustics import __version__
from acoustics.accounts.invitations import first_administrator_path
from acoustics.environment import port_number
from acoustics.operations import web
from acoustics.operations.bootstrap import prepare
from acoustics.operations.locks import shared_use, start_up_lock
from acoustics.operations.management.base import OperationCommand
from acoustics.operations.worker import supervised_worker
from acoustics.projects.storage.recalculating import recalculate_outdated
from reports.documents import warm_up


def _port(text: str) -> int:
    try:
        return port_number(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


class Command(OperationCommand):
    help = "Set up or upgrade the database, then run the web server and the worker."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--port",
            type=_port,
            default=settings.SERVER_PORT,
            help="default %(default)s; 0 takes any free port",
        )
        parser.add_argument(
            "--no-worker",
            action="store_true",
            help="leave long reports and models to a separate `flankwise worker`",
        )

    def handle(self, *args: Any, port: int, no_worker: bool, **options: Any) -> None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with contextlib.suppress(KeyboardInterrupt), web.listen(settings.SERVER_HOST, port) as listener:
            url = settings.PUBLIC_URL or web.local_url(settings.SERVER_HOST, listener.getsockname()[1])
            with shared_use():
                invitation = self._set_up()
                with contextlib.nullcontext() if no_worker else supervised_worker():
                    self._announce(url, invitation)
                    threading.Thread(target=warm_up, name="warm-up", daemon=True).start()
                    web.run_server(listener)

    def _set_up(self) -> str | None:
        prepare()
        with start_up_lock():
            web.collect_static_files()
            recalculate_outdated()
            call_command("clearsessions")
            invitation = first_administrator_path()
        connection.close()
        return invitation

    def _announce(self, url: str, invitation: str | None) -> None:
        lines = [f"Flankwise {__version__} is running at {url}/", f"Its data is in {settings.DATA_DIR}"]
        if invitation:
            lines += [
                "",
                "Open this link to create the first administrator. It works once:",
                url + invitation,
            ]
        self.stdout.write("\n".join([*lines, "", "Press Ctrl+C to stop."]))
        self.stdout.flush()
