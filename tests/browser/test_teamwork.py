"""Two people in two browsers, and the accounts that let them in."""

import requests
from playwright.sync_api import expect

from tests.browser.workspace import (
    net_yield,
    open_panel,
    open_scenario,
    press,
    shown_yield,
    start_drag,
    turbines_of,
    type_into,
)

PASSWORD = "eighty rotors off Jutland"


def test_two_people_edit_disagree_comment_and_share_a_run(page, user, open_page, axe, allowed_errors):
    allowed_errors.append("status of 409")
    project, scenario = user.import_case()
    page.goto("/teams")
    press(page, "Create invitation link")
    link = page.get_by_label("Invitation link").input_value()
    axe(page)

    guest, guest_name = open_page(), f"{user.name}-guest"
    guest.goto(link)
    guest.get_by_label("User name").fill(guest_name)
    axe(guest)
    type_into(guest, "New password", PASSWORD)
    guest.get_by_role("link", name="Small farm").click()
    open_panel(guest, "Layout")
    open_scenario(page, project, scenario)

    # Different turbines, at the same time: both moves stand.
    start_drag(page, "T9", 60, 0)
    type_into(guest, "x of T1", 500_100)
    expect(page.get_by_label("x of T1")).to_have_value("500100")
    page.mouse.up()
    expect(guest.get_by_label("x of T9")).not_to_have_value("501000")
    expect(guest.get_by_label("x of T1")).to_have_value("500100")

    # The same turbine: the later move is held until its author chooses.
    start_drag(page, "T3", 60, 0)
    type_into(guest, "x of T3", 501_111)
    expect(page.get_by_label("x of T3")).to_have_value("501111")
    page.mouse.up()
    expect(page.get_by_role("alert")).to_contain_text(f"{guest_name} changed T3 before you. Theirs: x 501,111 m")
    assert turbines_of(user, scenario)["T3"]["x"] == 501_111
    press(page, "Use mine")
    expect(guest.get_by_label("x of T3")).not_to_have_value("501111")
    expect(net_yield(guest)).to_have_text(shown_yield(user.api("GET", f"scenarios/{scenario}/evaluation/")))

    # The move that was overruled is still in the history.
    open_panel(guest, "Activity", "History")
    guest.get_by_role("listitem").filter(has_text=f"{guest_name} moved T3").get_by_role("button").click()
    press(guest, "Restore layout")
    expect(page.get_by_label("x of T3")).to_have_value("501111")

    press(guest, "Pin a comment")
    guest.get_by_role("region", name="Map", exact=True).click(position={"x": 400, "y": 200})
    guest.get_by_role("dialog").get_by_label("Comment").fill("Soft ground here")
    press(guest, "Pin comment")
    page.locator(".leaflet-marker-icon.pin").click()
    expect(page.get_by_role("list", name="Comments")).to_contain_text("Soft ground here")
    axe(page)

    open_panel(page, "Optimise")
    page.get_by_text("Advanced").click()
    type_into(page, "Evaluations", 300)
    press(page, "Optimise")
    expect(guest.get_by_text(f"Optimisation by {user.name} has finished.")).to_be_visible()
    press(guest, "Open the new scenario")
    expect(guest.get_by_role("heading", name="The search that made this scenario")).to_be_visible()

    page.goto("/teams")
    page.get_by_label(f"Role of {guest_name}").select_option("viewer")
    expect(page.get_by_label(f"Role of {guest_name}")).to_have_value("viewer")
    guest.reload()
    expect(guest.get_by_text("View only")).to_be_visible()
    expect(guest.get_by_role("button", name="Add turbines")).to_be_disabled()


def test_a_password_signs_in_and_a_token_works_until_revoked(page, user, axe, allowed_errors):
    allowed_errors.append("status of 40[01]")
    page.goto("/account")
    type_into(page, "New password", PASSWORD)
    expect(page.get_by_text("Your password is changed.")).to_be_visible()
    press(page, f"Account of {user.name}")
    press(page, "Sign out")
    page.wait_for_url("**/sign-in")

    page.goto("/account")
    page.get_by_label("User name").fill(user.name)
    type_into(page, "Password", "not the password")
    expect(page.get_by_role("alert")).to_be_visible()
    axe(page)
    type_into(page, "Password", PASSWORD)

    type_into(page, "Name of a new token", "nightly")
    headers = {"Authorization": f"Token {page.get_by_label('Your new token').input_value()}"}
    axe(page)

    def status():
        return requests.get(f"{user.origin}/api/v1/projects/", headers=headers, timeout=60).status_code

    assert status() == 200
    press(page, "Revoke nightly")
    press(page, "Revoke")
    expect(page.get_by_role("dialog")).to_be_hidden()
    assert status() == 401
