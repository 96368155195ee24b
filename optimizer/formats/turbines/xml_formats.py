"""Turbines in XML: WAsP's .wtg, WindFarmer's .trbx and Openwind's .owtg."""

import math
import re
from dataclasses import replace
from xml.etree.ElementTree import Element

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.reading import Format, Reading
from optimizer.formats.safe_xml import number_in, text_in
from optimizer.formats.source import Source
from optimizer.formats.turbines.draft import Curve, joined, turbine_reading
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3


def read_generator(source: Source) -> Reading:
    """The two formats share their names; .wtg has attributes where .trbx has elements. Power is in watts."""
    root = source.xml
    tables = sorted(root.iter("PerformanceTable"), key=lambda table: text_in(table, "IsDefault") != "true")
    hub_height_m = number_in(root, "SelectedHeight", 0) or number_in(root, "Height", 0)
    is_wtg = "RotorDiameter" in root.attrib
    return turbine_reading(
        source,
        "wtg" if is_wtg else "trbx",
        [_performance(table) for table in tables],
        root.get("Description") or root.findtext("Name"),
        number_in(root, "RotorDiameter", 0),
        hub_height_m,
    )


def _performance(table: Element) -> Curve:
    points = list(table.iter("DataPoint"))
    speed = np.array([number_in(point, "WindSpeed") for point in points])
    power_kw = np.array([number_in(point, "PowerOutput") for point in points]) / 1000
    ct = np.array([number_in(point, "ThrustCoEfficient", math.nan) for point in points])
    known = ~np.isnan(ct)
    curve = joined(speed, power_kw, speed[known], ct[known]) if known.any() else Curve(speed, power_kw)
    running_ms = number_in(table, "LowSpeedCutIn", 0), number_in(table, "HighSpeedCutOut", math.inf)
    return replace(curve, density_kg_m3=number_in(table, "AirDensity", STANDARD_DENSITY_KG_M3), running_ms=running_ms)


def read_openwind(source: Source) -> Reading:
    root = source.xml
    tables = [table for table in root.iter() if re.fullmatch(r"Power_Table\d*", table.tag)]
    if not tables:
        raise InputError("the file holds no power table")
    if len(tables) > 1:
        source.warn(f"The file has {len(tables)} power tables, for ranges of turbulence; the first is used.")
    thrust_table = next((table for table in root.iter() if re.fullmatch(r"Thrust_Table\d*", table.tag)), None)
    thrusts = _by_density(thrust_table) if thrust_table is not None else {}
    running_ms = number_in(root, "LowCutIn", 0), number_in(root, "HighCutOut", math.inf)
    curves = []
    for density, (speed, power_kw) in _by_density(tables[0]).items():
        nearest = min(thrusts, key=lambda other: abs(other - density), default=None)
        curve = Curve(speed, power_kw) if nearest is None else joined(speed, power_kw, *thrusts[nearest])
        curves.append(replace(curve, density_kg_m3=density, running_ms=running_ms))
    size = number_in(root, "RotorDiameter", 0), number_in(root, "HubHeight", 0)
    return turbine_reading(source, "owtg", curves, root.findtext("Name"), *size)


def _by_density(table: Element) -> dict[float, tuple[list[float], list[float]]]:
    speeds = _indexed(table.find("Velocities"), r"Velocity(\d{1,6})")
    columns = table.findall("Values/*")
    named = ((re.fullmatch(r"Rho(\d+([.,]\d*)?)", column.tag), column) for column in columns)
    return {
        float(name[1].replace(",", ".")): (speeds, _indexed(each, r"v\d+-(\d{1,6})")) for name, each in named if name
    }


def _indexed(parent: Element | None, tag: str) -> list[float]:
    """Openwind keeps a value's place in its tag, as in `Velocity7`."""
    found = ((re.fullmatch(tag, child.tag), child) for child in ([] if parent is None else parent))
    return [value for _, value in sorted((int(name[1]), number_in(child, child.tag)) for name, child in found if name)]


def _is_xml_with(source: Source, pattern: str) -> bool:
    return source.head.lstrip().startswith("<") and bool(re.search(pattern, source.head))


GENERATOR = Format("wtg", "turbine", lambda source: _is_xml_with(source, r"[<:]WindTurbineGenerator\b"), read_generator)
OPENWIND = Format("owtg", "turbine", lambda source: _is_xml_with(source, r"[<:]Power_Table"), read_openwind)
