"""Turbine types, layouts and whole plants."""

from dataclasses import replace

import numpy as np

from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.formats.geo.placing import place_points
from optimizer.formats.geo.site import bounds_of
from optimizer.layout import Layout
from wfsite.catalog.services import store_turbine_type
from wfsite.projects.history import lock
from wfsite.projects.importing import add_case, import_case
from wfsite.projects.services import holds_positions, place_project
from wfsite.scenarios.inputs import inputs_of, layout_of, types_of
from wfsite.scenarios.services import add_turbine_type, unused_name
from wfsite.scenarios.turbines import replace_layout
from wfsite.uploads.draft import Draft, Store
from wfsite.uploads.records import UploadImport


def prepare_turbine(draft: Draft) -> Store:
    kind = draft.reading.value
    kind = replace(kind, name=draft.options.name or kind.name)

    def store() -> UploadImport:
        row = store_turbine_type(draft.upload.team, kind, **draft.source)
        if draft.site and draft.site.scenario:
            add_turbine_type(draft.site.scenario, draft.user, row)
        return draft.result(f"Added the turbine type {row.name}.", row.pk)

    return store


def _draw(draft: Draft, layout: Layout) -> None:
    if len(layout):
        draft.draw(bounds_of(layout.x, layout.y), points=np.column_stack([layout.x, layout.y]).tolist())


def prepare_layout(draft: Draft) -> Store:
    where, layout = draft.destination, draft.reading.value
    scenario = where.scenario
    if scenario is None:
        raise InputError("a layout needs the `scenario` that it is for")
    if not len(layout):
        raise InputError("the file holds no turbines")
    layout = layout.moved_to(*place_points(layout.x, layout.y, draft.reading.crs, where.crs))
    _draw(draft, layout)
    where.require_nearby(bounds_of(layout.x, layout.y))
    layout = _with_known_types(draft, layout, list(types_of(scenario)))
    if scenario.turbine_count and not draft.options.neighbours:
        draft.warnings.append(
            f"It takes the place of the scenario's {scenario.turbine_count} turbines; the history keeps them."
        )

    def store() -> UploadImport:
        lock(where.project)
        present = layout_of(inputs_of(scenario).turbines)
        if draft.options.neighbours:
            whole = _beside(present, replace(layout, neighbour=np.ones(len(layout), bool)), draft.name)
        else:  # the neighbours stay, unless the file brings its own
            whole = _beside(layout, present.take(present.neighbour & ~layout.neighbour.any()), "Neighbour")
        replace_layout(scenario, draft.user, whole, f"imported {draft.upload.name} into {scenario.name}")
        return draft.result(f"Placed {len(layout):,} turbine{'s' * (len(layout) > 1)}.")

    return store


def _beside(own: Layout, others: Layout, prefix: str) -> Layout:
    """Two farms often number their turbines alike."""
    clash = set(own.ids) & set(others.ids)
    return own.joined(replace(others, ids=tuple(f"{prefix} {name}" for name in others.ids)) if clash else others)


def _with_known_types(draft: Draft, layout: Layout, known: list[str]) -> Layout:
    """A file made elsewhere has its own name for the type. With one type on either side there is no doubt."""
    named = set(layout.types) - {""}
    if named <= set(known):
        return layout
    if len(named) > 1 or len(known) > 1:
        raise InputError(f"the scenario has no turbine type `{min(named - set(known))}`; add it under that name first")
    draft.warnings.append(f"Its turbine type `{min(named)}` is taken to be the scenario's.")
    return replace(layout, types=("",) * len(layout))


def prepare_plant(draft: Draft) -> Store:
    where = draft.destination
    case: Case = draft.reading.value
    _draw(draft, case.layout)

    def fits_here() -> bool:
        """A plant brings its own CRS and zones, which would disturb the scenarios of a project that has any."""
        return not holds_positions(where.project) and (case.crs is not None or where.project.crs is None)

    if not fits_here():
        draft.warnings.append("This project has a site of its own, so the plant becomes a new project.")
        draft.sketch = draft.sketch and draft.sketch.model_copy(update={"site_bounds": None})

    def store() -> UploadImport:
        name = draft.options.name or case.name.strip() or draft.name
        lock(where.project)
        if fits_here():
            place_project(where.project, draft.user, case.crs)
            scenario = add_case(where.project, draft.user, case, unused_name(where.project, name), draft.upload)
        else:
            scenario = import_case(draft.upload.team, draft.user, case, name).scenario_set.get()
        made = {"project": scenario.project_id, "scenario": scenario.pk}
        return draft.result(f"Imported {name}.").model_copy(update=made)

    return store
