#!/usr/bin/env python
"""The `flankwise` command, for use in a checkout."""

from acoustics.cli import main

if __name__ == "__main__":
    main()
