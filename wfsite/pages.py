"""The few routes outside the API."""

from django.conf import settings
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_GET, require_safe

from wfsite.accounts.scoping import visible
from wfsite.accounts.services import use_sign_in_link
from wfsite.projects.models import Project
from wfsite.runs.broker import broker_and_worker_alive


@require_safe
@never_cache
def frontend(request: HttpRequest) -> HttpResponse:
    """The single page, which finds its view from the URL."""
    try:
        return HttpResponse((settings.FRONTEND_DIR / "index.html").read_bytes())
    except FileNotFoundError:
        return HttpResponse("The frontend is not built; ./run builds it.", content_type="text/plain", status=503)


@require_GET
@never_cache
def enter(request: HttpRequest, secret: str) -> HttpResponse:
    """Follow a one-time sign-in link to the project that was worked on last."""
    use_sign_in_link(request, secret)
    if not request.user.is_authenticated:
        return redirect("/sign-in?link=expired")
    project = visible(Project, request.user).first()
    return redirect(f"/projects/{project.pk}" if project else "/")


@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
        database = True
    except DatabaseError:
        database = False
    broker, worker = broker_and_worker_alive()
    answers = {"database": database, "broker": broker, "worker": worker}
    return JsonResponse(answers, status=200 if all(answers.values()) else 503)


@csrf_exempt
def no_such_route(request: HttpRequest) -> HttpResponse:
    detail = "there is no such route; /api/v1/schema/ lists them, and most end with a slash"
    return JsonResponse({"detail": detail}, status=404)


def server_error(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"detail": "the server failed; its log has the cause"}, status=500)
