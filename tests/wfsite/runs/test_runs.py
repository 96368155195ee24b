import logging
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from optimizer.calculations.optimize import CALCULATION
from optimizer.errors import AmbiguousInputError
from optimizer.formats.case_archive import read_case_zip
from optimizer.monitor import SILENT
from tests.stack import zipped_case
from wfsite.limits import MAX_QUEUED_RUNS, MAX_RUN_ATTEMPTS
from wfsite.runs import states
from wfsite.runs.execution import execute, work_until_idle
from wfsite.runs.job import all_jobs
from wfsite.runs.lanes import long_lane, quick_lane
from wfsite.runs.logs import NameTheRun
from wfsite.runs.models import Run

SEARCH = {"algorithm": "random_search", "evaluations": 60, "seed": 3, "threads": 1}


def state(member, run):
    return member.api("GET", f"runs/{run['id']}/")


def scenario_names(member, scenario):
    return [row["name"] for row in member.api("GET", f"projects/{scenario['project']}/scenarios/")]


def lapse():
    Run.objects.exclude(lease_until=None).update(lease_until=timezone.now() - timedelta(seconds=1))
    states.recover_lapsed()


def test_an_optimisation_adds_a_scenario_from_the_inputs_that_it_was_given(owner, scenario):
    before = owner.api("GET", f"scenarios/{scenario['id']}/evaluation/")
    run = owner.start_run(scenario, "optimize", **SEARCH)
    edited = owner.move(scenario, "T1", 77).json()
    work_until_idle()
    run = state(owner, run)
    assert (run["status"], run["progress"], run["seed"], run["stale"]) == ("done", 1, 3, True)
    assert run["result"]["objective"] > run["result"]["initial_objective"] == pytest.approx(before["aep_mwh"])
    assert owner.api("GET", f"scenarios/{run['result_scenario']}/evaluation/")["aep_mwh"] == run["result"]["aep_mwh"]
    assert owner.api("GET", f"scenarios/{scenario['id']}/") == edited
    assert scenario_names(owner, scenario) == ["Base layout", "Base layout (optimised)"]


def test_a_layout_that_cannot_fit_fails_with_the_cause_and_adds_nothing(owner, scenario):
    run = owner.run(scenario, "optimize", **SEARCH, count=500)
    assert (run["status"], run["result"]) == ("failed", None)
    assert "fit" in run["error"]
    assert scenario_names(owner, scenario) == ["Base layout"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"kind": "optimise"}, "optimize"),
        ({"kind": "optimize", "options": {"secnds": 5}}, "did you mean `seconds`"),
        ({"kind": "optimize", "options": {"seconds": 1e9}}, "seconds"),
        ({"kind": "optimize", "options": {"two-stage": "perhaps"}}, "two_stage"),
    ],
)
def test_bad_requests_are_refused_before_anything_is_queued(owner, scenario, body, cause):
    assert cause in owner.refused(400, "POST", f"scenarios/{scenario['id']}/runs/", body)
    assert not Run.objects.exists()


def test_a_team_may_queue_only_so_many_runs(owner, outsider, scenario):
    runs = [owner.start_run(scenario, "evaluate") for _ in range(MAX_QUEUED_RUNS)]
    assert "50 unfinished" in owner.refused(429, "POST", f"scenarios/{scenario['id']}/runs/", {"kind": "evaluate"})
    outsider.start_run(outsider.import_case(), "evaluate")
    assert owner.api("POST", f"runs/{runs[0]['id']}/cancel/")["status"] == "cancelled"
    owner.start_run(scenario, "evaluate")


def test_a_worker_that_lost_its_lease_cannot_store_a_second_result(owner, scenario):
    run = owner.start_run(scenario, "optimize", **SEARCH)
    slow = states.claim(run["id"])
    assert states.claim(run["id"]) is None
    lapse()
    successor = states.claim(run["id"])
    execute(slow, heartbeat=False)
    assert state(owner, run)["status"] == "running"
    execute(successor, heartbeat=False)
    execute(successor, heartbeat=False)
    assert state(owner, run)["status"] == "done"
    assert len(scenario_names(owner, scenario)) == 2


def test_a_run_that_kills_every_worker_fails_with_a_reason(owner, scenario):
    run = owner.start_run(scenario, "evaluate")
    for _ in range(MAX_RUN_ATTEMPTS):
        assert states.claim(run["id"])
        lapse()
    run = state(owner, run)
    assert (run["status"], run["error"][:23]) == ("failed", "its worker died 3 times")


def test_parts_give_the_result_of_one_process_and_stay_out_of_sight(owner, scenario):
    options = SEARCH | {"restarts": 3}
    run = owner.start_run(scenario, "optimize", **options)
    execute(states.claim(run["id"]), heartbeat=False)
    assert Run.objects.filter(parent=run["id"], claimable=True).count() == 3
    assert [row["id"] for row in owner.api("GET", f"scenarios/{scenario['id']}/runs/")] == [run["id"]]
    lapse()
    work_until_idle()
    alone = CALCULATION.run(read_case_zip(zipped_case()), CALCULATION.options(**options), SILENT)
    result = state(owner, run)["result"]
    assert (result["objective"], result["evaluations"]) == (alone.objective, alone.evaluations)
    assert len(scenario_names(owner, scenario)) == 2


def test_stopping_keeps_what_the_finished_parts_found(owner, scenario):
    run = owner.start_run(scenario, "optimize", **SEARCH, restarts=3)
    execute(states.claim(run["id"]), heartbeat=False)
    execute(states.claim(Run.objects.filter(parent=run["id"]).last().pk), heartbeat=False)
    owner.api("POST", f"runs/{run['id']}/cancel/")
    work_until_idle()
    run = state(owner, run)
    assert (run["status"], run["result"]["stopped"]) == ("cancelled", True)
    assert run["result_scenario"]


def test_a_failed_part_fails_the_whole(owner, scenario):
    run = owner.run(scenario, "optimize", **SEARCH, restarts=2, count=500)
    assert run["status"] == "failed"
    assert "fit" in run["error"]
    assert Run.objects.count() == 1


def test_a_fault_while_storing_is_rolled_back_and_logged_with_its_run(owner, scenario, monkeypatch, caplog):
    job = all_jobs()["optimize"]

    def store(run, options, value):
        job.store(run, options, value)
        raise KeyError("an internal detail")

    monkeypatch.setitem(all_jobs(), "optimize", replace(job, store=store))
    caplog.handler.addFilter(NameTheRun())
    run = owner.run(scenario, "optimize", **SEARCH)
    assert (run["status"], run["result_scenario"], scenario_names(owner, scenario)) == ("failed", None, ["Base layout"])
    assert "internal detail" not in run["error"]
    assert [line.run for line in caplog.records if line.levelno == logging.ERROR] == [f"run {run['id']} (optimize): "]


def test_an_ambiguous_input_fails_with_its_question(owner, scenario, monkeypatch):
    def work(run, options, monitor):
        raise AmbiguousInputError("day or month first?", key="date_order", choices=["dmy", "mdy"])

    monkeypatch.setitem(all_jobs(), "evaluate", replace(all_jobs()["evaluate"], work=work))
    assert owner.run(scenario, "evaluate")["ambiguity"] == {"key": "date_order", "choices": ["dmy", "mdy"]}


def test_one_team_cannot_fill_a_worker(owner, outsider, scenario):
    for kind in ["optimize"] * 9 + ["shutdown", "compare", "record_study"] + ["evaluate"] * 5:
        owner.start_run(scenario, kind)
    theirs = outsider.import_case()
    lanes = {"optimize": long_lane(), "evaluate": quick_lane()}
    taken = {kind: [run.kind for run in iter(lane.take, None)] for kind, lane in lanes.items()}
    assert taken == {"optimize": ["optimize", "shutdown", "compare"], "evaluate": ["evaluate"] * 2}
    for kind, lane in lanes.items():
        late = outsider.start_run(theirs, kind)
        assert lane.take().pk == late["id"]


def test_a_worker_that_shuts_down_hands_its_runs_back_at_no_cost(owner, scenario):
    run = owner.start_run(scenario, "optimize", **SEARCH)
    for _ in range(MAX_RUN_ATTEMPTS + 1):
        lane = long_lane()
        assert lane.take().pk == run["id"]
        lane.close()
        assert lane.take() is None
    work_until_idle()
    assert state(owner, run)["status"] == "done"


def test_a_result_offers_its_downloads(owner, scenario):
    run = owner.run(scenario, "shutdown", speed=[8], direction_step=90)
    assert run["downloads"], run["error"]
    name = next(name for name in run["downloads"] if name.endswith("matrix.csv"))
    assert b"T9" in owner.request("GET", f"runs/{run['id']}/downloads/{name}").content
    assert name in owner.refused(404, "GET", f"runs/{run['id']}/downloads/other.csv")


def test_a_run_with_no_seed_takes_the_scenarios_and_says_so(owner, scenario):
    change = {"version": scenario["version"], "settings": {"uncertainty": {"seed": 41}}}
    owner.api("PATCH", f"scenarios/{scenario['id']}/", change)
    assert owner.run(scenario, "uncertainty", samples=100)["seed"] == 41
