INSTALL_COMMANDS = {
    "Debian, Ubuntu": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "macOS": "brew install pango",
    "Windows": r"winget install MSYS2.MSYS2, then C:\msys64\usr\bin\pacman -S mingw-w64-ucrt-x86_64-pango",
}


class PdfUnavailableError(RuntimeError):
    def __str__(self) -> str:
        commands = "".join(f"\n  {system}: {command}" for system, command in INSTALL_COMMANDS.items())
        return f"A PDF needs the Pango library, which is missing. To install it:{commands}"


class PrinterStoppedError(RuntimeError):
    """Unlike a fault in the program, this may not happen another time. The message is for the user."""
