"""Puts a few lines of Python in the place of `read_building`, within the real processes."""

import textwrap

from acoustics.projects.ifc.process import caller

_PROGRAM = """
import os, sys, tempfile, time, types
from acoustics.projects.ifc.building import Building, ModelError
from acoustics.projects.ifc.process.reader import main

def read_building(path, progress):
{body}

sys.modules["acoustics.projects.ifc.reading"] = types.SimpleNamespace(read_building=read_building)
sys.exit(main(sys.argv[1]))
"""
# As IfcOpenShell does, it lets no other thread run. It tells its process id and its parent's.
HANGS = """
    tempfile.mkstemp()
    progress(0.25, f"{os.getpid()} {os.getppid()}")
    sum(range(10**11))
"""


def reader_that(body):
    return ("-c", _PROGRAM.format(body=textwrap.indent(textwrap.dedent(body), "    ")))


def stand_in(monkeypatch, body):
    monkeypatch.setattr(caller, "READER", reader_that(body))
