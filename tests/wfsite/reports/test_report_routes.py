"""A report's figures are the API's."""

from urllib.parse import unquote

import pytest

from tests.optimizer.reports.reading_back import ODD_NAMES, pdf_text, sheets, squeezed
from tests.stack import SMALL_CASE


def fetched(member, route, query=None):
    response = member.request("GET", route, query)
    assert response.status_code == 200, response.content
    return response


def test_a_scenarios_report_equals_the_api(owner, viewer):
    name = " ".join(ODD_NAMES)
    scenario = owner.import_case({**SMALL_CASE, "name": name, "losses": {"availability": 3}})
    route = f"scenarios/{scenario['id']}/"
    result = viewer.api("GET", f"{route}evaluation/")
    lifetime = owner.run(scenario, "uncertainty", samples=2000, seed=7)["result"]["exceedance"]["lifetime"]
    shutdown = owner.run(scenario, "shutdown")["result"]

    response = fetched(viewer, f"{route}report.pdf")
    text = pdf_text(response.content)
    assert (response["Content-Type"], squeezed(name) in squeezed(text)) == ("application/pdf", True)
    assert "=1+1 #panic() $x$ Ærø 风电场" in unquote(response["Content-Disposition"])
    assert response["Content-Disposition"].endswith(".pdf")
    assert f"Gross yield {result['gross_aep_mwh']:,.0f} MWh/yr Wake loss {result['wake_loss_percent']:.2f} %" in text
    assert (
        f"Net yield {result['net_aep_mwh']:,.0f} MWh/yr Capacity factor {result['capacity_factor_percent']:.2f}" in text
    )
    assert "{p50_mwh:,.0f} {p75_mwh:,.0f} {p90_mwh:,.0f}".format(**lifetime) in text
    assert shutdown["summary"] in text
    for turbine in result["turbines"]:
        assert "{id} {x:.1f} {y:.1f}".format(**turbine) in text
        assert (
            "{gross_aep_mwh:,.0f} {wake_loss_percent:.2f} {aep_mwh:,.0f} {net_aep_mwh:,.0f}".format(**turbine) in text
        )

    book = sheets(fetched(viewer, f"{route}report.xlsx").content)
    summary = {row["Figure"]: row["Value"] for row in book["Summary"]}
    labels = {"Gross yield": "gross_aep_mwh", "Yield after wakes": "aep_mwh", "Net yield": "net_aep_mwh"}
    assert [summary[label] for label in labels] == pytest.approx([result[key] for key in labels.values()], rel=1e-12)
    assert [row["Net (MWh/yr)"] for row in book["Yields"]] == pytest.approx(
        [t["net_aep_mwh"] for t in result["turbines"]]
    )
    assert [row["Longitude (°)"] for row in book["Positions"]] == pytest.approx(
        [t["lon"] for t in scenario["turbines"]]
    )
    assert book["Uncertainty"][1]["P90 (MWh/yr)"] == pytest.approx(lifetime["p90_mwh"], rel=1e-12)
    assert sum(row["Yield after wakes (MWh/yr)"] for row in book["Wind"]) == pytest.approx(result["aep_mwh"])

    owner.move(scenario, scenario["turbines"][0]["id"], 40)
    assert "No shutdown table" in sheets(fetched(viewer, f"{route}report.xlsx").content)["Shutdown"][0]["Shutdown"]


def test_a_comparisons_report_equals_the_api(owner, scenario):
    twin = owner.api("POST", f"scenarios/{scenario['id']}/duplicate/", {"name": "=1+1 风电场"})
    for each in (scenario, twin):
        owner.run(each, "uncertainty", samples=1000)
    owner.move(twin, twin["turbines"][0]["id"], 150)
    route, query = f"projects/{scenario['project']}/comparison", {"scenarios": f"{scenario['id']},{twin['id']}"}
    figures = owner.api("GET", f"{route}/", query)["figures"]

    rows = sheets(fetched(owner, f"{route}.xlsx", query).content)["Comparison"]
    text = pdf_text(fetched(owner, f"{route}.pdf", query).content)
    for figure, row in zip(figures, rows, strict=True):
        first, second = figure["cells"]
        assert [row["A"], row["B"], row["B − A"]] == pytest.approx(
            [first["value"], second["value"], second["difference"]]
        )
        assert row["Figure"] == figure["label"] + " *" * second["stale"]
        values = (
            "–" if cell["value"] is None else f"{cell['value']:,.{figure['decimals']}f}" for cell in (first, second)
        )
        assert " ".join(filter(None, [row["Figure"], figure["unit"], *values])) in text
    assert "Stale: B has changed" in text
    assert "B:=1+1风电场" in squeezed(text)


def test_a_scenario_with_no_yield_says_what_is_missing(owner):
    project = owner.api("POST", "projects/", {"name": "Empty"})
    assert "no report on" in owner.refused(400, "GET", f"scenarios/{project['scenarios'][0]['id']}/report.pdf")
