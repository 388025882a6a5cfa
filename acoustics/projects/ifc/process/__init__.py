"""Reads a model in a process of its own, so that no file can crash, hang or bloat the one that asked.

`caller` starts the `guard`, which starts the `reader` and watches it. The reader cannot watch itself or its
parent: no thread of Python's runs while IfcOpenShell works.
"""
