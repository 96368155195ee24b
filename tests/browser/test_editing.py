"""Editing turbines, zones and scenarios, checked against what the server then holds."""

import pytest
from playwright.sync_api import expect

from tests.browser.workspace import (
    ODD_NAME,
    open_panel,
    open_scenario,
    point_at,
    press,
    turbines_of,
    type_into,
    wait_for,
)
from tests.stack import SMALL_CASE


def test_turbines_move_rotate_multiply_and_come_back(page, user, axe):
    project, scenario = user.import_case()
    open_scenario(page, project, scenario)

    def places():
        return {name: (turbine["x"], turbine["y"]) for name, turbine in turbines_of(user, scenario).items()}

    def saved():
        return page.expect_response("**/turbines/")

    start = places()
    # A box round the southern row, which a quarter turn makes a column.
    (left, row), (right, _) = point_at(page, "T1"), point_at(page, "T3")
    page.keyboard.down("Shift")
    page.mouse.move(left - 25, row - 25)
    page.mouse.down()
    page.mouse.move(right + 25, row + 25)
    page.mouse.up()
    page.keyboard.up("Shift")
    expect(page.get_by_role("heading", name="Selected: 3 turbines")).to_be_visible()
    axe(page)
    page.get_by_label("East", exact=True).fill("900")
    with saved():
        type_into(page, "Clockwise", 90)
    assert places() == {**start, "T1": (501_500, 6_200_600), "T2": (501_500, 6_200_200), "T3": (501_500, 6_199_800)}
    expect(page.get_by_role("button", name="1 broken constraint")).to_be_visible()

    page.get_by_role("region", name="Map", exact=True).focus()
    for key in ["Shift+ArrowUp", "Delete", "Control+z"]:
        with saved():
            page.keyboard.press(key)
    assert places()["T3"] == (501_500, 6_199_900)
    for _ in range(2):
        with saved():
            page.keyboard.press("Control+z")
    assert places() == start

    open_panel(page, "Layout", "Rows and grids")
    type_into(page, "Rows", 1)
    type_into(page, "Turbines in a row", 20)
    page.get_by_label("Bearing of the rows").fill("90")
    type_into(page, "Within a row", 5)
    with saved():
        press(page, "Add 4 turbines")  # all that the boundary's 1,600 m hold, 400 m apart
    added = [x for name, (x, _) in places().items() if name not in start]
    assert added == pytest.approx([500_200, 500_600, 501_000, 501_400], abs=1)


def test_an_edit_straight_after_a_save_starts_from_the_saved_place(page, user):
    project, scenario = user.import_case()
    open_scenario(page, project, scenario)
    point_at(page, "T1")
    page.get_by_role("region", name="Map", exact=True).focus()
    # As on a busy machine, the cache is slow to announce what the server answered.
    page.evaluate("() => { const later = setTimeout; window.setTimeout = (work, ms) => later(work, ms || 1000); }")
    for _ in range(2):
        with page.expect_response("**/turbines/"):
            page.keyboard.press("Shift+ArrowUp")
        page.wait_for_timeout(200)
    assert turbines_of(user, scenario)["T1"]["y"] == 6_200_400


def test_zones_are_drawn_reshaped_and_undone(page, user):
    project, scenario = user.import_case()
    open_scenario(page, project, scenario)

    def exclusions():
        return [zone for zone in user.api("GET", f"projects/{project}/zones/") if zone["role"] == "exclusion"]

    x, y = point_at(page, "T5")
    press(page, "Draw an exclusion")
    expect(page.get_by_text("Click each corner")).to_be_visible()
    for corner in [(x - 60, y + 40), (x + 60, y + 40), (x, y - 60), (x - 60, y + 40)]:
        page.mouse.move(*corner)
        page.mouse.click(*corner)
    expect(page.get_by_role("button", name="1 broken constraint")).to_be_visible()
    [drawn] = exclusions()

    press(page, "Reshape zones")
    expect(page.get_by_text("Drag a corner")).to_be_visible()
    page.mouse.move(x, y - 60, steps=2)
    page.mouse.down()
    page.mouse.move(x, y + 20, steps=3)
    page.mouse.up()
    expect(page.get_by_role("button", name="broken constraint")).to_be_hidden()
    press(page, "Done")

    press(page, "Undo: Change the exclusion")
    wait_for(lambda: exclusions()[0]["version"] == drawn["version"] + 2)
    assert exclusions()[0]["geometry_xy"] == drawn["geometry_xy"]
    press(page, "Undo: Draw the exclusion")
    wait_for(lambda: not exclusions())
    press(page, "Redo: Draw the exclusion")
    expect(page.get_by_role("button", name="1 broken constraint")).to_be_visible()


def test_scenarios_and_projects_are_copied_locked_and_brought_back(page, user, allowed_errors):
    project, scenario = user.import_case()
    open_scenario(page, project, scenario)

    def choose(item):
        page.get_by_role("button", name="Scenario:").click()
        press(page, item)

    choose("Duplicate")
    page.wait_for_url(lambda url: f"/scenarios/{scenario}/" not in url)
    choose("Rename…")
    type_into(page, "Name", "Wider")
    choose("Lock against edits")
    expect(page.get_by_label("x of T1")).to_be_disabled()
    choose("Unlock")
    # A refresh that is already on its way may reach the server after the deletion.
    copy = page.url.split("/scenarios/")[1].split("/")[0]
    allowed_errors.append(f"status of 404.*/scenarios/{copy}/")
    choose("Delete")
    page.wait_for_url(f"**/scenarios/{scenario}/*")
    press(page, "Bring it back")
    expect(page.get_by_role("button", name="Scenario: Wider")).to_be_visible()

    page.get_by_role("link", name="Windrow").click()
    press(page, "More for Small farm")
    press(page, "Delete")
    page.get_by_text("1 deleted project").click()
    press(page, "Bring back")
    expect(page.get_by_text("2 scenarios")).to_be_visible()


def test_names_stay_text_in_the_page_and_its_tooltips(page, user, axe):
    first, *others = SMALL_CASE["layout"]["turbines"]
    case = {**SMALL_CASE, "name": ODD_NAME, "layout": {"turbines": [{**first, "id": ODD_NAME}, *others]}}
    project, scenario = user.import_case(case)
    user.api("POST", f"scenarios/{scenario}/comments/", {"text": ODD_NAME, "x": 501_300, "y": 6_201_200})
    open_scenario(page, project, scenario, "results?results=turbines")
    expect(page.get_by_role("heading", level=1)).to_have_text(ODD_NAME)

    point_at(page, ODD_NAME)
    expect(page.locator(".turbine-tooltip")).to_contain_text(ODD_NAME)
    page.locator(".leaflet-marker-icon.pin").hover()
    expect(page.locator(".leaflet-tooltip:not(.turbine-tooltip)")).to_have_text(f"{user.name}: {ODD_NAME}")
    expect(page.locator("img[src=x]")).to_have_count(0)
    axe(page)


def test_a_broken_panel_and_a_lost_connection_lose_no_work(page, user, allowed_errors):
    allowed_errors.extend(["ERR_FAILED", "Failed to fetch dynamically imported module"])
    project, scenario = user.import_case()
    page.route("**/ModelPanel-*.js", lambda route: route.abort())
    open_scenario(page, project, scenario, "model")
    expect(page.get_by_role("alert")).to_contain_text("The Model panel could not be shown")

    open_panel(page, "Layout")
    expect(page.get_by_label("x of T1")).to_be_visible()
    page.route("**/api/**", lambda route: route.abort())
    type_into(page, "x of T1", 500_100)
    expect(page.get_by_text("No connection")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("Not saved: The server cannot be reached.")
    toast, buttons = (page.locator(part).bounding_box() for part in (".toasts", ".map-bottom-left"))
    assert toast["x"] > buttons["x"] + buttons["width"]
    assert toast["y"] + toast["height"] < page.locator(".leaflet-control-scale").bounding_box()["y"]
    page.unroute("**/api/**")
    with page.expect_response("**/turbines/"):
        press(page, "Try again")
    assert turbines_of(user, scenario)["T1"]["x"] == 500_100
