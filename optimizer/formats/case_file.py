"""Reads a case: a case file or a windIO plant, alone or zipped with the files that it names."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from optimizer.case import Case
from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.cases.loading import CaseLoader
from optimizer.formats.folders import Archive, DiskFolder
from optimizer.formats.reading import Format, Reading
from optimizer.formats.registry import faults_of
from optimizer.formats.safe_yaml import parse_yaml
from optimizer.formats.source import Source
from optimizer.formats.windio.documents import has_keys
from optimizer.formats.windio.plant import is_plant, read_plant
from optimizer.monitor import SILENT, Monitor

_SECTIONS = "format|turbine_types|layout|wind|terrain|boundary"
_MOST_CANDIDATES = 200


def load_case(path: str | Path, monitor: Monitor = SILENT) -> Case:
    """The case in a case file, a windIO plant, or a zip of either. Any fault in them is an `InputError`."""
    folder = DiskFolder(Path())
    return case_in(Source(folder.read(str(path)), str(path), monitor=monitor, folder=folder))


def case_in(source: Source) -> Case:
    with faults_of(source.name):
        if source.archive:
            name = _main_file(source.archive, source.options.entry)
            inner = Source(source.archive.read(name), name, source.options, source.monitor, source.archive)
            if inner.archive:
                raise InputError("a zip inside a zip is not read as a case", file=name)
            return case_in(inner)
        if is_plant(source):
            return read_plant(source)
        content = parse_yaml(source.text) if source.data else None
        case = CaseLoader(content, source.name, source.folder, source.monitor).case()
        zones = (*case.boundaries, *case.exclusions)
        names = (case.name, *case.turbine_types, *case.layout.ids, *case.settings.losses, *(z.name for z in zones))
        if source.cache.get("encoding assumed") and (odd := next((n for n in names if not n.isascii()), None)):
            doubt = f"The case file was read as Western European text. If `{odd}` is wrong, save it as UTF-8."
            return replace(case, warnings=(*case.warnings, doubt))
        return case


def _is_case_file(source: Source) -> bool:
    return has_keys(source, _SECTIONS) and not has_keys(source, "layouts|features|coordinates")


def _candidates(archive: Archive) -> list[str]:
    """The case files nearest to the top, which may be a folder that was zipped whole; or else windIO's systems."""
    names = sorted(archive.ending_in(".yaml", ".yml", ".json"), key=lambda name: name.count("/"))[:_MOST_CANDIDATES]
    for fits in (_is_case_file, lambda source: has_keys(source, "wind_farm")):
        if found := [name for name in names if fits(Source(archive.read(name), name))]:
            return [name for name in found if name.count("/") == found[0].count("/")]
    return []


def _main_file(archive: Archive, entry: str | None) -> str:
    found = [entry] if entry else _candidates(archive) or [n for n in archive.names if re.fullmatch(r"[^/]*\.ya?ml", n)]
    if len(found) > 1:
        raise AmbiguousInputError("the zip holds several cases, and should hold one", key="entry", choices=found)
    if not found:
        raise InputError("the zip holds neither a case file (YAML) at its top nor a windIO wind energy system")
    return found[0]


def _recognises(source: Source) -> bool:
    return bool(_candidates(source.archive)) if source.archive else is_plant(source) or _is_case_file(source)


def _read(source: Source) -> Reading:
    case = case_in(source)
    source.warnings += case.warnings
    layout = case.layout
    facts: dict[str, Any] = {
        "name": case.name,
        "count": len(layout),
        "boundaries": len(case.boundaries),
        "exclusions": len(case.exclusions),
        "has_wind": case.climate is not None,
        "has_terrain": case.terrain.elevation is not None,
        "turbine_types": [
            {"name": name, "diameter": each.diameter_m, "hub_height": each.hub_height_m, "rated_kw": each.rated_kw}
            for name, each in case.turbine_types.items()
        ],
        "turbines": [
            {"id": name, "x": x, "y": y}
            for name, x, y in zip(layout.ids, layout.x.tolist(), layout.y.tolist(), strict=True)
        ],
    }
    return source.reading("plant", "windIO" if is_plant(source) else "case", case, facts, case.crs)


FORMAT = Format("case", "plant", _recognises, _read)
