"""What a user does in the workspace, for the browser tests to share."""

from playwright.sync_api import expect

from tests import stack

PATIENCE_S = 90
ODD_NAME = "<img src=x onerror=alert(1)> =1+1 #panic() $x$ Ærø 风电场"


def wait_for(condition, what="the condition"):
    return stack.wait_for(condition, what, PATIENCE_S)


def open_scenario(page, project, scenario, panel="layout"):
    page.goto(f"/projects/{project}/scenarios/{scenario}/{panel}")
    expect(net_yield(page)).to_be_visible()
    expect(page.get_by_role("toolbar", name="Map tools")).to_be_visible()


def open_panel(page, title, tab=None):
    page.get_by_role("navigation", name="Panels").get_by_role("link", name=title, exact=True).click()
    if tab:
        page.get_by_role("radio", name=tab, exact=True).check()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def net_yield(page):
    return page.get_by_test_id("net-yield")


def shown_yield(evaluation):
    return f"{evaluation['net_aep_mwh'] / 1000:,.2f} GWh/yr"


def type_into(page, label, value):
    field = page.get_by_label(label, exact=True)
    field.fill(str(value))
    field.press("Enter")


def point_at(page, name):
    """Select a turbine in the open table, and put the mouse on it. Returns its place on the screen."""
    page.get_by_role("table").get_by_role("button", name=name, exact=True).click()
    expect(page.get_by_role("button", name=name, exact=True, pressed=True)).to_be_visible()
    box = page.locator(".selected-turbine").bounding_box()
    place = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*place)
    return place


def start_drag(page, name, right_px, down_px):
    """Ends with the button still held."""
    x, y = point_at(page, name)
    page.mouse.down()
    page.mouse.move(x + right_px, y + down_px, steps=3)


def turbines_of(user, scenario):
    return {turbine["id"]: turbine for turbine in user.api("GET", f"scenarios/{scenario}/")["turbines"]}
