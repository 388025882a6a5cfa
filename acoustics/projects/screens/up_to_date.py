"""The one place where deferred results are calculated: before any view, unless it says that it reads none."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

from acoustics.projects import access
from acoustics.projects.storage.deferring import bring_up_to_date

View = TypeVar("View", bound=Callable[..., Any])


def reads_no_summaries(view: View) -> View:
    """For the views of editing, where each edit would otherwise wait for the pairs of the one before."""
    view.reads_no_summaries = True  # type: ignore[attr-defined]
    return view


class UpToDateMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, args: Any, named: dict[str, Any]) -> None:
        if request.user.is_authenticated and not getattr(view, "reads_no_summaries", False):
            projects = access.projects_for(request.user)
            bring_up_to_date(projects.filter(pk=named["project_id"]) if "project_id" in named else projects)
