"""Small files with known content, and the ways in which people save them again."""

import csv
import io
import re

import numpy as np
from openpyxl import Workbook

from optimizer.formats import registry
from optimizer.formats.reading import ReadOptions

SPEED = [3, 4, 6, 8, 10, 12, 14, 25]
POWER_KW = [0, 66.5, 282, 696, 1341, 1866.5, 2000, 2000]
CT = [0, 0.818, 0.804, 0.806, 0.793, 0.709, 0.314, 0.053]
IDS, X, Y = ["Ærø 1", "T2", "T3"], [423974.5, 424542.0, 424111.125], [6151447.25, 6150891.0, 6150335.0]
DIRECTION, FREQUENCY = [0, 90, 180, 270], [0.125, 0.25, 0.25, 0.375]
SCALE, SHAPE = [7.5, 8.125, 9.25, 10.5], [2.1, 2.25, 1.875, 2.5]

TURBINE = [["speed", "power_kw", "ct"], *zip(SPEED, POWER_KW, CT, strict=True)]
LAYOUT = [["id", "x", "y"], *zip(IDS, X, Y, strict=True)]
WEIBULL = [["direction", "frequency", "A", "k"], *zip(DIRECTION, FREQUENCY, SCALE, SHAPE, strict=True)]
FLOW_CASES = [["direction", "speed", "probability"], [0, 8.5, 0.25], [0, 12, 0.125], [270, 8.5, 0.625]]
SERIES = [
    ["time", "speed (m/s)", "direction"],
    ["2021-03-30 23:40", 5.5, 350],
    ["2021-03-30 23:50", 6.25, 10.5],
    ["2021-03-31 00:00", 7.125, 200],
]
TAB = "Ærø mast\n55.4912 7.8321 60\n2 1 0\n40 60\n0.5 100 0\n4.5 400.5 250\n12.5 499.5 750\n"
LIB = "Atlas\n1 2 4\n0.03\n10 100\n10 20 30 40\n5 5 6 6\n2 2 2 2\n8 8 9.5 9.5\n2 2 2 2\n"
WTG = """<WindTurbineGenerator Description="Test 2 MW" RotorDiameter="80">
<SuggestedHeights><Height>67</Height></SuggestedHeights>
<PerformanceTable AirDensity="1.225"><StartStopStrategy LowSpeedCutIn="4" HighSpeedCutOut="20"/><DataTable>
<DataPoint WindSpeed="4" PowerOutput="66000" ThrustCoEfficient="0.8"/>
<DataPoint WindSpeed="12" PowerOutput="2000000" ThrustCoEfficient="0.6"/>
<DataPoint WindSpeed="28" PowerOutput="2000000" ThrustCoEfficient="0.2"/></DataTable></PerformanceTable>
<PerformanceTable AirDensity="1.0"><DataTable><DataPoint WindSpeed="4" PowerOutput="50000" ThrustCoEfficient="0.8"/>
<DataPoint WindSpeed="13" PowerOutput="2000000" ThrustCoEfficient="0.6"/></DataTable></PerformanceTable>
</WindTurbineGenerator>"""
POW = "450 kW stall\n35 37 hub, diameter\n1 1000\n4 0 0.9\n8 162.4 0.7 made by us\n16 476 0.3\n25 390 0.1\n"
CASE = """format: 1
name: Three turbines
crs: EPSG:32632
turbine_types:
  small: {file: turbine.csv, diameter: 80, hub_height: 70}
layout: {file: layout.csv}
wind: {file: wind.csv, height: 70, north: grid}
boundary: {polygons: [[[423000, 6150000], [425000, 6150000], [425000, 6152000], [423000, 6152000]]]}
integration: {direction_step: 5}
"""


def read(content, name="file", **options):
    return registry.read(content.encode() if isinstance(content, str) else content, name, ReadOptions(**options))


def text(rows, delimiter=",", number=str, **dialect):
    buffer = io.StringIO()
    cells = ([cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows)
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n", **dialect).writerows(cells)
    return buffer.getvalue()


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def case_files(case=CASE, **others):
    files = {"case.yaml": case, "turbine.csv": text(TURBINE), "layout.csv": text(LAYOUT), "wind.csv": text(WEIBULL)}
    files |= {name.replace("_", "."): content for name, content in others.items()}
    return {name: content.encode() if isinstance(content, str) else content for name, content in files.items()}


def same(first, second, rtol=1e-12):
    """Whether two values hold the same numbers and names, however deeply."""
    if hasattr(first, "__dataclass_fields__"):
        return type(first) is type(second) and same(list(vars(first).values()), list(vars(second).values()), rtol)
    if isinstance(first, list | tuple):
        return len(first) == len(second) and all(same(a, b, rtol) for a, b in zip(first, second, strict=True))
    if isinstance(first, np.ndarray) and first.dtype.kind == "f":
        return first.shape == second.shape and np.allclose(first, second, rtol, 1e-300, equal_nan=True)
    return bool(np.all(first == second))


def _comma(value):
    return str(value).replace(".", ",")


def _aligned(rows):
    return "".join("".join(f"{cell!s:>20}" for cell in row) + "\n" for row in rows)


TEXT_SAVINGS = {
    "byte-order mark": lambda clean: clean.encode("utf-8-sig"),
    "UTF-16": lambda clean: clean.encode("utf-16"),
    "UTF-16 with no mark": lambda clean: clean.encode("utf-16-be"),
    "Windows code page": lambda clean: clean.encode("cp1252"),
    "one stray byte": lambda clean: clean.encode().replace("ø".encode(), b"\xf8"),
    "CRLF": lambda clean: clean.replace("\n", "\r\n"),
    "bare CR": lambda clean: clean.replace("\n", "\r"),
    "empty rows": lambda clean: "\n" + clean.replace("\n", "\n\n"),
    "no last line end": lambda clean: clean.rstrip(),
    "stray NUL": lambda clean: clean.replace("\n", "\0\n", 1),
    "no-break space in a name": lambda clean: clean.replace("ø ", "ø\xa0"),
}
TABLE_SAVINGS = {name: lambda rows, save=save: save(text(rows)) for name, save in TEXT_SAVINGS.items()} | {
    "semicolons": lambda rows: text(rows, ";"),
    "semicolons, decimal commas": lambda rows: text(rows, ";", _comma),
    "tabs, decimal commas": lambda rows: text(rows, "\t", _comma),
    "quoted decimal commas": lambda rows: text(rows, ",", _comma),
    "grouped thousands": lambda rows: text(rows, ",", "{:,}".format),
    "German thousands": lambda rows: text(rows, ";", lambda n: f"{n:,}".translate(str.maketrans(".,", ",."))),
    "French thousands": lambda rows: text(rows, ";", lambda n: f"{n:,}".translate(str.maketrans(".,", ",\u202f"))),
    "exponents": lambda rows: text(rows, ",", "{:.12E}".format),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL),
    "blanks after commas": lambda rows: text(rows).replace(",", " , "),
    "aligned with blanks": _aligned,
    "capitals": lambda rows: text([[title.upper() for title in rows[0]], *rows[1:]]),
    "title rows": lambda rows: text([["Export of 3 May, 2024"], ["Revision", 2, 2024], [], *rows]),
    "Excel's hint": lambda rows: "sep=;\n" + text(rows, ";"),
    "commented header": lambda rows: "# Made by a script\n# " + text(rows),
    "padded rows": lambda rows: text([["Title", "", "", "", ""], *([*row, "", ""] for row in rows), [""] * 5]),
    "empty first column": lambda rows: text([["", *row] for row in rows]),
    "pandas' index": lambda rows: text([[number - 1 if number else "", *row] for number, row in enumerate(rows)]),
    "other columns": lambda rows: text([[*row, "ok, seen" if number else "Remark"] for number, row in enumerate(rows)]),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]),
    "row of units": lambda rows: text([rows[0], ["[-]"] * len(rows[0]), *rows[1:]]),
    "header repeated": lambda rows: text([*rows[:3], rows[0], *rows[3:]]),
    "note at the end": lambda rows: text([*rows, [], ["Source: our own, 2024"]]),
    "workbook": lambda rows: workbook(Notes=[["See the next sheet"]], Data=[["Title"], [], *rows]),
    "workbook of text": lambda rows: workbook(
        Data=list(csv.reader(io.StringIO(text(rows, ";", _comma)), delimiter=";"))
    ),
}
TAB_SAVINGS = TEXT_SAVINGS | {
    "tabs": lambda clean: re.sub(r"(?<=\d) ", "\t", clean),
    "commas": lambda clean: re.sub(r"(?<=\d) ", ",", clean),
    "decimal commas": lambda clean: clean.replace(".", ","),
    "through a spreadsheet": lambda clean: clean.replace(" ", ";").replace(".", ",").replace("\n", ";;\n"),
    "no title": lambda clean: clean[clean.index("\n") :],
    "title of numbers": lambda clean: "2019 2020" + clean[clean.index("\n") :],
    "a second title": lambda clean: "Exported on 3 May\n" + clean,
}
