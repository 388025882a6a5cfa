"""Writes the block to the file that is named: FILE [--revised]."""

import argparse

from . import write_block

parser = argparse.ArgumentParser(description="Write the sample apartment block as an IFC file.")
parser.add_argument("file")
parser.add_argument("--revised", action="store_true", help="the architect’s next revision of it")
arguments = parser.parse_args()
write_block(arguments.file, revised=arguments.revised)
