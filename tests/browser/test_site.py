"""Building a site from files, and from as little as can be typed."""

import json

import shapely
from playwright.sync_api import expect

from tests.browser.workspace import net_yield, open_panel, press, shown_yield, type_into

SQUARE = [[9, 55], [9.02, 55], [9.02, 55.01], [9, 55.01], [9, 55]]
CURVE = "speed;power (MW)\n4;0,06\n8;0,7\n13;2\n25;2\n"
ODD_NAME = "<img src=x onerror=alert(1)> Ærø 风电场"


def new_project(page, user):
    project = user.api("POST", "projects/", {"name": "New site"})
    page.goto(f"/projects/{project['id']}")
    expect(page.get_by_text("Still missing: the wind, a turbine type and a boundary.")).to_be_visible()
    expect(page.get_by_role("toolbar", name="Map tools")).to_be_visible()
    return project["id"], project["scenarios"][0]["id"]


def drop(page, name, text):
    page.evaluate(
        """([name, text]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], name));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
        }""",
        [name, text],
    )


def preview_of(page, name):
    dialog = page.get_by_role("dialog", name=name)
    expect(dialog.get_by_label("Read as")).to_be_visible()
    return dialog


def accept(dialog):
    dialog.get_by_role("button", name="Import", exact=True).click()
    expect(dialog).to_be_hidden()


def test_the_hawaii_project_is_built_by_uploads_alone(page, user, axe, shared):
    project, scenario = new_project(page, user)
    boundary, exclusion, road, turbine, terrain, layout, wind = paths = [
        shared / "samples" / name
        for name in (
            "boundary/hawaii_Boundary.zip",
            "boundary/hawaii_exclusion.zip",
            "boundary/hawaii_road.zip",
            "turbine_other/Hawaii 2.0 MW.trbx",
            "map/Elevation and roughness contours - Hawaii.map",
            "layout/hawaii_My wind farm.txt",
            "tab/M3_100m.tab",
        )
    ]
    with page.expect_file_chooser() as chooser:
        press(page, "Choose files")
    chooser.value.set_files(paths)

    dialog = preview_of(page, boundary.name)
    expect(dialog).to_contain_text("UTM zone 5N")
    axe(page)
    accept(dialog)
    accept(preview_of(page, exclusion.name))
    dialog = preview_of(page, road.name)
    type_into(page, "Setback from exclusions", 20)
    accept(dialog)
    accept(preview_of(page, turbine.name))
    for without_crs in (terrain, layout):
        dialog = preview_of(page, without_crs.name)
        expect(dialog.get_by_role("button", name="Import", exact=True)).to_be_disabled()
        press(page, "It is the project's, EPSG:32605")
        accept(dialog)
    dialog = preview_of(page, wind.name)
    expect(dialog).to_contain_text("7.34 m/s")
    accept(dialog)

    press(page, "Set mast")
    type_into(page, "Mast x", 199186)
    type_into(page, "Mast y", 2242285)
    expect(page.locator(".mast-marker")).to_be_visible()
    page.get_by_role("radio", name="Grid north").click()
    expect(page.get_by_role("radio", name="Grid north")).to_be_checked()
    evaluation = user.api("GET", f"scenarios/{scenario}/evaluation/")
    expect(net_yield(page)).to_have_text(shown_yield(evaluation))
    axe(page)

    zones = user.api("GET", f"projects/{project}/zones/")
    assert [(zone["role"], zone["setback_m"]) for zone in zones] == [
        ("boundary", 0),
        ("exclusion", 0),
        ("exclusion", 20),
    ]
    places = [(each["lon"], each["lat"]) for each in user.api("GET", f"scenarios/{scenario}/")["turbines"]]
    assert shapely.geometry.shape(zones[0]["geometry"]).contains(shapely.points(places)).tolist() == [True] * 14
    expected = json.loads((shared / "cases/hawaii/expected.json").read_text())["case.yaml"]["turbine_mean_free_speed"]
    assert max(abs(each["mean_free_speed"] / expected[each["id"]] - 1) for each in evaluation["turbines"]) < 0.05


def test_a_boundary_a_typed_rose_and_a_catalogue_turbine_are_enough(page, user, axe):
    _, scenario = new_project(page, user)
    feature = {
        "type": "Feature",
        "properties": {"name": ODD_NAME},
        "geometry": {"type": "Polygon", "coordinates": [SQUARE]},
    }
    drop(page, "lease.json", json.dumps(feature))
    dialog = preview_of(page, "lease.json")
    expect(dialog.get_by_role("table")).to_contain_text(ODD_NAME)
    accept(dialog)

    press(page, "Type a wind rose")
    type_into(page, "Frequency from 270°", 40)
    axe(page)
    press(page, "Use this wind")
    expect(page.get_by_text("Still missing: a turbine type.")).to_be_visible()

    press(page, "From the catalogue")
    page.get_by_label("Search").fill("iea 15")
    expect(page.get_by_role("img", name="Power (kW) against wind speed").locator("svg")).to_be_visible()
    expect(page.get_by_role("dialog")).to_contain_text("Source: ")
    axe(page)
    press(page, "Use this type")
    press(page, "Place them myself")
    open_panel(page, "Site")
    expect(page.get_by_text("The site is ready for turbines.")).to_be_visible()

    assert user.api("GET", f"scenarios/{scenario}/")["turbine_types"][0]["rated_kw"] > 14_000
    rose = user.api("GET", f"scenarios/{scenario}/wind-rose/")
    assert max(zip(rose["frequency"], rose["direction_deg"], strict=True))[1] == 270


def test_a_turbine_table_joins_the_catalogue_once_its_questions_are_answered(page, user, axe):
    page.goto("/turbines")
    expect(page.get_by_role("list", name="Turbine types")).to_be_visible()
    drop(page, "Our turbine.csv", CURVE)
    dialog = preview_of(page, "Our turbine.csv")
    expect(dialog).to_contain_text("no Ct (thrust) curve")
    type_into(page, "Rotor diameter", 80)
    type_into(page, "Hub height", 70)
    accept(dialog)
    expect(page.get_by_role("region", name="Our turbine")).to_contain_text("2,000 kW · rotor 80 m · hub 70 m")
    axe(page)
