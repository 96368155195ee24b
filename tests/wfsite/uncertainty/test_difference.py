import pytest

from tests.stack import SMALL_FILES


def test_the_difference_is_that_of_the_two_yields(owner, viewer, scenario):
    copy = owner.api("POST", f"scenarios/{scenario['id']}/duplicate/", {})
    assert owner.move(copy, "T3", 400).status_code == 200
    before, after = (owner.api("GET", f"scenarios/{one['id']}/evaluation/")["net_aep_mwh"] for one in (scenario, copy))
    found = viewer.api("GET", f"scenarios/{copy['id']}/difference/", {"baseline": scenario["id"], "samples": 10**10})
    assert found["net_difference_mwh"] == pytest.approx(after - before, rel=1e-3)
    assert found["significant"]


def test_a_baseline_of_another_team_or_another_wind_is_refused(owner, outsider, scenario):
    route = f"scenarios/{scenario['id']}/difference/"
    assert "no scenario" in owner.refused(404, "GET", route, {"baseline": outsider.import_case()["id"]})
    calmer = owner.import_case(files={"wind.csv": SMALL_FILES["wind.csv"].replace("9.5", "8")})
    assert "different wind climates" in owner.refused(400, "GET", route, {"baseline": calmer["id"]})
