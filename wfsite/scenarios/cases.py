"""The one way from a scenario to the `Case` that the optimizer calculates with."""

from dataclasses import replace
from functools import lru_cache

from django.db.models import Model

from optimizer.case import Case
from optimizer.schema import parse
from optimizer.settings import Settings
from optimizer.wind.settings import WindSettings
from wfsite.catalog.models import TurbineType
from wfsite.catalog.services import load_turbine_type
from wfsite.scenarios.inputs import Inputs, inputs_of, layout_of
from wfsite.scenarios.models import Scenario
from wfsite.sites.loading import computed_flow_id, load_climate, load_flow, terrain_with
from wfsite.sites.models import Climate, Flow, Terrain
from wfsite.sites.zones import split_by_use


def build_case(scenario: Scenario) -> Case:
    return case_from(inputs_of(scenario))


def case_from(inputs: Inputs, *, with_computed_flow: bool = True) -> Case:
    """A stored run of the linear model saves computing it again, and changes no number."""
    boundaries, exclusions = split_by_use(inputs.zones)
    case = Case(
        name=inputs.name,
        crs=inputs.crs,
        turbine_types={name: load_turbine_type(type_id) for name, type_id in inputs.types.items()},
        layout=layout_of(inputs.turbines),
        climate=load_climate(inputs.climate) if inputs.climate else None,
        wind=parse(WindSettings, inputs.wind),
        terrain=terrain_with(inputs.terrain, inputs.roughness_m),
        flow=load_flow(inputs.flow) if inputs.flow else "flat" if inputs.flow_model == "flat" else "linear",
        boundaries=boundaries,
        exclusions=exclusions,
        settings=parse(Settings, inputs.settings),
        warnings=warnings_of(inputs),
    )
    if with_computed_flow and inputs.terrain and case.flow == "linear":
        flow_id = computed_flow_id(inputs.terrain, case)
        return replace(case, flow=load_flow(flow_id)) if flow_id else case
    return case


def warnings_of(inputs: Inputs) -> tuple[str, ...]:
    """What the readers of the inputs' files had to say."""
    sources: list[tuple[type[Model], int | None]] = [(TurbineType, type_id) for type_id in inputs.types.values()]
    sources += [(Terrain, inputs.terrain), (Climate, inputs.climate), (Flow, inputs.flow)]
    found = [warning for model, pk in sources if pk for warning in _stored_warnings(model, pk)]
    return tuple(dict.fromkeys([*inputs.warnings, *found]))


@lru_cache(maxsize=1024)
def _stored_warnings(model: type[Model], pk: int) -> list[str]:
    return model._default_manager.values_list("warnings", flat=True).get(pk=pk)
