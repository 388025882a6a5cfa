"""A URL configuration with pages that exercise the design system's scripts and the error pages."""

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpResponse
from django.template import engines
from django.urls import path

from acoustics.urls import urlpatterns as site_patterns

RESULT = """
<div id="result">
  <p id="saved">{{ request.POST.note }}</p>
  <div class="chart" data-chart="bars" role="img" aria-label="Bars"></div>{{ figure|json_script:"bars" }}
</div>
"""
EDITOR = f"""
<form hx-post="/workbench/result/" hx-trigger="input" hx-target="#result" hx-swap="outerHTML">
  {{% csrf_token %}}<label>Note <input name="note"></label><input type="hidden" name="status" value="200">
</form>
{RESULT}
"""
FOLDED_CHART = f'<details class="fold"><summary>Spectrum</summary>{RESULT}</details>'
CONTROLS = """
<p id="sent">{{ request.POST.action }}|{{ request.POST.level }}|{{ request.POST.remarks }}</p>
<form method="post">
  {% csrf_token %}
  <label>Remarks <textarea name="remarks"></textarea></label>
  <select name="level" aria-label="Level" data-autosubmit><option></option><option>2</option></select>
  <button name="action" value="save">Save</button>
  <button name="action" value="delete" data-confirm="Delete <it>?" data-confirm-label="Yes">Delete</button>
</form>
<button hx-post="/workbench/result/" hx-vals='{"note": "cleared"}' hx-target="#sent" hx-confirm="Sure?">
  Clear
</button>
<label><input type="checkbox" data-select-all="row">All</label>
<label><input type="checkbox" name="row">One</label><label><input type="checkbox" name="row">Two</label>
<input id="code" value="W-140" aria-label="Code"><button data-copy="code">Copy</button>
<details class="menu">
  <summary class="button">More</summary>
  <div class="menu-list"><button>First</button><button data-dialog="about">About</button></div>
</details>
<dialog id="about" class="dialog" aria-label="About"><button data-close>Close</button></dialog>
"""
ERRORS = {400: BadRequest(), 403: PermissionDenied("Viewers cannot edit."), 500: RuntimeError("a secret")}


def fragment(request, source):
    length = len(request.POST.get("note", ""))
    context = {"figure": {"data": [{"type": "bar", "y": [1] * (length + 1)}], "layout": {"height": 200}}}
    content = engines["django"].from_string(source).render(context, request)
    return HttpResponse(content, status=int(request.POST.get("status", 200)))


def whole_page(request, source):
    return fragment(request, '{% extends "base.html" %}{% block content %}' + source + "{% endblock %}")


def fail(request, status):
    raise ERRORS[status]


urlpatterns = [
    path("workbench/editor/", whole_page, {"source": EDITOR}),
    path("workbench/folded/", whole_page, {"source": FOLDED_CHART}),
    path("workbench/controls/", whole_page, {"source": CONTROLS}),
    path("workbench/result/", fragment, {"source": RESULT}),
    path("workbench/fail/<int:status>/", fail),
    *site_patterns,
]
