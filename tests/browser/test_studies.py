"""The shutdown, robustness and partial-wake panels, and the comparison."""

import re

from playwright.sync_api import expect

from tests.optimizer.studies.shutdown.controller import assert_rules_match_matrix

HOSTILE = "<img src=x onerror=alert(1)>"
TURBINE = {
    "rated_kw": 2400,
    "cut_in": 4,
    "rated_speed": 11,
    "cut_out": 24,
    "ct": 0.85,
    "diameter": 90,
    "hub_height": 85,
}
# Three turbines close together from north to south: the middle one is best stopped when the wind blows along them.
COLUMN = {
    "turbine_types": {"T": TURBINE},
    "layout": {
        "turbines": [{"id": name, "x": 0, "y": y} for name, y in (("north", 540), (HOSTILE, 270), ("south", 0))]
    },
    "wind": {"file": "wind.csv", "height": 85},
    "wake": {"model": "jensen", "k": 0.05, "superposition": "linear"},
    "integration": {"direction_step": 5, "speeds": {"from": 6, "to": 12, "step": 2}},
}
WIND = {"wind.csv": "direction,frequency,A,k\n0,0.4,9,2\n90,0.2,7,2\n180,0.1,7,2\n270,0.3,8,2\n"}


def downloaded(page, title):
    with page.expect_download() as started:
        page.get_by_role("link", name=title).click()
    return started.value.path().read_bytes()


def test_a_shutdown_table_is_made_shown_and_downloaded(page, user, axe):
    project, scenario = user.import_case(COLUMN, WIND)
    page.goto(f"/projects/{project}/scenarios/{scenario}/shutdown?direction=90&speed=8")
    page.get_by_role("button", name="Make the table").click()
    expect(page.get_by_text("All turbines run.")).to_be_visible()
    grid = page.get_by_role("region", name="Stops by direction and turbine").get_by_role("img")
    grid.click(position={"x": grid.bounding_box()["width"] / 2, "y": 20})
    expect(page.get_by_text(f"Stop {HOSTILE}.")).to_be_visible()
    expect(page.get_by_text(re.compile(r"Wind from 1(79|80)° at 8.0 m/s"))).to_be_visible()
    axe(page)

    rules, matrix = downloaded(page, "Rules (CSV)"), downloaded(page, "Matrix (CSV)")
    assert assert_rules_match_matrix(rules, matrix) > 0
    assert any(float(line.split(",")[1]) > float(line.split(",")[2]) for line in rules.decode().splitlines()[1:])

    page.get_by_text("Options", exact=True).click()
    page.get_by_label("Least gain").fill("2000")
    page.get_by_role("button", name="Make the table").click()
    expect(page.get_by_text("This layout needs no shutdowns")).to_be_visible()


def test_robustness_and_partial_wakes(page, user, axe):
    project, scenario = user.import_case(COLUMN, WIND)
    page.goto(f"/projects/{project}/scenarios/{scenario}/robustness?direction=90")
    page.get_by_role("button", name="Run the study").click()
    worst = page.get_by_role("button", name="Worst:")
    worst.click()
    direction = int(re.search(r"\d+", worst.inner_text())[0])
    assert min(direction % 180, -direction % 180) < 10
    expect(page.get_by_text(f"Wind from {direction}° at")).to_be_visible()
    axe(page)

    page.get_by_role("link", name="Partial wake").click()
    page.get_by_label("Wind from").fill("12")
    expect(page.get_by_text(re.compile("Wind from 12° at"))).to_be_visible()
    page.get_by_label("Rotor", exact=True).select_option("south")
    expect(page.get_by_role("img", name="Front view of south, cut by 2 wakes")).to_be_visible()
    axe(page)
    page.get_by_text("Over a year").click()
    page.get_by_role("button", name="Find the exposure").click()
    expect(page.get_by_role("table", name="Exposure by turbine")).to_contain_text(HOSTILE)
    axe(page)


def test_two_scenarios_are_compared(page, user, axe):
    project, baseline = user.import_case(COLUMN, WIND)
    copy = user.api("POST", f"scenarios/{baseline}/duplicate/", {"name": HOSTILE})

    def move_south_turbine(x):
        version = user.api("GET", f"scenarios/{copy['id']}/")["turbines"][2]["version"]
        user.api(
            "POST",
            f"scenarios/{copy['id']}/turbines/",
            {"update": [{"id": "south", "version": version, "x": x, "y": 0}]},
        )

    move_south_turbine(600)
    gain_mwh = [user.api("GET", f"scenarios/{one}/evaluation/")["net_aep_mwh"] for one in (baseline, copy["id"])]
    page.goto(f"/projects/{project}/scenarios/{baseline}?view=compare&scenarios={baseline},{copy['id']}")
    figures = page.get_by_role("table", name="Figure")
    expect(figures.get_by_role("row", name="Net yield")).to_contain_text(f"{gain_mwh[1] - gain_mwh[0]:+,.0f}")
    expect(figures).to_contain_text("Beyond noise")

    page.get_by_role("button", name="Run what is missing or stale (8)").click()
    expect(figures).not_to_contain_text(re.compile("Not run|Running"))
    axe(page)

    scales = page.locator(".leaflet-control-scale-line")
    before = scales.nth(1).inner_text()
    page.get_by_role("button", name="Zoom in").first.click()
    expect(scales.nth(1)).not_to_have_text(before)

    move_south_turbine(700)
    expect(figures.get_by_text("Stale").first).to_be_visible()
    page.get_by_text("Overlay", exact=True).click()
    expect(page.get_by_text(f"B: {HOSTILE} moves 1 turbine, the furthest by 700 m")).to_be_visible()
    axe(page)
    page.get_by_role("radio", name="Shortest moves").check()
    expect(page.get_by_text("moves 1 turbine, the furthest by 700 m")).to_be_visible()
