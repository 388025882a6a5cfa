from django.http import HttpRequest, HttpResponse


def show_plans(request: HttpRequest, project_id: int) -> HttpResponse:
    raise NotImplementedError
