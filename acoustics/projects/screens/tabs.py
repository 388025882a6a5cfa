"""What the pages of one project share."""

from typing import Any, BinaryIO

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers

from ..access import Role, role_in
from ..models import Project


def render_tab(
    request: HttpRequest, project: Project, template: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    """`template` is named below templates/projects/. It gets `project`, `can_edit` and `is_owner`."""
    role = role_in(project, request.user) or Role.VIEWER
    shared = {"project": project, "can_edit": role >= Role.EDITOR, "is_owner": role is Role.OWNER}
    return render(request, f"projects/{template}", shared | context, status=status)


def post_only(request: HttpRequest) -> HttpResponse | None:
    """For use after the access check: `require_POST` would tell an outsider that the address exists."""
    return None if request.method == "POST" else HttpResponseNotAllowed(["POST"])


def download(stream: BinaryIO, name: str, content_type: str = "application/pdf") -> FileResponse:
    response = FileResponse(stream, as_attachment=True, filename=name, content_type=content_type)
    add_never_cache_headers(response)
    return response


def ids_in(values: list[str]) -> set[int]:
    """The primary keys among a request's values; anything else names no row."""
    return {int(value) for value in values if value.isascii() and value.isdigit() and len(value) < 19}
