"""Editing a layout. Each turbine has its own version, so people who edit different ones never collide."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.contrib.gis.geos import Point
from django.db import transaction
from pydantic import Field

from optimizer.errors import InputError
from optimizer.layout import MAX_TURBINES, Layout, unused_ids
from optimizer.schema import Record, Strict
from wfsite.accounts.models import User
from wfsite.api.bodies import Id, Name, given
from wfsite.errors import ConflictError
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.projects.placement import Placement, anchor
from wfsite.scenarios import records
from wfsite.scenarios.editing import begin_edit, end_edit
from wfsite.scenarios.inputs import TurbineRow, layout_of, rows_of, types_of
from wfsite.scenarios.models import Scenario, Turbine
from wfsite.scenarios.positions import Position
from wfsite.scenarios.types import resolve_type, write_types


class _TurbineFields(Position):
    type: str | None = Field(None, description="A name in the scenario's `turbine_types`. By default the first.")
    hub_height: float | None = Field(None, gt=0, le=1000, description="m; null for the type's own.")
    fixed: bool | None = None
    neighbour: bool | None = None

    def values(self, placement: Placement) -> dict[str, Any]:
        values = given(self, nullable=("hub_height",))
        return {name: values[name] for name in TurbineRow._fields[3:] if name in values} | self.in_metres(placement)


class NewTurbine(_TurbineFields):
    id: Name | None = Field(None, description="By default the first free one of T01, T02, …")


class TurbineChange(_TurbineFields):
    id: str
    version: Id
    new_id: Name | None = None


class TurbineRemoval(Strict):
    id: str
    version: Id


class TurbineEdits(Strict):
    """All of them take effect, or none."""

    add: list[NewTurbine] = Field(default_factory=list, max_length=MAX_TURBINES)
    update: list[TurbineChange] = Field(default_factory=list, max_length=MAX_TURBINES)
    remove: list[TurbineRemoval] = Field(default_factory=list, max_length=MAX_TURBINES)


class TurbineConflict(Record):
    id: str
    current: records.Turbine | None = Field(description="Null if it was removed.")
    by: str | None


def _row(turbine: Turbine) -> TurbineRow:
    return TurbineRow(*(getattr(turbine, name) for name in TurbineRow._fields))


def _save(
    scenario: Scenario,
    user: User | None,
    stored: Sequence[Turbine],
    layout: Sequence[tuple[Turbine | None, TurbineRow]],
) -> None:
    """Make `stored` into `layout`, which pairs each wanted turbine with its present row. Unchanged rows stay."""
    types = types_of(scenario)
    layout = [(turbine, row._replace(type=resolve_type(types, row.type))) for turbine, row in layout]
    layout_of([row for _, row in layout])  # refuses too many, equal names and wild positions
    if long := next((row.name for _, row in layout if len(row.name) > MAX_NAME_LENGTH), None):
        raise InputError(f"the turbine name `{long:.30}…` is longer than {MAX_NAME_LENGTH} characters")
    written = [(turbine, row) for turbine, row in layout if turbine is None or _row(turbine) != row]
    x, y = [row.x for _, row in written], [row.y for _, row in written]
    lons, lats = anchor(scenario.project, x, y).to_lon_lat(x, y)
    kept = {turbine.pk for turbine, _ in layout if turbine}
    if removed := [turbine.pk for turbine in stored if turbine.pk not in kept]:
        Turbine.objects.filter(pk__in=removed).delete()
    stamp = {"scenario": scenario, "version": scenario.revision, "changed_by": user.username if user else ""}
    Turbine.objects.bulk_create(
        [
            Turbine(pk=old.pk if old else None, location=Point(lon, lat, srid=4326), **row._asdict(), **stamp)
            for (old, row), lon, lat in zip(written, lons.tolist(), lats.tolist(), strict=True)
        ],
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=[*TurbineRow._fields, "location", "version", "changed_by"],
    )


def write_layout(scenario: Scenario, user: User | None, rows: Sequence[TurbineRow]) -> None:
    """Replace the turbines, in this order, within an edit that has begun."""
    stored = list(scenario.turbines.defer("location"))
    # Rows are ordered by their keys, so they can be kept only as far as the two orders agree.
    same = next(
        (n for n, (old, new) in enumerate(zip(stored, rows, strict=False)) if old.name != new.name), len(stored)
    )
    _save(scenario, user, stored, [(stored[n] if n < same else None, row) for n, row in enumerate(rows)])


@transaction.atomic
def replace_layout(scenario: Scenario, user: User | None, layout: Layout, summary: str = "") -> None:
    """`layout` is in the project's metres, and its types are names in the scenario."""
    begin_edit(scenario)
    write_layout(scenario, user, rows_of(layout))
    end_edit(scenario, user, "turbines", summary or f"replaced the layout of {scenario.name}", layout=True)


@transaction.atomic
def revert(scenario: Scenario, user: User, change_number: int) -> None:
    """Bring back the layout as it was after a change. The history keeps the one that this replaces."""
    begin_edit(scenario)
    change = scenario.project.change_set.filter(number=change_number, scenario_id=scenario.pk, restorable=True).first()
    if change is None:
        raise InputError(f"change {change_number} holds no layout of this scenario", place="change")
    # A layout from before any type was chosen keeps the present ones.
    if change.layout["types"] and change.layout["types"] != types_of(scenario):
        scenario.turbines.all().delete()
        write_types(scenario, change.layout["types"], user)
        scenario.version += 1
    write_layout(scenario, user, [TurbineRow(*row) for row in change.layout["turbines"]])
    end_edit(
        scenario, user, "turbines", f"restored the layout of change {change_number} in {scenario.name}", layout=True
    )


@transaction.atomic
def edit_turbines(scenario: Scenario, user: User, edits: TurbineEdits) -> None:
    begin_edit(scenario)
    stored = {turbine.name: turbine for turbine in scenario.turbines.defer("location")}
    _refuse_conflicts(scenario, stored, edits)
    placement = Placement.of(scenario.project)
    rows = {name: _row(turbine) for name, turbine in stored.items()}
    for removal in edits.remove:
        del rows[removal.id]
    for change in edits.update:
        rows[change.id] = rows[change.id]._replace(name=change.new_id or change.id, **change.values(placement))
    layout: list[tuple[Turbine | None, TurbineRow]] = [(stored[name], row) for name, row in rows.items()]
    taken = [row.name for row in rows.values()] + [new.id for new in edits.add if new.id]
    names = iter(unused_ids(len(edits.add), taken))
    for new in edits.add:
        values = new.values(placement)
        if "x" not in values:
            raise InputError("a new turbine needs `x` and `y`, or `lon` and `lat`", place="add")
        layout.append((None, TurbineRow(new.id or next(names), **values)))

    if summary := _summary(layout, edits):
        _save(scenario, user, list(stored.values()), layout)
        end_edit(scenario, user, "turbines", f"{summary} in {scenario.name}", layout=True)
    else:
        scenario.revision -= 1


def _refuse_conflicts(scenario: Scenario, stored: dict[str, Turbine], edits: TurbineEdits) -> None:
    named: list[TurbineChange | TurbineRemoval] = [*edits.update, *edits.remove]
    if twice := [name for name, count in Counter(edit.id for edit in named).items() if count > 1]:
        raise InputError(f"turbine `{twice[0]}` is edited twice")
    clashes = [edit.id for edit in named if edit.id not in stored or stored[edit.id].version != edit.version]
    if not clashes:
        freed = {edit.id for edit in edits.remove} | {edit.id for edit in edits.update if edit.new_id}
        clashes = [new.id for new in edits.add if new.id and new.id in stored and new.id not in freed]
    if clashes:
        current = {turbine.id: turbine for turbine in records.turbine_records(scenario, clashes)}
        conflicts = [
            TurbineConflict(id=name, current=current.get(name), by=(name in stored and stored[name].changed_by) or None)
            for name in clashes
        ]
        raise ConflictError(f"someone else changed {_listed(clashes)} meanwhile", conflicts)


def _summary(layout: list[tuple[Turbine | None, TurbineRow]], edits: TurbineEdits) -> str:
    differing = [(_row(turbine), row) for turbine, row in layout if turbine and _row(turbine) != row]
    moved = [new.name for old, new in differing if old._replace(x=new.x, y=new.y) == new]
    deeds = {
        "added": [row.name for turbine, row in layout if turbine is None],
        "moved": moved,
        "changed": [new.name for old, new in differing if old._replace(x=new.x, y=new.y) != new],
        "removed": [removal.id for removal in edits.remove],
    }
    return " and ".join(f"{verb} {_listed(names)}" for verb, names in deeds.items() if names)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names) if len(names) <= 3 else f"{len(names)} turbines"
