"""Running an installation: start-up, the web server, the worker, backup and restore."""
