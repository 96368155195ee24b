"""A zip into a project. Nothing in it is trusted, and a fault anywhere stores nothing."""

from dataclasses import replace
from typing import Any

import shapely
from django.db import transaction

from optimizer.errors import InputError
from optimizer.formats.case_archive import read_case_zip
from optimizer.formats.folders import Archive
from optimizer.formats.stored import unpack
from optimizer.schema import parse
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.turbines.turbine_type import TurbineType
from optimizer.wind.climates import Climate
from optimizer.wind.settings import WindSettings
from wfsite.accounts.models import Team, User
from wfsite.api.bodies import read_json
from wfsite.catalog.services import store_turbine_type
from wfsite.projects.archive.manifest import FORMAT, MANIFEST, DataEntry, Manifest, RunEntry, ScenarioEntry
from wfsite.projects.history import record
from wfsite.projects.importing import import_case
from wfsite.projects.models import Change, Project
from wfsite.projects.services import create_project
from wfsite.runs.job import all_jobs
from wfsite.runs.models import Run, seed_in
from wfsite.scenarios.inputs import SITE_DATA, Inputs
from wfsite.scenarios.models import Comment, Scenario
from wfsite.scenarios.services import create_scenario
from wfsite.sites.models import Upload
from wfsite.sites.services import store_climate, store_flow, store_terrain, store_upload
from wfsite.sites.zones import add_zones, split_by_use

_VALUES: dict[str, Any] = {"terrain": Terrain, "climate": Climate, "flow": FlowField, "turbine_type": TurbineType}


def import_zip(team: Team, user: User, name: str, content: bytes) -> Project:
    """A project's export, or else a zipped case."""
    if content.startswith(b"PK") and MANIFEST in (archive := Archive(content)).names:
        with transaction.atomic():
            return _Import(team, user, archive).project
    case = read_case_zip(content, name)
    with transaction.atomic():
        project = import_case(team, user, case, case.name.strip() or name.removesuffix(".zip"))
        store_upload(team, user, name, content, project)
    return project


def _manifest(archive: Archive) -> Manifest:
    try:
        data = read_json(archive.read(MANIFEST))
        later = data["format"] > FORMAT
    except (InputError, TypeError, KeyError) as error:
        raise InputError(f"this is damaged ({error})", file=MANIFEST) from None
    if later:
        raise InputError("this project was exported by a later version of Windrow; update this server")
    return parse(Manifest, data, file=MANIFEST)


class _Import:
    def __init__(self, team: Team, user: User, archive: Archive) -> None:
        manifest = _manifest(archive)
        self._user, self._archive = user, archive
        self._ids: dict[tuple[str, int | None], int] = {}  # from the zip's to this server's
        self.project = project = create_project(team, user, manifest.name, manifest.description, manifest.crs)
        project.origin_x, project.origin_y = manifest.origin_x, manifest.origin_y
        project.save(update_fields=["origin_x", "origin_y"])
        try:
            boundaries, exclusions = split_by_use(tuple(manifest.zones))
        except shapely.errors.ShapelyError:
            raise InputError("a zone's outline is damaged", file=MANIFEST) from None
        add_zones(project, user, "boundary", boundaries)
        add_zones(project, user, "exclusion", exclusions)
        uploads = {
            entry.id: store_upload(team, user, entry.name, archive.read(f"uploads/{entry.id}"), project)
            for entry in manifest.uploads
        }
        for kind, entries in manifest.data.items():
            for entry in entries:
                self._ids[kind, entry.id] = self._store(kind, entry, uploads.get(entry.upload_id or 0))
        scenarios = [self._scenario(entry) for entry in manifest.scenarios]
        for scenario, listed in zip(scenarios, manifest.scenarios, strict=True):
            for run in listed.runs:
                self._run(scenario, run)
        self._history(manifest)

    def _id(self, kind: str, exported_id: int) -> int:
        if (kind, exported_id) not in self._ids:
            raise InputError(f"it names the {kind} {exported_id}, which the zip does not hold", file=MANIFEST)
        return self._ids[kind, exported_id]

    def _store(self, kind: str, entry: DataEntry, upload: Upload | None) -> int:
        value = unpack(self._archive.read(f"{kind}/{entry.id}"))
        if not isinstance(value, _VALUES[kind]):
            raise InputError(f"this is no {kind}", file=f"{kind}/{entry.id}")
        source: dict[str, Any] = {"upload": upload, "facts": entry.facts, "warnings": entry.warnings}
        if kind == "turbine_type":
            return store_turbine_type(self.project.team, value, credit=entry.credit, **source).pk
        if kind == "climate":
            source["wind"] = parse(WindSettings, entry.wind, file=MANIFEST)
        store: Any = {"terrain": store_terrain, "climate": store_climate, "flow": store_flow}[kind]
        return store(self.project, self._user, value, entry.name, **source).pk

    def _types(self, types: dict[str, int]) -> dict[str, int]:
        return {name: self._id("turbine_type", type_id) for name, type_id in types.items()}

    def _inputs(self, inputs: Inputs) -> Inputs:
        if inputs.flow_model not in ("linear", "flat") or not inputs.roughness_m > 0:
            raise InputError("a scenario's flow model or roughness is not valid", file=MANIFEST)
        data = {kind: self._id(kind, exported) for kind in SITE_DATA if (exported := getattr(inputs, kind)) is not None}
        return replace(inputs, types=self._types(inputs.types), **data)  # type: ignore[arg-type]

    def _scenario(self, entry: ScenarioEntry) -> Scenario:
        inputs = self._inputs(entry.inputs)
        scenario = create_scenario(
            self.project, self._user, inputs.name, inputs, description=entry.description, locked=entry.locked
        )
        Comment.objects.bulk_create(Comment(scenario=scenario, **comment.model_dump()) for comment in entry.comments)
        self._ids["scenario", entry.id] = scenario.pk
        return scenario

    def _run(self, scenario: Scenario, entry: RunEntry) -> None:
        job = all_jobs().get(entry.kind)
        if job is None:
            raise InputError(f"this version has no run of the kind `{entry.kind:.40}`", file=MANIFEST)
        options = parse(job.options, entry.options, file=MANIFEST).model_dump(mode="json")
        run = Run.objects.create(
            **entry.model_dump(
                include={"kind", "status", "username", "product_version", "created", "started", "finished"}
            ),
            team=self.project.team,
            project=self.project,
            scenario=scenario,
            options=options,
            seed=seed_in(entry.result, options),
            inputs=self._inputs(entry.inputs).as_json(),
            fingerprint="" if entry.stale else scenario.fingerprint,
            result=parse(job.result, entry.result, file=MANIFEST).model_dump(mode="json"),
            result_scenario_id=self._ids.get(("scenario", entry.result_scenario_id)),
            has_result=True,
            claimable=False,
            progress=1,
        )
        if run.result_scenario_id:
            Scenario.objects.filter(pk=run.result_scenario_id).update(source_run_id=run.pk)

    def _history(self, manifest: Manifest) -> None:
        """The project's own history takes the place of the lines that this import has just written."""
        self.project.change_set.all().delete()
        changes = []
        for number, entry in enumerate(manifest.history, 1):
            change = Change(
                **entry.model_dump(include={"kind", "summary", "username", "created"}),
                project=self.project,
                number=number,
                scenario_id=self._ids.get(("scenario", entry.scenario_id)),
            )
            if entry.layout and entry.restorable and change.scenario_id:
                change.layout = {"types": self._types(entry.layout.types), "turbines": entry.layout.turbines}
                change.restorable = True
            changes.append(change)
        Change.objects.bulk_create(changes, batch_size=200)
        Project.objects.filter(pk=self.project.pk).update(latest_change=len(changes))
        record(self.project.pk, self._user, "project", "imported the project")
