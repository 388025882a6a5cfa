"""The web server: its socket, its static files, and waitress."""

import errno
import gc
import hashlib
import ipaddress
import os
import socket
import sys
from importlib import import_module

import waitress
from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application

from acoustics.operations.errors import OperationError

# Above every upload limit, so that it is the form, with its clearer message, that refuses a large file.
LARGEST_REQUEST = 256 * 1024 * 1024
MOST_CONNECTIONS = 400


def listen(host: str, port: int) -> socket.socket:
    address = ipaddress.ip_address(host)
    if not address.is_loopback and not settings.PUBLIC_URL:
        raise OperationError(
            "FLANKWISE_HOST opens Flankwise to the network, so FLANKWISE_URL must give the address "
            "that people will use, such as https://flankwise.example.com."
        )
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if address.version == 6 else socket.AF_INET
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise OperationError(
                f"Port {port} is taken. If Flankwise is already running, it is at {local_url(host, port)}. "
                f"Otherwise choose another port, as in --port {port + 1 if port < 65535 else 8000}."
            ) from None
        raise OperationError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None


def local_url(host: str, port: int) -> str:
    """Where this machine reaches a server that listens on the given address."""
    address = ipaddress.ip_address(host)
    if address.version == 6:
        return f"http://[{'::1' if address.is_unspecified else address}]:{port}"
    return f"http://{'127.0.0.1' if address.is_unspecified else address}:{port}"


def collect_static_files() -> None:
    """Hash and compress the static files, unless none has changed since the last time."""
    digest = hashlib.sha256()
    for path in sorted(storage.path(name) for finder in get_finders() for name, storage in finder.list([])):
        status = os.stat(path)
        digest.update(repr((path, status.st_size, status.st_mtime_ns)).encode())
    stamp = settings.STATIC_ROOT / ".sources"
    if not stamp.exists() or stamp.read_text() != digest.hexdigest():
        call_command("collectstatic", interactive=False, verbosity=0)
        stamp.write_text(digest.hexdigest())


def run_server(listener: socket.socket) -> None:
    """Serve until interrupted."""
    proxy = {
        # A container's proxy has no fixed address; docs/server.md says to let nothing else reach the port.
        "trusted_proxy": "*",
        "trusted_proxy_count": settings.TRUSTED_PROXIES,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    application = get_wsgi_application()
    import_module(settings.ROOT_URLCONF)
    # What is loaded by now lives for good. Collections that walk it again would stall a request each time.
    gc.freeze()
    # A request's objects die with it, so collecting every 700 of them is wasted.
    gc.set_threshold(20_000)
    # An edit gives way at each of its queries while it holds its project. By default it then waits 5 ms for its turn.
    sys.setswitchinterval(0.0005)
    waitress.create_server(
        application,
        sockets=[listener],
        threads=settings.SERVER_THREADS,
        connection_limit=MOST_CONNECTIONS,
        max_request_body_size=LARGEST_REQUEST,
        ident="Flankwise",
        **(proxy if settings.TRUSTED_PROXIES else {}),
    ).run()
