"""The flow layers and the 3D view, checked by their pixels."""

import io

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

from tests.browser.workspace import point_at, wait_for
from tests.wfsite.maps.hill import FLAT_CASE, HILL_CASE, HILL_FILES, HILL_M

ROTOR_M, BLOCK_M = 80, 4000
# The opacity of a map pane around the selected turbine.
PANE_ALPHA = """pane => {
  const canvas = document.querySelector(`.leaflet-${pane}-pane canvas`);
  const turbine = document.querySelector(".selected-turbine");
  if (!canvas || !turbine) return [];
  const corner = canvas.getBoundingClientRect();
  const { x, y, width, height } = turbine.getBoundingClientRect();
  const [left, top] = [x + width / 2 - corner.x - 150, y + height / 2 - corner.y - 150];
  const { data } = canvas.getContext("2d").getImageData(left, top, 300, 300);
  return [Array.from(data.filter((_, n) => n % 4 === 3), (alpha) => (alpha > 40 ? 1 : 0)).join("")];
}"""


def open_case(page, user, case, place):
    project, scenario = user.import_case(case, HILL_FILES)
    page.goto(f"/projects/{project}/scenarios/{scenario}{place}")
    return scenario


def painted(page, pane):
    found = page.evaluate(PANE_ALPHA, pane)
    return (
        np.frombuffer(found[0].encode(), np.uint8).reshape(300, 300) == ord("1")
        if found
        else np.zeros((300, 300), bool)
    )


def offsets(mask):
    """Pixels east and north of the picture's middle."""
    rows, columns = np.nonzero(mask)
    return columns - mask.shape[1] / 2, mask.shape[0] / 2 - rows


def lies_towards(mask, bearing_deg):
    if mask.sum() < 30:
        return False
    east, north = (axis.mean() for axis in offsets(mask))
    return np.hypot(east, north) > 10 and abs((np.degrees(np.arctan2(east, north)) - bearing_deg + 180) % 360 - 180) < 5


def turn_dial(page, direction_deg):
    dial = page.get_by_role("slider", name="Wind direction")
    half, angle = dial.bounding_box()["width"] / 2, np.radians(direction_deg)
    dial.click(position={"x": half + 45 * np.sin(angle), "y": half - 45 * np.cos(angle)})
    wait_for(lambda: abs(int(dial.get_attribute("aria-valuenow")) - direction_deg) <= 2, "the dial to turn")


def test_the_dial_and_the_slider_redraw_wakes_and_streamlines(page, user, axe):
    open_case(page, user, FLAT_CASE, "/flow?show=wakes&direction=270")
    point_at(page, "T1")
    wait_for(lambda: lies_towards(painted(page, "wakes"), 90), "a wake to the east")
    wait_for(lambda: painted(page, "streamlines").all(axis=1).any(), "streamlines from west to east")
    axe(page)

    turn_dial(page, 135)
    wait_for(lambda: lies_towards(painted(page, "wakes"), 315), "a wake to the north-west")
    page.get_by_role("slider", name="Wind direction").press("Home")
    wait_for(lambda: lies_towards(painted(page, "wakes"), 180), "a wake to the south")
    wait_for(lambda: painted(page, "streamlines").all(axis=0).any(), "streamlines from north to south")
    assert not painted(page, "streamlines").all(axis=1).any()

    page.get_by_role("slider", name="Wind speed").fill("28")
    expect(page.get_by_text("From 0° at 28.0 m/s")).to_be_visible()
    wait_for(lambda: not painted(page, "wakes").any(), "no wake above the cut-out speed")


def test_the_map_shades_the_hill_and_reads_out_its_resource(page, user):
    scenario = open_case(page, user, HILL_CASE, "/flow?show=mean&layers=buildable")
    expect(page.get_by_text("Every 10 m")).to_be_visible()
    expect(page.get_by_text("1.54 km²")).to_be_visible()
    x, y = point_at(page, "T1")
    wait_for(lambda: painted(page, "shade")[250:, 250:].all(), "a shadow on the south-east slope")
    assert not painted(page, "shade")[145:155, 145:155].any()
    wait_for(lambda: painted(page, "contours").any(), "contours")

    (turbine,) = user.api("GET", f"scenarios/{scenario}/evaluation/")["turbines"]
    legend = page.locator(".legend", has_text="Mean speed at 70 m")
    expect(legend).to_be_visible()
    page.mouse.move(x + 1, y)  # the legend may have come after the last move
    shown_ms = float(legend.locator(".under-pointer").inner_text().split()[0])
    assert shown_ms == pytest.approx(turbine["mean_free_speed"], abs=0.06)
    expect(page.get_by_role("row", name="T1")).to_contain_text(str(HILL_M + 10))


def middle_of_scene(page, width=400, height=400):
    box = page.locator(".orbit canvas").bounding_box()
    corner = {"x": box["x"] + (box["width"] - width) / 2, "y": box["y"] + (box["height"] - height) / 2}
    return imread(io.BytesIO(page.screenshot(clip=corner | {"width": width, "height": height})))[..., :3]


def test_the_3d_view_draws_the_wake_and_a_rotor_of_true_size_that_faces_the_wind(page, user, axe):
    def wake():
        red, green, _ = np.moveaxis(middle_of_scene(page), 2, 0)
        return red > green + 0.06  # the ground is green, and streamlines are blue

    def rotor_spans(axis, expected_px):
        seen = middle_of_scene(page, 200, 200)
        spans = [np.ptp(side) if len(side) else 0 for side in offsets(np.abs(seen - seen[0, 0]).max(axis=2) > 0.04)]
        return spans[axis] == pytest.approx(expected_px, rel=0.15) and spans[1 - axis] < expected_px / 2

    open_case(page, user, FLAT_CASE, "?view=3d&direction=270&lines=off")
    page.get_by_role("button", name="Look from above").click()
    wait_for(lambda: lies_towards(wake(), 90), "a wake tube to the east")
    axe(page)
    turn_dial(page, 180)
    wait_for(lambda: lies_towards(wake(), 0), "a wake tube to the north")

    page.get_by_label("Wakes").uncheck()
    for _ in range(5):
        page.get_by_role("button", name="Zoom in").click()
    canvas = page.locator(".orbit canvas")
    pixels_a_metre = 0.92 * canvas.bounding_box()["height"] / BLOCK_M * 2**3
    rotor_px = 0.95 * ROTOR_M * pixels_a_metre  # two blades span 0.87 D, and are a tenth nearer than the ground
    wait_for(lambda: rotor_spans(0, rotor_px), "a rotor across a south wind")
    turn_dial(page, 90)
    wait_for(lambda: rotor_spans(1, rotor_px), "a rotor across an east wind")

    def picked():
        canvas.click()  # a slow frame between press and release makes it too long to count as a click
        return page.get_by_role("button", name="Go to the selected turbine").is_enabled()

    wait_for(picked, "the turbine to be selected")
    page.get_by_role("link", name="Map", exact=True).click()
    page.get_by_role("link", name="Flow").click()
    expect(page.get_by_role("row", name="T1").get_by_role("button")).to_have_attribute("aria-pressed", "true")
    wait_for(lambda: painted(page, "streamlines").any(), "the map's streamlines")
    assert int(page.get_by_role("slider", name="Wind direction").get_attribute("aria-valuenow")) == pytest.approx(
        90, abs=2
    )


def test_the_3d_view_orbits_down_to_the_hills_skyline(page, user):
    def hill_px():
        red, _, blue = np.moveaxis(middle_of_scene(page, 600, 400), 2, 0)
        skyline = (red > blue).argmax(axis=0)
        return min(skyline[0], skyline[-1]) - skyline[[280, 320]].mean()

    open_case(page, user, HILL_CASE, "?view=3d&tubes=off&lines=off")
    canvas = page.locator(".orbit canvas")
    wait_for(lambda: np.ptp(middle_of_scene(page, 100, 100)[..., 2]) > 0.15, "shaded land")
    box = canvas.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] - 40
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y - 400, steps=3)
    page.mouse.up()
    expected_px = HILL_M * 1.8 * box["height"] / BLOCK_M
    wait_for(lambda: hill_px() == pytest.approx(expected_px, rel=0.25), "the hill against the sky")
