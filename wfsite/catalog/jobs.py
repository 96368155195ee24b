"""The run that learns a turbine type's wake, and stores it as a new type in the old one's place."""

from dataclasses import replace

from pydantic import Field

from optimizer.errors import InputError
from optimizer.formats.turbines.wake_fields import read_wake_fields
from optimizer.monitor import Monitor
from optimizer.schema import Strict
from optimizer.turbines.turbine_type import TurbineType
from optimizer.wakes.learning import WakeTraining, eddy_viscosity_fields, learn_wake
from wfsite.catalog import models
from wfsite.catalog.services import store_turbine_type
from wfsite.projects.history import lock
from wfsite.runs.job import Job, case_of, inputs_seen_by
from wfsite.runs.models import Run
from wfsite.scenarios.inputs import types_of
from wfsite.scenarios.models import Scenario
from wfsite.scenarios.services import update_scenario
from wfsite.scenarios.types import resolve_type
from wfsite.sites.models import Upload


class LearnWakeOptions(Strict):
    turbine_type: str = Field("", description="The name of one of the scenario's types. By default its first.")
    upload: int | None = Field(
        None, ge=1, lt=2**63, description="A file of wake fields in this project. By default eddy-viscosity ones."
    )
    seed: int = Field(0, ge=0, lt=2**31, description="Makes the training repeatable.")


class LearnedWake(WakeTraining):
    type_name: str  # in the scenario
    turbine_type: int  # the catalogue's new type, which holds the model
    file: str | None  # none for the eddy-viscosity fields


Trained = tuple[TurbineType, WakeTraining, Upload | None]


def _check(scenario: Scenario, options: LearnWakeOptions) -> None:
    if not resolve_type(types_of(scenario), options.turbine_type):
        raise InputError("there is no turbine type yet", place="turbine_types")
    if options.upload and not Upload.objects.filter(pk=options.upload, project=scenario.project).exists():
        raise InputError(f"this project has no upload {options.upload}", place="upload")


def _train(run: Run, options: LearnWakeOptions, monitor: Monitor) -> Trained:
    case, upload = case_of(run), None
    kind = case.turbine_types[resolve_type(inputs_seen_by(run).types, options.turbine_type)]
    if options.upload:
        monitor.report(0, "Reading the fields")
        upload = Upload.objects.filter(pk=options.upload, project=run.project).first()
        if upload is None:
            raise InputError("the file has been removed")
        given = read_wake_fields(bytes(upload.content), upload.name, kind.diameter_m)
    else:
        monitor.report(0, "Solving the eddy-viscosity fields")
        given = eddy_viscosity_fields(kind, case.wind.turbulence)
    table, training = learn_wake(kind, given, options.seed, monitor)
    return replace(kind, learned_wake=table), training, upload


def _store(run: Run, options: LearnWakeOptions, trained: Trained) -> LearnedWake:
    (kind, training, upload), seen = trained, inputs_seen_by(run).types
    assert run.project is not None
    lock(run.project)
    name, warnings = resolve_type(seen, options.turbine_type), list(training.warnings)
    credit = models.TurbineType.objects.values_list("credit", flat=True).get(pk=seen[name])
    kept = upload if upload and Upload.objects.filter(pk=upload.pk).exists() else None
    row = store_turbine_type(run.project.team, kind, credit=credit, upload=kept, warnings=warnings)
    scenario = Scenario.objects.filter(pk=run.scenario_id or 0, locked=False, deleted=False).first()
    if scenario and (types := types_of(scenario)).get(name) == seen[name]:
        update_scenario(scenario, run.user, turbine_types={**types, name: row.pk})
    else:
        warnings.append("The scenario is locked, or its turbine type has changed. The model is in the catalogue only.")
    facts = dict(training) | {"warnings": warnings}
    return LearnedWake(**facts, type_name=name, turbine_type=row.pk, file=upload.name if upload else None)


JOBS = [Job("learn_wake", LearnWakeOptions, LearnedWake, _train, _store, on_scenario=True, check=_check)]
