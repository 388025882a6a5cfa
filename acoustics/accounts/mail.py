"""Links as people receive them: whole addresses, and the emails that carry them."""

import logging
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest
from django.template.loader import render_to_string

logger = logging.getLogger(__name__)


def whole_address(request: HttpRequest, path: str) -> str:
    # On a server the Host header, which the sender chooses, must not decide where a link leads.
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)


def reset_hours() -> int:
    return settings.PASSWORD_RESET_TIMEOUT // 3600


def send(recipient: str, subject: str, template: str, context: dict[str, Any]) -> bool:
    """Whether the mail server took the message. Why it did not goes to the log."""
    try:
        send_mail(subject, render_to_string(template, context), None, [recipient])
    except (OSError, ValueError) as error:
        logger.error("The email “%s” could not be sent: %s", subject, error)
        return False
    return True
