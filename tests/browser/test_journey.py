"""A newcomer's first minutes, on the real database, broker and workers."""

import re

from playwright.sync_api import expect

from tests.browser.workspace import (
    net_yield,
    open_panel,
    open_scenario,
    point_at,
    press,
    shown_yield,
    start_drag,
    type_into,
    wait_for,
)
from tests.stack import SMALL_CASE, zipped_case


def test_from_the_printed_link_to_a_better_layout(stack, open_page, axe):
    page = open_page()
    page.goto(stack.admin_link or re.search(r"http\S+", stack.windrow("link", "admin").stdout)[0])
    page.get_by_role("link", name="Windrow").click()
    expect(page.get_by_role("link", name="Horns Rev 1")).to_be_visible()
    axe(page)
    page.get_by_role("link", name="Horns Rev 1").click()

    def from_api(route):
        scenario = re.search(r"scenarios/\d+", page.url)[0]
        return page.request.get(f"/api/v1/{scenario}/{route}").json()

    expect(page.get_by_role("img", name="Wind rose")).to_be_visible()
    built = from_api("evaluation/")
    assert len(built["turbines"]) == 80
    expect(net_yield(page)).to_have_text(shown_yield(built))
    axe(page)

    # Two diameters behind its neighbour, the turbine loses yield and breaks the spacing, before it is let go.
    open_panel(page, "Layout")
    gap_px = point_at(page, "T12")[0] - point_at(page, "T04")[0]
    start_drag(page, "T04", gap_px * 5 / 7, 0)
    expect(net_yield(page)).not_to_have_text(shown_yield(built))
    expect(page.get_by_role("button", name="1 broken constraint")).to_be_visible()
    assert from_api("evaluation/") == built
    with page.expect_response("**/turbines/"):
        page.mouse.up()
    dragged = from_api("evaluation/")
    assert dragged["net_aep_mwh"] < built["net_aep_mwh"]
    expect(net_yield(page)).to_have_text(shown_yield(dragged))

    open_panel(page, "Optimise")
    start = page.url
    page.get_by_role("radio", name="10 min").check()
    press(page, "Optimise")
    expect(page.get_by_role("img", name="of the best layout, against time")).to_be_visible()
    run = from_api("runs/")[0]["id"]

    def beats_the_built_farm():
        preview = page.request.get(f"/api/v1/runs/{run}/").json()["preview"]
        return preview and preview["history"] and preview["history"][-1][1] > 1.001 * built["aep_mwh"]

    wait_for(beats_the_built_farm)
    press(page, "Stop and keep the best")
    expect(page.get_by_role("heading", name="The search that made this scenario")).to_be_visible()
    assert page.url != start
    better = from_api("evaluation/")
    assert better["aep_mwh"] > built["aep_mwh"]
    assert better["violations"] == []
    expect(net_yield(page)).to_have_text(shown_yield(better))
    axe(page)

    press(page, "Back to the starting scenario")
    expect(net_yield(page)).to_have_text(shown_yield(dragged))


def test_bad_input_names_its_cause_and_stores_nothing(page, user, axe, allowed_errors):
    allowed_errors.append("status of 400")

    def send(case):
        page.get_by_label("Zip file").set_input_files(
            {"name": "case.zip", "mimeType": "application/zip", "buffer": zipped_case(case)}
        )
        page.get_by_role("dialog").get_by_role("button", name="Import").click()

    press(page, "Import")
    send({**SMALL_CASE, "spaceing": 4})
    expect(page.get_by_role("alert")).to_contain_text("spaceing; did you mean spacing?")
    send({**SMALL_CASE, "wind": {"file": "mast.csv", "height": 70}})
    expect(page.get_by_role("alert")).to_contain_text("mast.csv")
    axe(page)
    assert user.api("GET", "projects/") == []

    send(SMALL_CASE)
    open_panel(page, "Optimise")
    page.get_by_text("Advanced").click()
    type_into(page, "Number of turbines", 500)
    press(page, "Optimise")
    expect(page.get_by_role("alert")).to_contain_text(re.compile(r"500.*about \d+", re.DOTALL))
    axe(page)
    assert [project["scenario_count"] for project in user.api("GET", "projects/")] == [1]


def test_model_settings_change_the_yield_or_say_why_not(page, user, axe, allowed_errors):
    allowed_errors.append("status of 400")
    project, scenario = user.import_case()
    before = user.api("GET", f"scenarios/{scenario}/evaluation/")
    open_scenario(page, project, scenario, "model")
    page.get_by_label("Wake model").select_option("none")
    expect(net_yield(page)).to_have_text(shown_yield({"net_aep_mwh": before["gross_aep_mwh"]}))

    open_panel(page, "Model", "Losses")
    press(page, "Start from round figures")
    type_into(page, "Other", 10)
    expect(net_yield(page)).to_have_text(shown_yield({"net_aep_mwh": before["gross_aep_mwh"] * 0.97 * 0.98 * 0.9}))

    open_panel(page, "Model", "Air, wind")
    type_into(page, "Density", "1,1")
    expect(page.get_by_role("alert")).to_contain_text("a point for decimals")
    type_into(page, "Density", 11)
    expect(page.get_by_role("alert")).to_contain_text("air_density")
    axe(page)
    assert user.api("GET", f"scenarios/{scenario}/")["settings"]["air_density"] == 1.225
