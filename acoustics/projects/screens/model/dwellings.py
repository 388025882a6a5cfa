from django.http import HttpRequest, HttpResponse


def ask_dwellings(request: HttpRequest, project_id: int) -> HttpResponse:
    raise NotImplementedError
