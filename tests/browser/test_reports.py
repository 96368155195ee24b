from playwright.sync_api import expect

from tests.optimizer.reports.reading_back import pdf_text
from tests.stack import SMALL_CASE


def test_the_panel_hands_over_the_report_and_the_layout(page, user, axe):
    project, scenario = user.import_case({**SMALL_CASE, "name": "Ærø 风电场 =1+1"})
    page.goto(f"/projects/{project}/scenarios/{scenario}/reports")
    expect(page.get_by_role("button", name="Compute the shutdown table")).to_be_visible()
    axe(page)

    def saved(button):
        with page.expect_download() as started:
            page.get_by_role("button", name=button, exact=True).click()
        return started.value

    report, net_mwh = saved("Report (PDF)"), user.api("GET", f"scenarios/{scenario}/evaluation/")["net_aep_mwh"]
    assert report.suggested_filename.startswith("Ærø 风电场 =1+1")
    assert report.suggested_filename.endswith("report.pdf")
    assert f"Net yield {net_mwh:,.0f} MWh/yr" in pdf_text(report.path().read_bytes())
    assert saved("KML").path().read_text().count("<Placemark>") == 9
