import pytest

from wfsite.runs.execution import work_until_idle


@pytest.fixture
def other(owner, scenario):
    copy = owner.api("POST", f"scenarios/{scenario['id']}/duplicate/", {"name": "Moved"})
    return owner.move(copy, "T3", 300).json()


def route(*scenarios):
    return f"projects/{scenarios[0]['project']}/comparison/?scenarios={','.join(str(one['id']) for one in scenarios)}"


def cells(comparison, key):
    return next(figure["cells"] for figure in comparison["figures"] if figure["key"] == key)


def test_figures_equal_those_of_the_evaluations_and_runs(owner, viewer, scenario, other):
    assert viewer.api("GET", route(scenario, other))["scenarios"][1]["due"] == [
        "uncertainty",
        "robustness",
        "partial_wake",
        "shutdown",
    ]
    results = {
        kind: owner.run(other, kind)["result"] for kind in ("uncertainty", "robustness", "partial_wake", "shutdown")
    }
    comparison = viewer.api("GET", route(scenario, other))
    first, second = (owner.api("GET", f"scenarios/{one['id']}/evaluation/")["net_aep_mwh"] for one in (scenario, other))
    assert cells(comparison, "net")[1] == {"value": second, "difference": second - first, "stale": False}
    assert [cells(comparison, key)[1]["value"] for key in ("p90", "robustness", "exposure", "shutdown_gain")] == [
        results["uncertainty"]["exceedance"]["one_year"]["p90_mwh"],
        results["robustness"]["worst_over_mean_percent"],
        100 * results["partial_wake"]["exposure"],
        results["shutdown"]["gain_mwh"],
    ]
    assert comparison["scenarios"][1]["due"] == comparison["differing_inputs"] == []


def test_a_figure_goes_stale_and_an_undo_makes_it_fresh(owner, scenario, other):
    def robustness():
        comparison = owner.api("GET", route(scenario, other))
        state = comparison["scenarios"][1]
        return cells(comparison, "robustness")[1], "robustness" in state["due"], "robustness" in state["running"]

    owner.run(other, "robustness", speed=8)
    assert robustness() == ({"value": None, "difference": None, "stale": False}, True, False)
    owner.run(other, "robustness")
    fresh = robustness()[0]
    moved = owner.move(other, "T1", -150).json()
    assert robustness() == (fresh | {"stale": True}, True, False)
    owner.start_run(other, "robustness")
    assert robustness() == (fresh | {"stale": True}, False, True)
    work_until_idle()
    assert robustness()[0]["value"] != fresh["value"]
    owner.move(moved, "T1", 150)
    assert robustness() == (fresh, False, False)


def test_a_scenario_without_wind_is_explained_not_refused(owner, scenario, other):
    owner.api("PATCH", f"scenarios/{other['id']}/", {"version": other["version"], "climate": None})
    comparison = owner.api("GET", route(scenario, other))
    assert "wind" in comparison["scenarios"][1]["problem"]
    assert not comparison["scenarios"][1]["same_wind"]
    assert [one["name"] for one in comparison["differing_inputs"]] == ["Wind climate"]


def test_refusals(owner, outsider, scenario, other):
    outsider.refused(404, "GET", route(scenario, other))
    theirs = outsider.import_case()
    outsider.refused(404, "GET", route(theirs, scenario))
    for scenarios in [scenario], [scenario, scenario]:
        assert "two to four" in owner.refused(400, "GET", route(*scenarios))


def test_rotors_in_one_wind(viewer, scenario):
    rotors = viewer.api("GET", f"scenarios/{scenario['id']}/rotors/?direction=270&speed=8")["rotors"]
    assert [[cut["source"] for cut in rotor["cuts"]] for rotor in rotors[:3]] == [[], ["T1"], ["T2", "T1"]]
    assert "direction" in viewer.refused(400, "GET", f"scenarios/{scenario['id']}/rotors/?speed=8")
