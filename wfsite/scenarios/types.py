"""The turbine types that a scenario uses."""

from collections.abc import Iterable, Mapping

from django.db.models import Q, QuerySet

from optimizer.errors import InputError
from optimizer.formats.limits import check_count
from wfsite.accounts.models import User
from wfsite.catalog.models import TurbineType
from wfsite.limits import MAX_TURBINE_TYPES
from wfsite.scenarios.inputs import types_of
from wfsite.scenarios.models import Scenario, TypeInUse


def _usable(scenario: Scenario) -> QuerySet[TurbineType]:
    """Not those of the user's other teams: the project's other members could not see them."""
    return TurbineType.objects.filter(Q(team=None) | Q(team_id=scenario.project.team_id))


def catalogue_names(scenario: Scenario, type_ids: Iterable[int]) -> dict[int, str]:
    type_ids = set(type_ids)
    check_count(len(type_ids), MAX_TURBINE_TYPES, "turbine types")
    names = dict(_usable(scenario).filter(pk__in=type_ids).values_list("pk", "name"))
    if unknown := type_ids - names.keys():
        raise InputError(f"this team's catalogue has no turbine type {min(unknown)}", place="turbine_types")
    return names


def write_types(scenario: Scenario, types: Mapping[str, int], user: User | None = None) -> None:
    """Turbines follow a type that is renamed; those whose type is gone take the only one left, or its successor."""
    check_count(len(types), MAX_TURBINE_TYPES, "turbine types")
    catalogue_names(scenario, types.values())
    before = types_of(scenario)
    added = [name for name in types if name not in before]
    for name in set(scenario.turbines.order_by().values_list("type", flat=True).distinct()) - types.keys():
        renamed = [new for new in added if types[new] == before.get(name)]
        heirs = renamed or (list(types) if len(types) == 1 or not name else added if len(added) == 1 else [])
        if types and not heirs:
            raise InputError(f"some turbines are of the type `{name}`; give them another first", place="turbine_types")
        scenario.turbines.filter(type=name).update(
            type=heirs[0] if heirs else "", version=scenario.revision, changed_by=user.username if user else ""
        )
    scenario.types.all().delete()
    TypeInUse.objects.bulk_create(
        TypeInUse(scenario=scenario, name=name, turbine_type_id=type_id) for name, type_id in types.items()
    )


def resolve_type(types: Mapping[str, int], name: str) -> str:
    """A turbine that names no type takes the scenario's first."""
    if not name:
        return next(iter(types), "")
    if name not in types:
        known = f"the types are {', '.join(types)}" if types else "the scenario has none yet"
        raise InputError(f"unknown turbine type `{name}`; {known}", place="type")
    return name
