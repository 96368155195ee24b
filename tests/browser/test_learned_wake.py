import numpy as np
import pytest
from playwright.sync_api import expect

from tests.optimizer.farms import TABLE
from tests.optimizer.wakes.fields import fields_csv, gaussian_fields
from tests.stack import SMALL_CASE, SMALL_FILES


def test_train_a_model_from_a_file_and_use_it(page, user, axe):
    # The turbine whose wakes the fields are.
    rows = zip(TABLE.speed_ms, TABLE.power_kw, TABLE.ct, strict=True)
    curves = "speed,power (kW),ct\n" + "".join(f"{speed},{power},{ct}\n" for speed, power, ct in rows)
    types = {"2 MW": {"file": "turbine.csv", "diameter": 80, "hub_height": 70}}
    project, scenario = user.import_case({**SMALL_CASE, "turbine_types": types}, {**SMALL_FILES, "turbine.csv": curves})
    before_mwh = user.api("GET", f"scenarios/{scenario}/evaluation/")["aep_mwh"]
    page.goto(f"/projects/{project}/scenarios/{scenario}/learned-wake")
    page.get_by_text("My own CFD").click()

    def train(content):
        page.get_by_label("Wake fields").set_input_files({"name": "cfd.csv", "mimeType": "text/csv", "buffer": content})
        page.get_by_role("button", name="Train the model").click()

    train(fields_csv(gaussian_fields(np.array([6.0, 8.0]))))
    expect(page.get_by_role("alert")).to_contain_text("5 or more inflow speeds; there are 2")

    train(fields_csv(gaussian_fields(np.arange(4, 26.0))))
    expect(page.get_by_text("From cfd.csv.")).to_be_visible()
    for title in ("Given", "Predicted", "Predicted minus given"):
        expect(page.get_by_role("img", name=f"{title} wake field", exact=True).locator("image")).to_be_visible()
    axe(page)

    page.get_by_role("button", name="Use the learned wake").click()
    expect(page.get_by_text("This scenario uses the learned wake")).to_be_visible()
    after_mwh = user.api("GET", f"scenarios/{scenario}/evaluation/")["aep_mwh"]
    assert after_mwh != before_mwh
    assert after_mwh == pytest.approx(before_mwh, rel=0.01)  # the fields are those of the model before
    assert user.result_of(scenario, "optimize", evaluations=30)["objective"] >= after_mwh
