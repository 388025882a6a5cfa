from django.http import HttpRequest, HttpResponse


def show_model(request: HttpRequest, project_id: int) -> HttpResponse:
    raise NotImplementedError
