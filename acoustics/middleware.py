"""Middleware for the whole site: the Content-Security-Policy and the health check."""

from collections.abc import Callable

from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase

Handler = Callable[[HttpRequest], HttpResponseBase]

HEALTH_PATH = "/healthz"
POLICY = "; ".join(
    [
        "default-src 'self'",
        "script-src 'self'",
        "style-src 'self' 'unsafe-inline'",  # Plotly styles its charts inline
        "img-src 'self' data:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def health_check(get_response: Handler) -> Handler:
    """Answer before the host, HTTPS and sign-in checks, none of which a load balancer's probe can meet."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path != HEALTH_PATH:
            return get_response(request)
        headers = {"Content-Type": "text/plain", "Cache-Control": "no-store"}
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1")
        except DatabaseError:
            return HttpResponse("The database does not answer.\n", status=503, headers=headers)
        return HttpResponse("ok\n", headers=headers)

    return middleware
