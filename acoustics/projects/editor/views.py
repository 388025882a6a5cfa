"""The room-pair screen."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ..access import get_pair


def pair(request: HttpRequest, pair_id: int) -> HttpResponse:
    return render(
        request, "projects/pair_base.html", {"pair": get_pair(request.user, pair_id), "tab": "inputs"}
    )
