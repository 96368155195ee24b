import numpy as np
import pytest

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.catalog import catalog, catalog_turbine
from optimizer.formats.turbines.draft import peak_cp
from tests.optimizer.formats import examples
from tests.optimizer.formats.examples import read, text

SIZE = {"diameter": 80, "hub_height": 70}


def table(power_title, factor):
    rows = [(speed, power * factor, ct) for speed, power, ct in examples.TURBINE[1:]]
    return text([["Wind speed [m/s]", power_title, "Thrust coefficient"], *rows])


@pytest.mark.parametrize(
    ("title", "factor"),
    [("Power [W]", 1e3), ("power_mw", 1e-3), ("P (kW)", 1), ("PowerMW", 1e-3), ("POWER_W", 1e3), ("powerkw", 1)],
)
def test_the_unit_of_power_comes_from_the_header(title, factor):
    reading = read(table(title, factor), **SIZE)
    np.testing.assert_allclose(reading.value.curves[0].power_kw, examples.POWER_KW)
    assert not reading.warnings


@pytest.mark.parametrize(("factor", "unit"), [(1e3, "W"), (1, "kW"), (1e-3, "MW")])
@pytest.mark.parametrize("size", [SIZE, {}])
def test_an_unnamed_unit_is_deduced_aloud(factor, unit, size):
    reading = read(table("power", factor), **size)
    assert reading.facts["rated_kw"] == pytest.approx(2000)
    assert f"only {unit} fits" in reading.warnings[0]


def test_an_unnamed_unit_that_nothing_settles_is_asked_for():
    with pytest.raises(AmbiguousInputError, match="power_unit"):
        read(table("power", 0.03))


def test_a_unit_that_cannot_be_right_is_pointed_out():
    assert "power coefficient" in read(table("power_kw", 1e3), **SIZE).warnings[0]


def test_a_missing_size_is_asked_for_unless_the_title_gives_it():
    reading = read(text(examples.TURBINE))
    assert [question.key for question in reading.questions] == ["diameter", "hub_height"]
    assert (reading.value, reading.facts["rated_kw"]) == (None, 2000)
    turbine = read("Rotor diameter: 80 m\nHub height (m),67.5\n" + text(examples.TURBINE)).settled()
    assert (turbine.diameter_m, turbine.hub_height_m) == (80, 67.5)


@pytest.mark.parametrize("third", ["", ",Thrust [kN]"])
def test_with_no_ct_a_stated_default_is_used(third):
    content = f"speed,power_kw{third}\n" + "".join(
        f"{row}{',200' * bool(third)}\n" for row in ("4,70", "12,2000", "24,2000")
    )
    reading = read(content, **SIZE)
    assert "no Ct" in reading.warnings[0]
    np.testing.assert_allclose(reading.value.curves[0].ct, [0.8, 0.8, 0.1])
    assert read(content, ct=0.6, **SIZE).value.curves[0].ct[0] == 0.6


def test_a_speed_with_two_powers_is_refused():
    with pytest.raises(InputError, match="25 m/s stands twice"):
        read(text([*examples.TURBINE, [25, 0, 0]]))


def test_wtg_keeps_every_density_within_its_running_speeds():
    turbine = read(examples.WTG).settled()
    thin, standard = turbine.curves
    assert (turbine.name, turbine.diameter_m, turbine.hub_height_m, thin.density_kg_m3) == ("Test 2 MW", 80, 67, 1)
    assert (standard.speed_ms.tolist(), standard.power_kw.tolist()) == ([4, 12, 20], [66, 2000, 2000])
    assert standard.ct[-1] == pytest.approx(0.4)


def test_pow_ignores_the_text_after_its_numbers():
    turbine = read(examples.POW).settled()
    assert (turbine.hub_height_m, turbine.diameter_m, turbine.rated_kw) == (35, 37, 476)
    assert turbine.curves[0].ct.tolist() == [0.9, 0.7, 0.3, 0.1]


@pytest.mark.parametrize("entity", ['"lol"', 'SYSTEM "neighbour.txt"'])
def test_xml_entities_are_never_followed(entity):
    with pytest.raises(InputError, match="never followed"):
        read(f"<!DOCTYPE a [<!ENTITY e {entity}>]>" + examples.WTG.replace("Test", "&e;"))


def test_the_catalogue_holds_eight_credited_turbines_that_obey_betz():
    assert len(catalog()) == 8
    for entry in catalog().values():
        [curves] = entry.turbine.curves
        assert 0.4 < peak_cp(curves.speed_ms, curves.power_kw, entry.turbine.diameter_m) < 16 / 27
        assert "turbine-models" in entry.credit


def test_a_catalogue_name_is_found_in_any_spelling_or_suggested():
    assert catalog_turbine("nrel-5mw") is catalog_turbine("NREL_Reference_5MW_126")
    with pytest.raises(InputError, match="did you mean `IEA 15 MW`"):
        catalog_turbine("IEA 15 M")
