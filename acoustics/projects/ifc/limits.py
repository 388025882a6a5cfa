"""How large a model may be. Importable without the IFC libraries, so that an upload can be refused at once."""

MEGABYTE = 1_000_000
MAX_MODEL_BYTES = 250 * MEGABYTE
# Of the model inside a zip. Memory is what limits it, and that goes by the unpacked size.
MAX_UNPACKED_BYTES = 250 * MEGABYTE
MAX_ROOMS = 5000
