"""Every panel, tab and page, with awkward names in them: no accessibility finding, no console error, no markup."""

import pytest
from playwright.sync_api import expect

from tests.browser.workspace import ODD_NAME, open_panel, open_scenario, point_at, press, wait_for
from tests.stack import SMALL_CASE


@pytest.fixture
def check(page, axe):
    def when_loaded():
        expect(page.locator(".loading")).to_have_count(0)
        expect(page.get_by_role("alert")).to_have_count(0)
        expect(page.locator("img[src=x]")).to_have_count(0)
        axe(page)

    return when_loaded


def test_every_tab_of_every_panel(page, user, check):
    first, *others = SMALL_CASE["layout"]["turbines"]
    project, scenario = user.import_case(
        SMALL_CASE
        | {
            "name": ODD_NAME,
            "turbine_types": {ODD_NAME: SMALL_CASE["turbine_types"]["2 MW"]},
            "layout": {"turbines": [first | {"id": ODD_NAME}, *others[:2]]},
            "losses": {ODD_NAME: 3},
        }
    )
    open_scenario(page, project, scenario, "results")
    titles = page.get_by_role("navigation", name="Panels").get_by_role("link").all_inner_texts()
    assert len(titles) >= 14
    for title in titles:
        open_panel(page, title)
        expect(page.get_by_role("heading", name=title, exact=True, level=2)).to_be_visible()
        check()
        for tab in page.locator(".panel-body > fieldset:first-child").get_by_role("radio").all()[1:]:
            tab.check()
            check()

    open_panel(page, "Results", "Summary")
    press(page, "Edit losses")
    expect(page.get_by_role("radio", name="Losses")).to_be_checked()


def test_a_wide_panel_leaves_the_whole_site_in_view(page, user):
    corners = [{"id": "West", "x": 500_000, "y": 6_200_000}, {"id": "East", "x": 501_600, "y": 6_201_400}]
    open_scenario(page, *user.import_case(SMALL_CASE | {"layout": {"turbines": corners}}))
    point_at(page, "West")
    open_panel(page, "Shutdown")
    expect(page.get_by_text("No table yet")).to_be_visible()
    west, tools = page.locator(".selected-turbine"), page.get_by_role("toolbar", name="Map tools").bounding_box()
    wait_for(lambda: west.bounding_box()["x"] > tools["x"] + tools["width"], "the turbine to clear the tools")


def test_the_pages_outside_a_project(page, user, check):
    user.import_case(SMALL_CASE | {"name": ODD_NAME})
    page.goto("/")
    expect(page.get_by_role("link", name=ODD_NAME)).to_be_visible()
    check()
    press(page, "New project")
    page.get_by_label("Name").fill(ODD_NAME)
    check()
    press(page, "Create project")
    expect(page.get_by_text("Still missing:")).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_have_text(ODD_NAME)
    check()
    for view, text in [("3D", "Nothing to show in 3D yet"), ("Compare", "There is only one scenario")]:
        page.get_by_role("link", name=view, exact=True).click()
        expect(page.get_by_text(text)).to_be_visible()
        check()
