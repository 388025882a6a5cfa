from django.http import HttpRequest, HttpResponse


def preview_import(request: HttpRequest, project_id: int) -> HttpResponse:
    raise NotImplementedError
