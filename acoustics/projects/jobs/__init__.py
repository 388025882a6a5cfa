"""Long work for the worker: what every job shares, and the upload and reading of a model."""
