"""Keeps an upload between its preview and its import.

Each is a session row of its own, to which nobody is signed in: every server can reach it, it expires by
itself, and the user's real session stays small.
"""

import base64
from typing import Any

from django.contrib.sessions.backends.db import SessionStore

from .importing import Upload

_KEPT_SECONDS = 24 * 3600


def keep(upload: Upload, purpose: str, user: Any) -> str:
    SessionStore.clear_expired()
    store = SessionStore()
    store["for"] = [user.pk, purpose]
    store["upload"] = [base64.b64encode(upload.data).decode(), upload.filename, upload.defaults]
    store.set_expiry(_KEPT_SECONDS)
    store.create()
    return str(store.session_key)


def fetch(token: str, purpose: str, user: Any) -> Upload | None:
    store = SessionStore(token if token.isalnum() else None)
    if store.get("for") != [user.pk, purpose]:
        return None
    data, filename, defaults = store["upload"]
    return Upload(base64.b64decode(data), filename, defaults)


def discard(token: str) -> None:
    SessionStore().delete(token)
