"""windIO's YAML with its includes resolved, and careful access to the values in it."""

import posixpath
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.folders import DiskFolder, beside, leaves_its_folder
from optimizer.formats.geo.netcdf import is_netcdf, open_netcdf
from optimizer.formats.registry import faults_of
from optimizer.formats.safe_yaml import parse_yaml
from optimizer.formats.source import Source
from optimizer.formats.text import decode

_MOST_INCLUDES = 100
_DEEPEST_INCLUDE = 8


def has_keys(source: Source, keys: str) -> bool:
    """Whether YAML or JSON has one of these keys (a pattern), at the top level unless it is in braces."""
    if not re.search(r"^\W*[\w-]+[\"']? *:(\s|[\"{\[\d])", source.head[:5000], re.MULTILINE):
        return False
    if re.match(r"(\s*(#.*|---)\n)*\s*\{", source.head):
        return bool(re.search(rf"[{{,]\s*[\"']?({keys})[\"']?\s*:", source.text))
    return bool(re.search(rf"^[\"']?({keys})[\"']? *:(\s|$)", source.text, re.MULTILINE))


@dataclass(frozen=True)
class Node:
    """A value and the keys that lead to it, so that a fault can name its place."""

    value: Any
    place: str = ""

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and self.value.get(key) is not None

    def __getitem__(self, key: str) -> "Node":
        if key not in self:
            raise self.fault(f"`{key}` is missing")
        return self.get(key)

    def get(self, *keys: str) -> "Node":
        node = self
        for key in keys:
            node = Node(node.value[key] if key in node else None, f"{node.place}.{key}".lstrip("."))
        return node

    def members(self) -> list["Node"]:
        """The items of a list; a single value stands for a list of one."""
        if not isinstance(self.value, list):
            return [] if self.value is None else [self]
        return [Node(item, f"{self.place}[{index}]") for index, item in enumerate(self.value)]

    def text(self) -> str:
        return str(self.value) if isinstance(self.value, str | int | float) else ""

    def array(self, dimensions: int | None = None, holes: bool = False) -> Floats:
        """Numbers, whether bare or under `data`."""
        try:
            values = np.array(self.value["data"] if "data" in self else self.value, float)
        except (ValueError, TypeError):
            raise self.fault("this should hold only numbers, in rows of equal length") from None
        if not values.size or not (holes or np.isfinite(values).all()) or (np.abs(values) > 1e12).any():
            raise self.fault("a number is missing here, or cannot be right")
        if dimensions is not None and values.ndim != dimensions:
            raise self.fault("this should be a list of numbers" if dimensions else "this should be a single number")
        return values

    def number(self) -> float:
        return float(self.array(0))

    def optional_number(self) -> float | None:
        return None if self.value is None else self.number()

    def fault(self, cause: str) -> InputError:
        return InputError(cause, place=self.place or None)


def document_of(source: Source) -> Node:
    if is_netcdf(source.data):
        return Node({"wind_resource": _netcdf(source.data)})
    included: list[str] = []

    def load(name: str, text: str, parents: tuple[str, ...]) -> Any:
        def include(path: str) -> Any:
            target = _target(source, name, path)
            included.append(target)
            if target in (*parents, name) or len(included) > _MOST_INCLUDES or len(parents) > _DEEPEST_INCLUDE:
                raise InputError(f"`!include {path}` leads round in a circle, or through too many files")
            assert source.folder is not None
            data = source.folder.read(target)
            with faults_of(target):
                return (
                    _netcdf(data) if target.lower().endswith(".nc") else load(target, decode(data)[0], (*parents, name))
                )

        return parse_yaml(text, include)

    return Node(load(source.name, source.text, ()))


def _target(source: Source, name: str, path: str) -> str:
    """On disk, the plant's tree is the folder above its file's own, as windIO lays plants out."""
    if source.folder is None:
        raise InputError(f"it includes `{path}`; zip the plant's folder and upload the zip")
    target = beside(name, path)
    outside = leaves_its_folder(path.replace("\\", "/").replace("../", ""))
    if isinstance(source.folder, DiskFolder) and not outside and "\0" not in target:
        tree = (source.folder.root / posixpath.dirname(source.name)).resolve().parent
        outside = not (source.folder.root / target).resolve().is_relative_to(tree)
    if outside or not path.lower().endswith((".yaml", ".yml", ".nc")):
        raise InputError(f"`!include {path}` is not a YAML or NetCDF file of this plant, and is never followed")
    return target


def _netcdf(data: bytes) -> dict[str, Any]:
    dataset = open_netcdf(data)
    return {
        str(name): {"data": variable.values, "dims": list(variable.dims), "units": variable.attrs.get("units")}
        for name, variable in dataset.variables.items()
    }
