"""Every write in a project takes its lock, and leaves a line in its history."""

from typing import Any, Literal

from django.db import transaction
from django.db.models import F, Subquery
from django.utils import timezone

from wfsite.accounts.models import User
from wfsite.projects.models import Change, Project

ChangeKind = Literal["project", "scenario", "turbines", "zone", "terrain", "climate", "flow", "run", "comment"]


def lock(project: Project) -> None:
    """Wait for the project's other writers, and reload it. Holds until the transaction ends."""
    project.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))


@transaction.atomic(savepoint=False)
def record(
    project_id: int,
    user: User | None,
    kind: ChangeKind,
    summary: str,
    *,
    scenario_id: int | None = None,
    object_id: int | None = None,
    layout: dict[str, Any] | None = None,
) -> None:
    # The update takes the lock, so changes commit in the order of their numbers and a reader never misses one.
    project = Project.objects.filter(pk=project_id)
    project.update(latest_change=F("latest_change") + 1, updated=timezone.now())
    Change.objects.create(
        project_id=project_id,
        number=Subquery(project.order_by().values("latest_change")),
        kind=kind,
        summary=summary,
        scenario_id=scenario_id,
        object_id=object_id,
        username=user.username if user else "",
        layout=layout,
        restorable=layout is not None,
    )
