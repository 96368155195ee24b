"""Files as people save them read the same, and damaged ones give the product's own error and no other."""

import json
import random
import re
from contextlib import suppress

import pytest

from optimizer.errors import InputError
from tests.optimizer.formats.geo import files
from tests.optimizer.formats.geo.files import SQUARE, X0, Y0, read

NUMBER_FILES = {
    "asc": files.asc,
    "grd": files.surfer_text,
    "map": lambda: files.wasp_map(("0.03 0.1 10", files.ring(900)[::12]), (20.5, files.ring(500)[::12])),
    "wrg": files.wrg,
    "rsf": lambda: files.resource_line("1", X0, Y0) + files.resource_line("2", X0 + 300, Y0, scale=8),
}
TEXT_FILES = NUMBER_FILES | {
    "flow": files.flow_csv,
    "geojson": lambda: files.geojson(("1", "Polygon", [SQUARE])),
    "kml": lambda: files.kml(name="1"),
}
BINARY_FILES = {
    "tif": files.geotiff,
    "grd 6": files.surfer_6,
    "grd 7": files.surfer_7,
    "grids": files.wasp_grids,
    "shp": files.shapefile_zip,
    "gpkg": files.geopackage,
    "nc 3": lambda: files.netcdf(files.flow_dataset(), "scipy"),
    "nc 4": lambda: files.netcdf(files.flow_dataset()),
}


def parted_by(separator, text):
    return "\n".join(separator.join(line.split()) for line in text.split("\n"))


SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows lines": lambda text: text.replace("\n", "\r\n"),
    "old Mac lines": lambda text: text.replace("\n", "\r"),
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n"),
}
RETYPED_AS = {
    "capitals": str.upper,
    "small letters": str.lower,
    "title": lambda text: "Exported for Ærø, 2024\n" + text,
    "tabs": lambda text: parted_by("\t", text),
    "commas": lambda text: parted_by(",", text),
    "decimal commas": lambda text: text.replace(".", ","),
    "semicolons": lambda text: parted_by(";", text).replace(".", ","),
    "padded cells": lambda text: parted_by(",", text).replace("\n", ",,\n"),
    "quotes": lambda text: re.sub(r"(\S+)", r'"\1"', parted_by(" ", text)),
}


@pytest.mark.parametrize("kind", TEXT_FILES)
def test_a_file_saved_another_way_reads_the_same(kind):
    text = TEXT_FILES[kind]()
    clean = read(text).facts
    for way, save in (SAVED_AS | (RETYPED_AS if kind in NUMBER_FILES else {})).items():
        assert read(save(text)).facts == clean, way


def damaged(data, chance):
    at = int(len(data) * chance.random() ** 2)
    filler = chance.choice([b"", b"0", b"-", b"9999999999", b" nan ", b" 1e999 ", b"\n", b"\xff", chance.randbytes(4)])
    return chance.choice(
        [
            data[:at],
            data[:at] + filler + data[at + len(filler) :],
            data[:at] + filler + data[at + chance.randrange(9) :],
        ]
    )


@pytest.mark.parametrize("kind", TEXT_FILES | BINARY_FILES)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(kind):
    data = BINARY_FILES[kind]() if kind in BINARY_FILES else TEXT_FILES[kind]().encode()
    chance, readable = random.Random(kind), 0
    for _ in range(40):
        with suppress(InputError):
            json.dumps(read(damaged(data, chance)).facts, allow_nan=False)
            readable += 1
    assert readable < 40
