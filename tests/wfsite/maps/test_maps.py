import pytest

from optimizer.calculations.evaluate import evaluation_of
from optimizer.formats.case_archive import read_case_zip
from optimizer.maps import relief, resource
from optimizer.terrain import background
from tests.stack import zipped_case
from tests.wfsite.maps.hill import HILL_CASE, HILL_FILES, HILL_M
from wfsite.maps import jobs
from wfsite.maps.services import store_flow_soon
from wfsite.runs.execution import work_until_idle
from wfsite.runs.models import Run
from wfsite.scenarios.models import Scenario
from wfsite.sites.models import Flow

WEST = {"direction": 270, "speed": 9}


@pytest.fixture
def hill(owner, monkeypatch):
    monkeypatch.setattr(relief, "SHADE_NODES", 100**2)
    monkeypatch.setattr(resource, "NODES", 41**2)
    return owner.import_case(HILL_CASE, HILL_FILES)


def get(member, scenario, route, query=None):
    return member.api("GET", f"scenarios/{scenario['id']}/{route}/", query)


def test_a_stored_flow_is_used_and_gives_the_numbers_of_the_command_line(owner, hill, monkeypatch):
    expected = evaluation_of(read_case_zip(zipped_case(HILL_CASE, HILL_FILES)))
    assert get(owner, hill, "background-flow")["stored"] is False
    run = owner.run(hill, "flow_field")
    assert (run["status"], run["stale"], run["result"]["heights_m"]) == ("done", False, [70])

    monkeypatch.setattr(background, "cached_linear_flow", lambda *_: pytest.fail("the flow was solved again"))
    assert get(owner, hill, "background-flow") == {
        "source": "linear",
        "stored": True,
        "field": {"sectors": 24, "heights_m": [70], "cell_m": 100},
    }
    assert get(owner, hill, "evaluation")["aep_mwh"] == expected.aep_mwh
    assert owner.run(hill, "flow_field")["result"]["flow"] == run["result"]["flow"]


def test_another_roughness_needs_another_field_and_old_ones_are_dropped(owner, hill, monkeypatch):
    monkeypatch.setattr(jobs, "KEPT_FIELDS", 1)
    first = owner.run(hill, "flow_field")["result"]["flow"]
    owner.api("PATCH", f"scenarios/{hill['id']}/", {"version": hill["version"], "roughness_m": 0.4})
    assert get(owner, hill, "background-flow")["stored"] is False
    second = owner.run(hill, "flow_field")["result"]["flow"]
    assert list(Flow.objects.values_list("pk", flat=True)) == [second] != [first]


def test_a_run_is_queued_only_while_a_field_is_missing(owner, hill, scenario):
    store_flow_soon(Scenario.objects.get(pk=hill["id"]), owner.user)
    work_until_idle()
    assert get(owner, hill, "background-flow")["stored"] is True
    runs = Run.objects.count()
    for each in Scenario.objects.all():
        store_flow_soon(each, owner.user)
    assert Run.objects.count() == runs


def test_flat_ground_has_no_field_to_store(owner, scenario):
    assert get(owner, scenario, "background-flow") == {"source": "none", "field": None, "stored": None}
    message = owner.refused(400, "POST", f"scenarios/{scenario['id']}/runs/", {"kind": "flow_field"})
    assert "does not use the linear flow model" in message


def test_a_viewer_gets_layers_that_agree_with_the_evaluation(viewer, hill):
    (turbine,) = get(viewer, hill, "evaluation", WEST)["turbines"]
    (drawn,) = get(viewer, hill, "scene", WEST)["turbines"]
    assert (drawn["elevation_m"], drawn["speed_ms"]) == pytest.approx((HILL_M + 10, turbine["speed"]))
    assert get(viewer, hill, "wind-field", WEST)["power_kw"] == pytest.approx(turbine["power_kw"])
    assert max(get(viewer, hill, "resource")["mean_speed_ms"]["values"]) == pytest.approx(
        turbine["mean_free_speed"], abs=0.01
    )
    assert max(viewer.api("GET", f"terrains/{hill['terrain']}/relief/")["elevation_m"]["values"]) == HILL_M + 10
    assert viewer.api("GET", f"terrains/{hill['terrain']}/contours/")["contours"][-1]["elevation_m"] == HILL_M


def test_a_wind_must_be_whole_and_sane(owner, scenario):
    route = f"scenarios/{scenario['id']}/wind-field/"
    assert "`speed` is missing" in owner.refused(400, "GET", route, {"direction": 10})
    assert "speed" in owner.refused(400, "GET", route, {"direction": 10, "speed": -1})
