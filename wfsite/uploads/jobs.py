"""The two runs of an upload. A preview does all that an import does, except to store."""

from collections.abc import Callable
from typing import Any

from django.db import transaction

from optimizer.crs import crs_name
from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats import registry
from optimizer.formats.geo.placing import reading_bounds
from optimizer.formats.reading import Kind
from optimizer.monitor import Monitor
from wfsite.errors import ConflictError
from wfsite.maps.services import store_flow_soon
from wfsite.projects.history import lock
from wfsite.projects.services import place_project
from wfsite.runs.job import Job
from wfsite.runs.models import Run
from wfsite.scenarios.models import Scenario
from wfsite.sites.models import Upload
from wfsite.uploads import farm, site_data, zones
from wfsite.uploads.destination import Destination
from wfsite.uploads.draft import Draft, Store
from wfsite.uploads.records import UploadImport, UploadPreview, UploadQuestion, UploadRunOptions

PREVIEW, IMPORT = "upload_preview", "upload_import"
_READING_SHARE = 0.7

_PREPARE: dict[Kind, Callable[[Draft], Store]] = {
    "terrain": site_data.prepare_terrain,
    "wind": site_data.prepare_wind,
    "flow": site_data.prepare_flow,
    "zones": zones.prepare_zones,
    "turbine": farm.prepare_turbine,
    "layout": farm.prepare_layout,
    "plant": farm.prepare_plant,
}


class _Stage(Monitor):
    """One stretch of a run's progress bar."""

    def __init__(self, whole: Monitor, start: float, end: float, message: str) -> None:
        self._whole, self._start, self._end = whole, start, end
        whole.report(start, message)

    def report(self, fraction: float, message: str = "", preview: dict[str, Any] | None = None) -> None:
        self._whole.report(self._start + fraction * (self._end - self._start), message)

    def stop_requested(self) -> bool:
        return self._whole.stop_requested()


def _read(run: Run, options: UploadRunOptions, monitor: Monitor) -> Draft:
    upload = Upload.objects.select_related("project", "team").filter(pk=options.upload).first()
    if upload is None:
        raise InputError("the file has been removed")
    stage = _Stage(monitor, 0, _READING_SHARE, "Reading the file")
    reading = registry.read(bytes(upload.content), upload.name, options.read, stage)
    scenario = Scenario.objects.filter(pk=options.scenario or 0, project=upload.project, deleted=False).first()
    if options.scenario and scenario is None:
        raise InputError("the scenario has been deleted")
    site = Destination.of(upload.project, scenario) if upload.project else None
    stage = _Stage(monitor, _READING_SHARE, 0.95, "Fitting it to the site")
    return Draft(upload, options, run.user, stage, reading, site, list(reading.warnings))


def _prepare(draft: Draft) -> Store:
    kind = draft.reading.kind
    if kind == "zones":
        zones.list_features(draft)
    if kind != "turbine":
        draft.site = draft.destination.for_file(draft.reading, local=draft.options.local)
    draft.reading.settled()
    return _PREPARE[kind](draft)


def _fault(error: InputError, asked: tuple[AmbiguousInputError, ...] = ()) -> dict[str, Any]:
    """A fault as the preview's `problem`, or as one of its `questions`."""
    is_question = isinstance(error, AmbiguousInputError)
    open_ones = {each.key: each for each in (*asked, error) if isinstance(each, AmbiguousInputError)}
    return {
        "questions": [
            UploadQuestion(key=key, cause=each.cause, choices=list(each.choices)) for key, each in open_ones.items()
        ],
        "problem": None if is_question else ": ".join(filter(None, (error.place, error.cause))),
    }


def _preview(run: Run, options: UploadRunOptions, monitor: Monitor) -> UploadPreview:
    try:
        draft = _read(run, options, monitor)
    except InputError as error:
        inner_file = (
            error.file
            if error.file and not Upload.objects.filter(pk=options.upload, name=error.file).exists()
            else None
        )
        error.place = ", ".join(filter(None, (inner_file, error.place)))
        return UploadPreview(read=options.read, **_fault(error))
    reading, fault = draft.reading, {}
    try:
        _prepare(draft)
    except InputError as error:
        fault = _fault(error, reading.questions)
    return UploadPreview(
        kind=reading.kind,
        format=reading.format,
        facts=dict(reading.facts),
        read=reading.options,
        choices=dict(reading.choices),
        warnings=draft.warnings,
        has_positions=reading_bounds(reading) is not None,
        file_crs=crs_name(reading.crs) if reading.crs else None,
        site_crs=crs_name(draft.site.crs) if draft.site and draft.site.crs else None,
        features=draft.features,
        sketch=draft.sketch,
        **fault,
    )


def _import(run: Run, options: UploadRunOptions, monitor: Monitor) -> tuple[Draft, Store]:
    draft = _read(run, options, monitor)
    with registry.faults_of(draft.upload.name):
        store = _prepare(draft)
    monitor.raise_if_stopped()
    monitor.report(0.95, "Storing")
    return draft, store


def _store(run: Run, options: UploadRunOptions, prepared: tuple[Draft, Store]) -> UploadImport:
    draft, store = prepared
    if not Upload.objects.select_for_update(no_key=True).filter(pk=draft.upload.pk).values_list("pk"):
        raise InputError("the file has been removed")
    where = draft.site
    if where is None:
        return store()
    if where.new_lon_lat:
        place_project(where.project, draft.user, where.crs, where.new_lon_lat)
    result = store()
    lock(where.project)  # only now, so that storing a large raster does not hold up the team's edits
    if result.kind not in ("turbine", "plant") and where.project.crs != where.crs:
        raise ConflictError("the project's CRS changed while the file was read; import it again")
    if result.scenario and result.kind in ("terrain", "turbine", "plant"):
        scenario = Scenario.objects.get(pk=result.scenario)
        transaction.on_commit(lambda: store_flow_soon(scenario, draft.user), robust=True)
    return result


JOBS = [
    Job(PREVIEW, UploadRunOptions, UploadPreview, _preview, quick=True),
    Job(IMPORT, UploadRunOptions, UploadImport, _import, _store, quick=True),
]
