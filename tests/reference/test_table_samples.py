"""The turbine, wind, layout and windIO samples, against the facts that come with them."""

import json

import numpy as np
import pytest
import windIO
from scipy.spatial.distance import pdist

import optimizer
from optimizer.formats.case_archive import read_case_zip, write_case_zip
from optimizer.formats.reading import ReadOptions
from optimizer.formats.registry import read_path
from optimizer.formats.windio.writing import write_windio


@pytest.fixture
def samples(shared):
    expected = json.loads((shared / "samples/expected.json").read_text())

    def of(count, *folders, **options):
        found = [(name, facts) for name, facts in expected.items() if name.startswith(folders)]
        assert len(found) == count
        return [(read_path(shared / "samples" / name, ReadOptions(**options)), facts) for name, facts in found]

    return of


def assert_facts(found, expected, **tolerance):
    common = found.keys() & expected.keys()
    assert len(common) >= 2
    assert {key: found[key] for key in common} == {key: pytest.approx(expected[key], **tolerance) for key in common}


def test_turbines(samples):
    for reading, expected in samples(6, "wtg/", "turbine_other/"):
        facts, curve = reading.facts, reading.facts["curve"]
        power_kw, ct = (np.interp(8, curve["speed_ms"], curve[key]) for key in ("power_kw", "ct"))
        found = {
            "rotor_diameter_m": facts["diameter"],
            "hub_height_m": facts["hub_height"],
            "hub_heights_m": [facts["hub_height"]],
            "tables": len(facts["densities"]),
            "densities": facts["densities"],
            "density_range": [min(facts["densities"]), max(facts["densities"])],
            "cut_out_ms": curve["speed_ms"][-1],
            "ct_at_8": ct,
            **dict.fromkeys(["max_power_kw", "capacity_kw"], facts["rated_kw"]),
            **dict.fromkeys(["power_kw_at_8", "power_kw_at_8_first_density"], power_kw),
        }
        assert expected.keys() - found.keys() <= {"first_table_density", "table_used_density"}
        assert_facts(found, expected)


def test_observed_climates(samples):
    for reading, expected in samples(3, "tab/"):
        facts = reading.facts
        found = {"mean_ms": facts["mean_speed"], "prevailing_deg": facts["prevailing_direction"], **facts}
        assert_facts(found | {"first_upper_edge": reading.value.edges_ms[1]}, expected, abs=5e-4)
        assert (reading.options.height, "mast" in facts) == (expected["line2"][2], False)


def test_generalised_climates(samples):
    for reading, expected in samples(2, "lib/"):
        facts = reading.facts
        found = {"mean_ms": facts["mean_speed"], "at_z0": facts["at_roughness"], "at_height_m": facts["at_height"]}
        found |= {"lon_lat": list(facts["near"].values()), "counts_roughness_height_sector": reading.value.shape.shape}
        assert_facts(found, expected, abs=5e-4)


def test_time_series(samples):
    for reading, expected in samples(4, "timeseries/"):
        facts = reading.facts
        found = {"rows": facts["records"], "mean": facts["mean_speed"], "max": facts["max_speed"]}
        found |= {"step_min": facts["step_minutes"], "largest_step_min": facts["largest_step_minutes"]}
        assert_facts(found, expected, abs=5e-4)
        assert [facts[end].replace("T", " ") for end in ("first", "last")] == [expected["first"], expected["last"]]
        assert reading.options.columns["speed"].split(" ")[0] == expected["column"]
        assert facts.get("time_zone", "").startswith(expected.get("time_zone", ""))
        assert not reading.questions


def test_layouts(samples):
    for reading, expected in samples(2, "layout/"):
        layout = reading.settled()
        found = {"turbines": len(layout), "min_spacing_m": pdist(np.c_[layout.x, layout.y]).min()}
        assert_facts(found | {"first": [layout.ids[0], layout.x[0], layout.y[0]]}, expected, abs=0.05)


def test_windio_plants_are_read_and_written_again(samples, tmp_path):
    for reading, expected in samples(4, "windio/"):
        case = reading.settled()
        [turbine] = case.turbine_types.values()
        found = {
            "turbines": len(case.layout),
            "rotor_diameter_m": turbine.diameter_m,
            "hub_height_m": turbine.hub_height_m,
        }
        assert_facts(found, expected)
        assert len(case.boundaries) == expected["boundary"].get("polygons", 1)
        assert case.boundaries[0].radius_m == expected["boundary"].get("circle", {}).get("radius", 0)
        if len(case.layout) < 50:  # the validator is slow on the 7,200 flow cases of the largest
            (tmp_path / "plant.yaml").write_bytes(write_windio(case))
            windIO.validate(tmp_path / "plant.yaml", "plant/wind_energy_system")


def test_a_windio_plant_gives_the_published_yield(shared):
    path = shared / "samples/windio/iea37/wind_energy_system/IEA37_case_study_1_2_wind_energy_system.yaml"
    case = optimizer.load_case(path).with_wake(k=0.0324555, initial_width=8**-0.5, rotor="centre", thrust_at="free")
    expected = json.loads((shared / "cases/iea37/expected.json").read_text())["cs1_16.yaml"]["aep_mwh"]
    assert float(optimizer.evaluate(case).aep_mwh.sum()) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("name", ["hawaii", "parque"])
def test_real_cases_give_the_same_yield_when_zipped(shared, name):
    case = optimizer.load_case(shared / "cases" / name / "case.yaml")
    again = read_case_zip(write_case_zip(case))
    np.testing.assert_allclose(optimizer.evaluate(again).aep_mwh, optimizer.evaluate(case).aep_mwh, rtol=1e-9)
