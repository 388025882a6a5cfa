"""Undoing a change to many pairs: from the message that reports it, or later from their list."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.building.deleting import undo_deletion
from acoustics.projects.building.replacing import undo_replacement
from acoustics.projects.building.sharing import undo_sharing
from acoustics.projects.models import Project, UndoStep
from acoustics.projects.storage.history import MOST_PROJECT_STEPS
from acoustics.projects.storage.locking import changing
from acoustics.projects.storage.wording import counted, verdicts_changed

from .tabs import ids_in, render_tab

_UNDOERS = {
    UndoStep.Kind.DELETION: undo_deletion,
    UndoStep.Kind.SHARING: undo_sharing,
    UndoStep.Kind.REPLACEMENT: undo_replacement,
}


def report_with_undo(request: HttpRequest, project: Project, text: str) -> None:
    """For the change that the user has just made. base.html makes a button of the address in the message's tags."""
    step = project.undo_steps.filter(user=request.user.pk).values_list("pk", flat=True).last()
    address = reverse("projects:undo", args=[project.pk], query={"step": step or 0})
    messages.success(request, text, extra_tags=address)


def undo(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.EDITOR)
    if request.method != "POST":
        steps = project.undo_steps.select_related("user").defer("before", "after").reverse()
        return render_tab(request, project, "pages/undo.html", {"steps": steps, "most": MOST_PROJECT_STEPS})
    with changing(project.pk) as held:
        step = held.undo_steps.filter(pk__in=ids_in(request.GET.getlist("step")[:1])).first()
        if step is None:
            messages.warning(
                request, "Nothing was changed. That has been undone already, or is too long ago."
            )
            return redirect(project)
        undone = _UNDOERS[UndoStep.Kind(step.kind)](held, step, request.user)
        if undone.left:
            step.save()
        else:
            step.delete()
    restored = f"{counted(undone.count, 'room pair')} restored.{verdicts_changed(undone.moves)}"
    if undone.left:
        lead = f"Partly undone: {restored}" if undone.count else "Nothing was undone."
        undone.remarks.append("To try again later, see More → Undo a recent change.")
    else:
        lead = f"Undone: {restored}"
    level = messages.WARNING if undone.remarks else messages.SUCCESS
    messages.add_message(request, level, " ".join([lead, *undone.remarks]))
    return redirect(project)
