"""Creating, changing and deleting a project."""

from django.db import transaction

from optimizer.crs import from_lon_lat, require_metric, same_crs, utm_crs
from optimizer.errors import InputError
from wfsite.accounts.models import Team, User
from wfsite.errors import require_version
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.projects.history import lock, record
from wfsite.projects.models import Project
from wfsite.scenarios.models import Comment, Scenario, Turbine


@transaction.atomic
def create_project(team: Team, user: User | None, name: str, description: str = "", crs: str | None = None) -> Project:
    project = Project.objects.create(
        team=team, name=name[:MAX_NAME_LENGTH], description=description, crs=require_metric(crs) if crs else None
    )
    record(project.pk, user, "project", "created the project")
    return project


@transaction.atomic
def update_project(project: Project, user: User, version: int | None, **fields: str) -> None:
    """`fields` are `name` and `description`."""
    lock(project)
    require_version("project", project.version, version)
    changes = {name: value for name, value in fields.items() if value != getattr(project, name)}
    if changes:
        Project.objects.filter(pk=project.pk).update(version=project.version + 1, **changes)
        summary = f"renamed the project to {changes['name']}" if "name" in changes else "changed the description"
        record(project.pk, user, "project", summary)


def holds_positions(project: Project) -> bool:
    """Whether anything is stored in the project's metres."""
    return (
        project.zone_set.exists()
        or project.terrain_set.exists()
        or project.flow_set.exists()
        or project.climate_set.filter(has_positions=True).exists()
        or any(wind.get("x") is not None for wind in project.scenario_set.values_list("wind", flat=True))
        or Turbine.objects.filter(scenario__project=project).exists()
        or Comment.objects.filter(scenario__project=project, x__isnull=False).exists()
    )


@transaction.atomic
def place_project(
    project: Project, user: User | None, crs: str | None = None, lon_lat: tuple[float, float] | None = None
) -> None:
    """Give a project its CRS, its place, or both. A place alone chooses its UTM zone, while the CRS can change."""
    from wfsite.scenarios.editing import refresh_fingerprint

    lock(project)
    settled = holds_positions(project)
    if crs is None and lon_lat:
        crs = project.crs if settled and project.crs else utm_crs(*lon_lat)
    if crs is None:
        return
    origin = tuple(map(float, from_lon_lat(crs, *lon_lat))) if lon_lat else (None, None)
    crs = require_metric(crs, *origin)
    moved = not same_crs(crs, project.crs)
    if moved and settled:
        raise InputError("the project already holds positions in its present CRS; start a new one", place="crs")
    if moved or lon_lat:
        project.crs = crs
        project.origin_x, project.origin_y = origin
        project.version += 1
        project.save()
        record(project.pk, user, "project", "set the site's place")
    if moved:
        project.change_set.update(restorable=False)  # their layouts are in other metres
        for scenario in Scenario.objects.filter(project=project):
            refresh_fingerprint(scenario)


@transaction.atomic
def set_deleted(project: Project, user: User, deleted: bool) -> None:
    from wfsite.runs.services import cancel_runs

    lock(project)
    Project.objects.filter(pk=project.pk).update(deleted=deleted)
    record(project.pk, user, "project", "deleted the project" if deleted else "brought the project back")
    if deleted:
        cancel_runs(project.run_set.all())
