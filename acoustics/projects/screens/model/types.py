from django.http import HttpRequest, HttpResponse


def ask_types(request: HttpRequest, project_id: int) -> HttpResponse:
    raise NotImplementedError
