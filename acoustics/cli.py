"""The `flankwise` command: Django's own, with short help, and errors as messages."""

import difflib
import gc
import io
import os
import sys
from collections.abc import Callable

from acoustics import __version__

COMMANDS = {
    "serve": "run Flankwise, for use in a browser",
    "calculate": "calculate a project file, as a table, JSON or a PDF",
    "rate": "rate the spectra in a CSV or xlsx file",
    "estimate": "estimate walls and floors from their layers, for a CSV or xlsx file",
    "model": "list the rooms and room pairs of an IFC file",
    "schema": "print the JSON Schema of the project file",
    "validate": "print the published examples beside our results",
    "backup": "write everything into one archive",
    "restore": "check an archive and restore it",
    "reset_password": "print a link that sets a new password and lifts a lock-out",
    "worker": "make long reports and read models, on a server",
    "health": "check that a server or worker is well",
}
NEED_THE_DATABASE = {"calculate", "changepassword", "createsuperuser", "reset_password"}
# Each with the app that holds it.
NEED_NO_APPS = {"rate": "catalog", "estimate": "catalog", "model": "acoustics.operations"}
HELP_OPTIONS = {"-h", "--help"}
USAGE = """\
Flankwise {version}: airborne and impact sound insulation between rooms.

usage: flankwise COMMAND [options]

{commands}

`flankwise COMMAND --help` describes a command; `flankwise help --commands` lists Django's too.
Data is kept in ~/.flankwise, or in the folder that FLANKWISE_DATA names."""


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in (["--version"], ["version"]):
        print(f"flankwise {__version__}")
    elif not arguments or arguments == ["help"] or arguments[0] in HELP_OPTIONS:
        commands = "\n".join(f"  {name:<16}{purpose}" for name, purpose in COMMANDS.items())
        print(USAGE.format(version=__version__, commands=commands))
    else:
        _run_and_explain_errors(arguments)


def _run_and_explain_errors(arguments: list[str]) -> None:
    from django.db import DatabaseError, OperationalError

    from acoustics import mishaps
    from acoustics.environment import SettingsError, read_environment
    from acoustics.operations.errors import OperationError

    os.environ["DJANGO_SETTINGS_MODULE"] = "acoustics.settings"
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A legacy code page has no Δ or ≥.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _run(arguments)
    except (SettingsError, OperationError) as error:
        sys.exit(str(error))
    except Exception as error:
        if "--traceback" in arguments:
            raise
        if mishaps.explain(error):
            sys.exit(f"{mishaps.in_full(error)}\nThe data folder is {read_environment(os.environ).data}")
        # The other subclasses mean a fault in the program.
        if type(error) not in (DatabaseError, OperationalError):
            raise
        sys.exit(f"The database cannot be used: {error}\nCheck FLANKWISE_DATA and FLANKWISE_DATABASE_URL.")
    except KeyboardInterrupt:
        sys.exit(130)


def _run(arguments: list[str]) -> None:
    # All that is imported stays, so looking for garbage in it would only slow the start and the exit.
    gc.disable()
    # The engine's arrays are small, and starting a thread for each processor takes longer than most commands' work.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    command = _without_apps(arguments) or _with_apps(arguments)
    gc.freeze()
    gc.enable()
    command(["flankwise", *arguments])


def _without_apps(arguments: list[str]) -> Callable[[list[str]], None] | None:
    """A command that only reads a file and prints. Django's apps would be most of its time."""
    from django.conf import settings
    from django.core.management import load_command_class

    name = arguments[0]
    if name in NEED_NO_APPS:
        # Reads the settings, so that every command refuses a bad one alike.
        settings.DATA_DIR.stat()
        return load_command_class(NEED_NO_APPS[name], name).run_from_argv
    # --pdf needs the firm's details, and may be abbreviated.
    if name == "calculate" and not any(argument.startswith("--p") for argument in arguments):
        from catalog.validation import Strict

        # Builds only the validators that are used. Not for the server: pydantic's late building is not thread-safe.
        Strict.model_config["defer_build"] = True
        from acoustics.operations.catalog_copy import current_copy
        from acoustics.operations.management.commands import calculate

        if catalog := current_copy():
            return calculate.Command(catalog=catalog).run_from_argv
    return None


def _with_apps(arguments: list[str]) -> Callable[[list[str]], None]:
    import django
    from django.core.management import execute_from_command_line, get_commands

    django.setup()
    command = arguments[0]
    if command != "help" and command not in get_commands():
        meant = difflib.get_close_matches(command, get_commands(), 1)
        hint = f"Did you mean {meant[0]}?" if meant else "See `flankwise --help`."
        sys.exit(f"{command} is not a command. {hint}")
    if command in NEED_THE_DATABASE and HELP_OPTIONS.isdisjoint(arguments):
        from acoustics.operations.bootstrap import prepare

        prepare()
    return execute_from_command_line
