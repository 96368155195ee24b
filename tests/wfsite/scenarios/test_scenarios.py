import math
from urllib.parse import unquote

import pytest

from optimizer.formats.exports import EXPORTS

AWKWARD_NAME = '<img onerror=x> =1+1 #panic() $x$ "Ærø/风电场"\r\nX-Added: 1'
RATED = {"diameter": 120, "hub_height": 90, "rated_kw": 4000, "cut_in": 3, "rated_speed": 11, "cut_out": 25, "ct": 0.8}
ROSE = {
    "name": "Typed",
    "sectors": [{"direction": 270, "frequency": 3, "A": 9, "k": 2}, {"direction": 90, "frequency": 1, "A": 6, "k": 2}],
}


def patch(member, scenario, **changes):
    return member.api("PATCH", f"scenarios/{scenario['id']}/", {"version": scenario["version"], **changes})


def test_a_new_project_says_what_is_missing_until_it_gives_a_yield(owner):
    project = owner.api("POST", "projects/", {"name": "Moor", "lon": 9.0, "lat": 56.0})
    route = f"scenarios/{project['scenarios'][0]['id']}/"
    scenario = owner.api("GET", route)
    assert (project["crs"], scenario["missing"]) == ("EPSG:32632", ["turbine_type", "wind", "boundary", "turbines"])
    scenario = owner.api("POST", f"{route}turbines/", {"add": [{"lon": 9.0, "lat": 56.0}]})
    assert "turbine type" in owner.refused(400, "GET", f"{route}evaluation/")
    (reference,) = owner.api("GET", "turbine-types/", {"search": "15 iea"})
    scenario = patch(owner, scenario, turbine_types=[{"turbine_type": reference["id"]}])
    assert "wind" in owner.refused(400, "GET", f"{route}evaluation/")
    climate = owner.api("POST", f"projects/{project['id']}/climates/", ROSE | {"wind": {"height": 150}})
    scenario = patch(owner, scenario, climate=climate["id"])
    assert (scenario["missing"], scenario["wind"]["height"], scenario["capacity_kw"]) == (
        ["boundary"],
        150,
        pytest.approx(15_000, rel=1e-3),
    )

    mean_ms = (0.75 * 9 + 0.25 * 6) * math.gamma(1.5)
    assert owner.api("GET", f"{route}evaluation/")["turbines"][0]["mean_free_speed"] == pytest.approx(mean_ms)
    rose = owner.api("GET", f"{route}wind-rose/")
    assert (rose["direction_deg"], rose["frequency"]) == ([90, 270], [0.25, 0.75])
    assert rose["overall_mean_speed_ms"] == pytest.approx(mean_ms)
    assert rose["frequency_by_class"][1][0] == pytest.approx(0.75 * (1 - math.exp(-((4 / 9) ** 2))))


def test_a_stale_version_is_refused(owner, editor, scenario):
    patch(owner, scenario, name="First")
    editor.refused(409, "PATCH", f"scenarios/{scenario['id']}/", {"version": scenario["version"], "name": "Second"})
    assert owner.api("GET", f"scenarios/{scenario['id']}/")["name"] == "First"


def test_settings_change_by_section_and_keep_their_order(owner, scenario):
    scenario = patch(owner, scenario, settings={"losses": {"unavailability": 3, "grid": 2}})
    scenario = patch(owner, scenario, settings={"wake": {"model": "jensen"}})
    assert (list(scenario["settings"]["losses"]), scenario["settings"]["wake"]["model"]) == (
        ["unavailability", "grid"],
        "jensen",
    )
    fault = {"version": scenario["version"], "settings": {"wake": {"modle": "none"}}}
    assert "settings.wake: unknown key `modle`" in owner.refused(400, "PATCH", f"scenarios/{scenario['id']}/", fault)


def test_a_result_is_stale_exactly_while_an_input_differs(owner, scenario):
    run = owner.run(scenario, "evaluate")

    def stale():
        again = owner.api("GET", f"runs/{run['id']}/")
        assert again["result"] == run["result"]
        return again["stale"]

    scenario = patch(owner, scenario, name="Renamed")
    assert not stale()
    moved = owner.move(scenario, "T1", 10).json()
    assert stale()
    owner.move(moved, "T1", -10)
    assert not stale()
    spot = {"role": "exclusion", "geometry": {"type": "Point", "coordinates": [9, 56]}, "setback_m": 50}
    zone = owner.api("POST", f"projects/{scenario['project']}/zones/", spot)
    assert stale()
    owner.api("DELETE", f"zones/{zone['id']}/")
    assert not stale()
    patch(owner, scenario, wind={"turbulence": 0.2})
    assert stale()


def test_a_locked_scenario_takes_runs_and_copies_but_no_edit(owner, scenario):
    locked, route = patch(owner, scenario, locked=True), f"scenarios/{scenario['id']}/"
    assert "locked" in owner.move(locked, "T1", 5).json()["detail"]
    owner.refused(409, "PATCH", route, {"version": locked["version"], "settings": {"spacing": 5}})
    owner.refused(409, "DELETE", route)
    assert owner.run(locked, "evaluate")["status"] == "done"
    copy = owner.api("POST", f"{route}duplicate/")
    assert (copy["name"], copy["locked"], copy["fingerprint"]) == ("Base layout (copy)", False, locked["fingerprint"])
    assert owner.move(patch(owner, locked, locked=False), "T1", 5).status_code == 200


@pytest.mark.parametrize("kind", ["scenario", "project"])
def test_what_was_deleted_is_hidden_and_comes_back_whole(owner, scenario, kind):
    done, waiting = owner.run(scenario, "evaluate"), owner.start_run(scenario, "evaluate")
    listing, pk = (
        ("projects/", scenario["project"])
        if kind == "project"
        else (f"projects/{scenario['project']}/scenarios/", scenario["id"])
    )
    owner.api("DELETE", f"{kind}s/{pk}/")
    owner.refused(404, "GET", f"scenarios/{scenario['id']}/")
    owner.refused(404, "GET", f"runs/{done['id']}/")
    assert owner.api("GET", listing) == []
    assert [row["id"] for row in owner.api("GET", listing, {"deleted": "true"})] == [pk]
    owner.api("POST", f"{kind}s/{pk}/restore/")
    assert owner.api("GET", f"scenarios/{scenario['id']}/")["turbines"] == scenario["turbines"]
    assert owner.api("GET", f"runs/{done['id']}/") == done
    assert owner.api("GET", f"runs/{waiting['id']}/")["status"] == "cancelled"


def test_turbines_follow_their_type_and_are_never_given_a_guessed_one(owner, scenario):
    small = {"turbine_type": scenario["turbine_types"][0]["turbine_type"]}
    large, huge = ({"turbine_type": owner.api("POST", "turbine-types/", RATED | {"name": name})["id"]} for name in "AB")
    scenario = patch(owner, scenario, turbine_types=[large, small | {"name": "Old"}, huge])
    assert {turbine["type"] for turbine in scenario["turbines"]} == {"Old"}
    change = {"version": scenario["version"], "turbine_types": [large, huge]}
    assert "`Old`" in owner.refused(400, "PATCH", f"scenarios/{scenario['id']}/", change)
    assert patch(owner, scenario, turbine_types=[large])["capacity_kw"] == 9 * 4000


def test_the_catalogue_plots_a_rated_curve_and_keeps_a_withdrawn_type_for_its_scenarios(owner, scenario):
    route = f"turbine-types/{scenario['turbine_types'][0]['turbine_type']}/"
    (curve,) = owner.api("GET", route)["curves"]
    power_kw = dict(zip(curve["speed_ms"], curve["power_kw"], strict=True))
    assert (power_kw[4], power_kw[8.5], power_kw[13], power_kw[25]) == (0, 250, 2000, 2000)
    owner.api("DELETE", route)
    catalogue = owner.api("GET", "turbine-types/")
    assert len(catalogue) == 8
    assert all(row["team"] is None and "NREL" in row["credit"] for row in catalogue)
    assert owner.api("GET", f"scenarios/{scenario['id']}/evaluation/")["capacity_kw"] == 18_000
    owner.refused(403, "DELETE", f"turbine-types/{catalogue[0]['id']}/")


@pytest.mark.parametrize("name", EXPORTS)
def test_a_name_stays_text_in_a_download(owner, scenario, name):
    assert patch(owner, scenario, name=AWKWARD_NAME)["name"] == AWKWARD_NAME
    response = owner.request("GET", f"scenarios/{scenario['id']}/export/{name}")
    assert unquote(response["Content-Disposition"]) == (
        f"attachment; filename*=utf-8''Small farm - _img onerror=x_ =1+1 #panic() $x$ _Ærø_风电场___X-Added_ 1 {name}"
    )


def test_an_evaluation_too_large_to_wait_for_is_refused(owner, scenario):
    patch(
        owner, scenario, settings={"integration": {"direction_step": 0.1, "speeds": {"from": 0, "to": 99, "step": 0.1}}}
    )
    owner.api("POST", f"scenarios/{scenario['id']}/turbines/", {"add": [{"x": 5e5 + n, "y": 62e5} for n in range(9)]})
    assert "`evaluate` run" in owner.refused(400, "GET", f"scenarios/{scenario['id']}/evaluation/")


def test_comments_belong_to_their_authors(owner, editor, viewer, scenario):
    pinned = {"text": AWKWARD_NAME, **{key: scenario["turbines"][0][key] for key in ("lon", "lat")}}
    comment = viewer.api("POST", f"scenarios/{scenario['id']}/comments/", pinned)
    assert (comment["user"], comment["text"], comment["x"]) == ("vera", AWKWARD_NAME, pytest.approx(500_200, abs=1e-6))
    route = f"comments/{comment['id']}/"
    editor.refused(403, "PATCH", route, {"version": 1, "text": "Not what she said"})
    assert editor.api("PATCH", route, {"version": 1, "resolved": True})["resolved"]
    viewer.refused(409, "PATCH", route, {"version": 1, "text": "Reworded"})
    viewer.api("DELETE", route)
    assert owner.api("GET", f"scenarios/{scenario['id']}/comments/") == []


def test_the_feed_gives_each_change_once_and_in_order(owner, editor, scenario):
    route = f"projects/{scenario['project']}/changes/"
    start = owner.api("GET", route)["latest"]
    editor.move(scenario, "T1", 5)
    editor.api("POST", f"scenarios/{scenario['id']}/comments/", {"text": "Moved"})
    run = editor.run(scenario, "evaluate")
    feed = owner.api("GET", route, {"after": start})
    assert [(change["number"] - start, change["kind"], change["user"]) for change in feed["changes"]] == [
        (1, "turbines", "edda"), (2, "comment", "edda"), (3, "run", "edda"), (4, "run", "edda"),
    ]  # fmt: skip
    assert feed["changes"][-1]["object"] == run["id"]
    assert owner.api("GET", route, {"after": feed["latest"]}) == {"latest": start + 4, "changes": []}
