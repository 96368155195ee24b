import threading

import pytest
from django.db import connection

from optimizer.layout import MAX_TURBINES


def edit(member, scenario, **edits):
    return member.request("POST", f"scenarios/{scenario['id']}/turbines/", edits)


def positions(scenario):
    return {turbine["id"]: (turbine["x"], turbine["y"]) for turbine in scenario["turbines"]}


def reloaded(member, scenario):
    return member.api("GET", f"scenarios/{scenario['id']}/")


def test_two_people_who_move_different_turbines_both_keep_their_moves(owner, editor, scenario):
    owner.move(scenario, "T1", 10)
    after = editor.move(scenario, "T2", 20).json()
    assert positions(after) == positions(scenario) | {"T1": (500_210, 6_200_200), "T2": (500_620, 6_200_200)}
    assert after["version"] == scenario["version"]


def test_a_real_conflict_shows_the_other_move_and_changes_nothing(owner, editor, scenario):
    moved = owner.move(scenario, "T1", 10).json()
    stale = [{"id": name, "version": scenario["turbines"][0]["version"], "fixed": True} for name in ("T1", "T2")]
    response = edit(editor, scenario, update=stale, add=[{"x": 500_100, "y": 6_200_100}])
    assert response.status_code == 409
    assert response.json()["conflicts"] == [{"id": "T1", "current": moved["turbines"][0], "by": "olga"}]
    assert reloaded(owner, scenario) == moved


def test_a_turbine_that_was_removed_or_replaced_conflicts_too(owner, editor, scenario):
    edit(owner, scenario, remove=[{"id": "T1", "version": scenario["turbines"][0]["version"]}])
    assert editor.move(scenario, "T1", 5).json()["conflicts"] == [{"id": "T1", "current": None, "by": None}]
    edit(owner, scenario, add=[{"id": "T1", "x": 500_100, "y": 6_200_100}])
    assert editor.move(scenario, "T1", 5).status_code == 409
    assert edit(editor, scenario, add=[{"id": "T1", "x": 500_000, "y": 6_200_000}]).status_code == 409


@pytest.mark.django_db(transaction=True)
def test_of_simultaneous_moves_of_one_turbine_exactly_one_wins(owner, scenario):
    together, statuses = threading.Barrier(6), {}

    def move(east_m):
        together.wait()
        statuses[east_m] = owner.move(scenario, "T1", east_m).status_code
        connection.close()

    threads = [threading.Thread(target=move, args=[east_m]) for east_m in range(1, 7)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(statuses.values()) == [200] + [409] * 5
    assert positions(reloaded(owner, scenario))["T1"][0] == 500_200 + min(statuses, key=statuses.get)


def test_metres_are_kept_to_the_last_bit_and_degrees_are_converted(owner, scenario):
    x, y = 500_000.1 + 1e-10, 6_200_000 / 3 * 3.0000001
    exact, by_degrees = edit(owner, scenario, add=[{"x": x, "y": y}, {"lon": 9, "lat": 0}]).json()["turbines"][-2:]
    assert (exact["id"], exact["x"], exact["y"], exact["type"]) == ("T01", x, y, "2 MW")
    # UTM zone 32 has its false origin where 9° E meets the equator.
    assert (by_degrees["x"], by_degrees["y"]) == pytest.approx((500_000, 0), abs=1e-6)


def test_names_can_be_swapped_and_a_hub_height_cleared(owner, scenario):
    swap = [{"id": "T1", "new_id": "T2", "hub_height": 90, "version": 1}, {"id": "T2", "new_id": "T1", "version": 1}]
    first = edit(owner, scenario, update=swap).json()["turbines"][0]
    assert (first["id"], first["x"], first["hub_height"]) == ("T2", 500_200, 90)
    cleared = edit(owner, scenario, update=[{"id": "T2", "version": first["version"], "hub_height": None}])
    assert cleared.json()["turbines"][0]["hub_height"] is None


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ({"add": [{"x": 1}]}, "`x` with `y`"),
        ({"add": [{"fixed": True}]}, "needs `x` and `y`"),
        ({"add": [{"x": 5e5, "y": 62e5, "type": "3 MW"}]}, "the types are 2 MW"),
        ({"add": [{"x": 5e5, "y": 62e5, "hub_hieght": 80}]}, "did you mean `hub_height`"),
        ({"add": [{"x": 5e5, "y": 62e5, "id": "a\0b"}]}, "NUL"),
        ({"add": [{"x": 5e5, "y": 62e5}] * (MAX_TURBINES - 8)}, "the limit is 2,000"),
        ({"update": [{"id": "T1", "version": 1, "new_id": "T2"}]}, "two turbines are named `T2`"),
    ],
)
def test_bad_edits_are_named_and_change_nothing(owner, scenario, edits, cause):
    assert cause in owner.refused(400, "POST", f"scenarios/{scenario['id']}/turbines/", edits)
    assert reloaded(owner, scenario) == scenario


def test_the_history_says_who_did_what_and_restores_any_layout(owner, editor, scenario):
    moved = editor.move(scenario, "T3", 30).json()
    edit(
        owner, scenario, remove=[{"id": turbine["id"], "version": turbine["version"]} for turbine in moved["turbines"]]
    )
    history = owner.api("GET", f"projects/{scenario['project']}/history/", {"scenario": scenario["id"]})
    assert [(line["user"], line["summary"]) for line in history] == [
        ("olga", "removed 9 turbines in Base layout"),
        ("edda", "moved T3 in Base layout"),
        ("olga", "created Base layout"),
    ]
    for line, state in ((history[2], scenario), (history[1], moved)):
        restored = editor.api("POST", f"scenarios/{scenario['id']}/revert/", {"change": line["number"]})
        assert (positions(restored), restored["fingerprint"]) == (positions(state), state["fingerprint"])


def test_a_drag_is_evaluated_like_the_saved_move_and_stores_nothing(owner, viewer, scenario):
    route = f"scenarios/{scenario['id']}/evaluation/"
    dragged = viewer.api("POST", route, {"moves": [{"id": "T5", "x": 500_750, "y": 6_200_600}]})
    assert reloaded(owner, scenario) == scenario
    assert dragged["aep_mwh"] != owner.api("GET", route)["aep_mwh"]
    owner.move(scenario, "T5", 150)
    assert dragged == owner.api("GET", route)
