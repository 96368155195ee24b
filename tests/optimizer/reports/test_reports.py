import json
from dataclasses import replace
from functools import partial
from xml.etree import ElementTree

import pytest
from typer.testing import CliRunner

from optimizer.cli.app import build_app
from optimizer.formats.case_archive import read_case_zip, write_case_zip
from optimizer.layout import Layout
from optimizer.reports.document import Number, Plot, Table, number_text
from optimizer.reports.drawing import svg_of
from optimizer.reports.inputs import inputs_section
from optimizer.reports.scenario import scenario_report
from optimizer.reports.site_map import draw_site
from optimizer.reports.subject import subject_of
from optimizer.reports.writers import write_report
from tests.optimizer.formats.examples import CASE, case_files
from tests.optimizer.formats.test_case_file import load, rich_case
from tests.optimizer.reports.reading_back import ODD_NAMES, pdf_text, sheets, squeezed


@pytest.fixture
def windrow(tmp_path, monkeypatch):
    tight = "id,x,y\n" + "".join(f"W{place},{423500 + 90 * place},6151000\n" for place in range(4))
    other = CASE.replace("layout.csv", "tight.csv").replace("Three turbines", "Tight") + "wake: {model: jensen}\n"
    for name, data in case_files(CASE + "losses: {icing: 4}\n", tight_csv=tight, other_yaml=other).items():
        (tmp_path / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        outcome = CliRunner().invoke(build_app(), [*arguments, "--json"])
        assert outcome.exit_code == 0, outcome.output
        return json.loads(outcome.stdout)

    return run


def test_the_commands_report_shows_the_other_commands_figures(windrow, tmp_path):
    result, study = windrow("evaluate", "case.yaml"), windrow("uncertainty", "case.yaml")
    assert windrow("report", "case.yaml", "--seconds", "0")["file"] == "report.pdf"
    text = pdf_text((tmp_path / "report.pdf").read_bytes())
    assert f"Net yield {result['net_aep_mwh']:,.0f} MWh/yr" in text
    assert f"icing 4.00 {0.04 * result['aep_mwh']:,.0f} {result['net_aep_mwh']:,.0f}" in text
    assert f"P90, one year {study['exceedance']['one_year']['p90_mwh']:,.0f}" in text
    assert "T2 424542.0 6150891.0" in text
    for part in ("EPSG:32632", "500 m", "direction_step: 5", "Windrow", "The shutdown table was left out."):
        assert part in text


def test_a_comparison_of_case_files(windrow, tmp_path):
    first, second = (windrow("evaluate", name) for name in ("case.yaml", "other.yaml"))
    windrow("report", "case.yaml", "other.yaml", "--out", "both.xlsx", "--seconds", "600")
    book = sheets((tmp_path / "both.xlsx").read_bytes())
    figures = {row["Figure"]: row for row in book["Comparison"]}
    assert figures["Net yield"]["B − A"] == pytest.approx(second["net_aep_mwh"] - first["net_aep_mwh"])
    assert figures["Shutdown gain"]["B"] == pytest.approx(windrow("shutdown", "other.yaml")["gain_mwh"])
    assert all(row["A"] is not None for row in figures.values())
    assert {"Input": "wake.model", "A": "bastankhah", "B": "jensen"} in book["Differing inputs"]
    assert {row["Stop"] for row in book["B Shutdown rules"]} <= {"W0", "W1", "W2", "W3"}
    assert "too close" in book["B Warnings"][-1]["Message"]


@pytest.fixture(scope="module")
def odd_subject():
    case, count = rich_case().with_wake(model="bastankhah"), len(ODD_NAMES)
    x, y = [423200 + 300 * place for place in range(count)], [6151000] * count
    types = dict.fromkeys(ODD_NAMES, case.turbine_types["1e3"])
    case = replace(case, turbine_types=types, layout=Layout.of(x, y, ids=ODD_NAMES, types=ODD_NAMES))
    return subject_of(" ".join(ODD_NAMES), case.with_settings(losses=dict.fromkeys(ODD_NAMES, 1)), "None.")


def test_a_warning_is_listed_once_with_what_it_is_about(odd_subject):
    warned = replace(
        odd_subject,
        evaluation=odd_subject.evaluation.model_copy(update={"warnings": ["Steep."], "violations": []}),
        uncertainty=odd_subject.uncertainty.model_copy(update={"warnings": ["Steep.", "Few records."]}),
    )
    [table] = scenario_report(warned).chapters[0].sections[1].blocks
    assert table.rows == [["Yield", "Steep."], ["Uncertainty", "Few records."]]


def test_odd_names_stay_text_in_the_pdf_and_the_workbook(odd_subject):
    document = scenario_report(odd_subject)
    text = squeezed(pdf_text(write_report(document, "pdf")))
    assert text.startswith(squeezed("".join(ODD_NAMES)))
    for name, x in zip(ODD_NAMES, odd_subject.case.layout.x, strict=True):
        assert squeezed(f"{name} {x:.1f} 6151000.0") in text
    book = sheets(write_report(document, "xlsx"))
    assert [row["Turbine"] for row in book["Positions"]] == [row["Type"] for row in book["Types"]] == ODD_NAMES


def test_odd_names_stay_text_in_plots(odd_subject):
    sections = {section.title: section.blocks for section in scenario_report(odd_subject).chapters[0].sections}
    for title in ("Turbine types", "From gross to net"):
        [plot] = [block for block in sections[title] if isinstance(block, Plot)]
        assert set(ODD_NAMES) <= {text.strip() for text in ElementTree.fromstring(svg_of(plot)).itertext()}
    on_map = set(ElementTree.fromstring(svg_of(Plot("", 120, partial(draw_site, subject=odd_subject)))).itertext())
    assert {*ODD_NAMES[1:], "N", "Mast", "Boundary"} <= on_map


def test_a_checksum_follows_the_data_and_not_the_file():
    def checksums(case):
        [inputs, _] = inputs_section(subject_of("", case, "")).blocks
        assert isinstance(inputs, Table)
        return [row[2] for row in inputs.rows]

    case = load()
    windier = replace(case, climate=replace(case.climate, scale_ms=case.climate.scale_ms + 0.01))
    assert checksums(read_case_zip(write_case_zip(case))) == checksums(case) != checksums(windier)


def test_numbers_are_rounded_with_no_negative_zero():
    numbers = [Number(1234.56, 1), Number(-0.001, 2, signed=True), Number(2, 0, signed=True), Number(None, 0)]
    assert list(map(number_text, numbers)) == ["1,234.6", "0.00", "+2", "–"]
