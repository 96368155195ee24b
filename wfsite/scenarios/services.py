"""Creating and changing scenarios."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.schema import Strict, parse
from optimizer.settings import Settings
from optimizer.wind.settings import WindSettings
from wfsite.accounts.models import User
from wfsite.catalog.models import TurbineType
from wfsite.errors import ConflictError, require_version
from wfsite.limits import MAX_NAME_LENGTH, MAX_SCENARIOS
from wfsite.projects.history import lock
from wfsite.projects.models import Project
from wfsite.scenarios.editing import begin_edit, end_edit
from wfsite.scenarios.inputs import COPIED_FIELDS, SITE_DATA, Inputs, inputs_of, types_of
from wfsite.scenarios.models import Scenario
from wfsite.scenarios.turbines import write_layout
from wfsite.scenarios.types import write_types
from wfsite.sites.models import Climate, Flow, SiteData, Terrain

_SITE_MODELS: dict[str, type[SiteData]] = {"terrain": Terrain, "climate": Climate, "flow": Flow}
_LABELS = {
    "climate": "wind climate",
    "wind": "wind settings",
    "flow_model": "flow model",
    "roughness_m": "roughness",
    "turbine_types": "turbine types",
}


@transaction.atomic
def create_scenario(
    project: Project, user: User | None, name: str, inputs: Inputs, *, summary: str = "", **fields: Any
) -> Scenario:
    """The inputs' CRS and zones are the project's, and are not read."""
    lock(project)
    require_room_for_scenario(project)
    scenario = Scenario(
        project=project,
        name=name[:MAX_NAME_LENGTH],
        revision=1,
        **{f"{field}_id": getattr(inputs, field) for field in SITE_DATA},
        **{field: getattr(inputs, field) for field in COPIED_FIELDS},
        **fields,
    )
    # With every default spelt out, a later version's defaults cannot change a stored scenario.
    scenario.settings = _merged(Settings, "settings", scenario.settings, {})
    scenario.wind = _merged(WindSettings, "wind", scenario.wind, {})
    scenario.save()
    write_types(scenario, inputs.types)
    write_layout(scenario, user, inputs.turbines)
    end_edit(scenario, user, "scenario", summary or f"created {scenario.name}", layout=True)
    return scenario


def require_room_for_scenario(project: Project) -> None:
    if project.scenario_set.filter(deleted=False).count() >= MAX_SCENARIOS:
        raise InputError(f"the project has {MAX_SCENARIOS} scenarios, the limit; delete some first")


def unused_name(project: Project, wanted: str) -> str:
    taken = set(project.scenario_set.filter(deleted=False).values_list("name", flat=True))
    wanted = wanted[: MAX_NAME_LENGTH - 4]
    names = (wanted, *(f"{wanted} {number}" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name not in taken)


@transaction.atomic
def duplicate(scenario: Scenario, user: User, name: str | None = None) -> Scenario:
    begin_edit(scenario, even_if_locked=True)
    name = name or unused_name(scenario.project, f"{scenario.name} (copy)")
    summary = f"copied {scenario.name} as {name}"
    return create_scenario(
        scenario.project, user, name, inputs_of(scenario), summary=summary, description=scenario.description
    )


@transaction.atomic
def update_scenario(scenario: Scenario, user: User | None, version: int | None = None, **changes: Any) -> None:
    """`changes` are the fields of `PATCH scenarios/ID/`, with `turbine_types` as a mapping of names to ids."""
    begin_edit(scenario, even_if_locked=True)
    require_version("scenario", scenario.version, version)
    before, was_locked = _editable(scenario), scenario.locked
    _choose_site_data(scenario, changes)
    for field in ("name", "description", "locked", "flow_model", "roughness_m"):
        setattr(scenario, field, changes.get(field, getattr(scenario, field)))
    scenario.settings = _merged(Settings, "settings", scenario.settings, changes.get("settings", {}))
    scenario.wind = _merged(WindSettings, "wind", scenario.wind, changes.get("wind", {}))
    Case(crs=scenario.project.crs, wind=parse(WindSettings, scenario.wind))  # refuses a north that the site lacks
    if "turbine_types" in changes:
        write_types(scenario, changes["turbine_types"], user)

    changed = [field for field, value in _editable(scenario).items() if value != before[field]]
    if not changed:
        scenario.revision -= 1
        return
    if was_locked and scenario.locked:
        raise ConflictError("this scenario is locked; unlock it, or work on a duplicate")
    if {field for field in SITE_DATA if before[field]} <= set(changed) and "climate" in changed:
        scenario.warnings = []  # they spoke of data that it no longer uses
    scenario.version += 1
    end_edit(scenario, user, "scenario", _summary(scenario, before, changed), layout="turbine_types" in changed)


def _editable(scenario: Scenario) -> dict[str, Any]:
    plain = ("name", "description", "locked", "flow_model", "roughness_m", "wind")
    settings = _merged(Settings, "settings", scenario.settings, {})
    return (
        {field: getattr(scenario, field) for field in plain}
        | {field: getattr(scenario, f"{field}_id") for field in SITE_DATA}
        | {"turbine_types": types_of(scenario)}
        | {f"{key.replace('_', ' ')} settings": value for key, value in settings.items()}
    )


def _summary(scenario: Scenario, before: Mapping[str, Any], changed: list[str]) -> str:
    if changed == ["name"]:
        return f"renamed {before['name']} to {scenario.name}"
    if changed == ["locked"]:
        return f"{'locked' if scenario.locked else 'unlocked'} {scenario.name}"
    return f"changed the {', '.join(_LABELS.get(field, field) for field in changed)} of {scenario.name}"


def _merged(model: type[Strict], place: str, present: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return parse(model, {**present, **changes}).model_dump(mode="json")
    except InputError as error:
        raise InputError(error.cause, place=".".join(filter(None, [place, error.place]))) from None


def _choose_site_data(scenario: Scenario, changes: Mapping[str, Any]) -> None:
    """A newly chosen terrain or climate brings its own roughness or wind settings."""
    for field, model in _SITE_MODELS.items():
        if field not in changes or changes[field] == getattr(scenario, f"{field}_id"):
            continue
        row = model._default_manager.defer(*model.HEAVY).filter(project=scenario.project, pk=changes[field]).first()
        if row is None and changes[field] is not None:
            raise InputError(f"this project has no {field} {changes[field]}", place=field)
        if isinstance(row, Terrain):
            scenario.roughness_m = row.roughness_m
        elif isinstance(row, Climate):
            scenario.wind = row.wind
        elif isinstance(row, Flow) and row.key:  # found by its key whenever it fits, so never pinned
            row, scenario.flow_model = None, "linear"
        setattr(scenario, field, row)


@transaction.atomic
def add_turbine_type(scenario: Scenario, user: User | None, turbine_type: TurbineType, replacing: str = "") -> str:
    """Make a type available in a scenario, in place of the entry `replacing` if given. Returns its name there."""
    begin_edit(scenario)
    types = types_of(scenario)
    name = replacing or next((name for name, type_id in types.items() if type_id == turbine_type.pk), "")
    if not name:
        stem = turbine_type.name[: MAX_NAME_LENGTH - 4]
        name = next(name for name in (stem, *(f"{stem} {n}" for n in range(2, len(types) + 2))) if name not in types)
    update_scenario(scenario, user, turbine_types=types | {name: turbine_type.pk})
    return name


@transaction.atomic
def set_deleted(scenario: Scenario, user: User, deleted: bool) -> None:
    from wfsite.runs.services import cancel_runs

    begin_edit(scenario, even_if_locked=not deleted)
    if not deleted:
        require_room_for_scenario(scenario.project)
    scenario.deleted = deleted
    end_edit(scenario, user, "scenario", f"deleted {scenario.name}" if deleted else f"brought {scenario.name} back")
    if deleted:
        cancel_runs(scenario.runs.all())
