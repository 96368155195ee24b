import re

from playwright.sync_api import expect


def latest_result(user, scenario, kind):
    run = user.api("GET", f"scenarios/{scenario}/runs/", params={"kind": kind})[0]
    return user.ended_run(run["id"])["result"]


def test_a_study_gives_p90_and_intervals_and_follows_the_table(page, user, axe):
    project, scenario = user.import_case()
    page.goto(f"/projects/{project}/scenarios/{scenario}/uncertainty")
    page.get_by_label("Records", exact=True).fill("100000")
    page.get_by_role("button", name="Run the study").click()
    levels = page.get_by_role("table", name="Exceedance of net yield")
    expect(levels).to_be_visible()
    study = latest_result(user, scenario, "uncertainty")
    assert study["samples"] == 100_000
    expect(levels).to_contain_text(f"{study['exceedance']['lifetime']['p90_mwh']:,.0f}")
    axe(page)

    name = "<img src=x onerror=alert(1)>"
    page.get_by_role("button", name="Edit the table").click()
    page.get_by_role("button", name="Add a source").click()
    page.get_by_label("Source 6").fill(name)
    page.get_by_label(f"Size of {name}").fill("12")
    axe(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("table", name="Contributions")).to_contain_text(f"{name}12.00")
    wider = latest_result(user, scenario, "uncertainty")
    assert wider["exceedance"]["lifetime"]["p90_mwh"] < study["exceedance"]["lifetime"]["p90_mwh"]
    assert wider["margin_kw"] == study["margin_kw"]

    page.get_by_role("radio", name="Power").check()
    expect(page.get_by_text(f"{study['mean_power_kw']:,.0f} ± {study['margin_kw']:,.0f} kW")).to_be_visible()
    expect(page.get_by_text(re.compile(f"{study['samples_for_target']:,} records"))).to_be_visible()
    expect(page.get_by_role("img", name="Wake loss by turbine").locator("circle")).to_have_count(9)
    axe(page)
    page.get_by_role("radio", name="Wind", exact=True).check()
    expect(page.get_by_role("img", name="Frequency by sector").locator("circle")).to_have_count(12)
    with page.expect_download() as download:
        page.get_by_role("link", name="All tables").click()
    assert download.value.path().read_bytes().startswith(b"PK")

    page.get_by_role("radio", name="Effect on layout").check()
    page.get_by_label("Each search").fill("0.2")
    page.get_by_label("Repeats").fill("1")
    page.get_by_role("button", name="Run the searches").click()
    expect(page.get_by_role("table", name="Mean gains by length of record").locator("tbody tr")).to_have_count(3)
    axe(page)
