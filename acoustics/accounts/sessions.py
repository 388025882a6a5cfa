"""Django's sessions and users, found by compiled queries, since every request looks both up."""

from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY, backends
from django.contrib.auth.models import User
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from acoustics.compiled_queries import compiled

_sessions = compiled(lambda key: Session.objects.filter(pk=key))
_users = compiled(lambda pk: User.objects.filter(pk=pk))


class UserBackend(backends.ModelBackend):
    def get_user(self, user_id: Any) -> User | None:
        return next(filter(self.user_can_authenticate, _users(user_id)), None)


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        found = [row for row in _sessions(self.session_key or "") if row.expire_date > timezone.now()]
        if not found:
            return super().load()
        data = self.decode(found[0].session_data)
        # Whoever signed in under 1.2.0 or earlier stays so.
        if data.get(BACKEND_SESSION_KEY) == "django.contrib.auth.backends.ModelBackend":
            data[BACKEND_SESSION_KEY] = f"{__name__}.UserBackend"
        return data
