from django.http import HttpRequest, HttpResponse


def ask_junctions(request: HttpRequest, project_id: int) -> HttpResponse:
    raise NotImplementedError
