"""The list of what a model left open, for the user to review."""

from collections import defaultdict

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.building.from_model.reviewing import mark_reviewed, open_parts
from acoustics.projects.storage.wording import counted

from ..tabs import render_tab

# One form of them must stay within the fields that a request may have.
_MOST_SHOWN = 2000


def review_readings(request: HttpRequest, project_id: int) -> HttpResponse:
    marks = request.method == "POST"
    project = access.get_project(request.user, project_id, Role.EDITOR if marks else Role.VIEWER)
    if marks:
        keys = {key for name, values in request.POST.lists() if name.startswith("parts") for key in values}
        if marked := mark_reviewed(project, keys, request.user):
            messages.success(request, f"Marked {counted(marked, 'reading')} as reviewed.")
        if marked < len(keys):
            changed = counted(len(keys) - marked, "reading")
            messages.warning(
                request, f"{changed} changed while this page was open. Look at what is listed now."
            )
        elif not keys:
            messages.info(request, "Tick the readings that you have checked against the drawings.")
        return redirect("projects:model-review", project.pk)
    parts, groups = open_parts(project), defaultdict(list)
    for part in parts[:_MOST_SHOWN]:
        groups[part.assumed].append(part)
    context = {
        "tab": "plans",
        "groups": sorted(groups.items(), key=lambda group: -len(group[1])),
        "count": len(parts),
        "not_shown": len(parts[_MOST_SHOWN:]),
    }
    return render_tab(request, project, "model/review.html", context)
