"""From features to a site's boundary and exclusions."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

import shapely
from shapely.geometry.base import BaseGeometry

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.geo.features import Feature, Features, valid_area
from optimizer.formats.geo.site import conversion, converted_shape
from optimizer.formats.geo.vectors import Role, label_of, named_role
from optimizer.zones import Zone

_CHOICES_SHOWN = 12


def chosen_features(found: Features, role: Role, patterns: Sequence[str] | None) -> list[int]:
    """The indices of the features whose name or layer matches a pattern, where `*` stands for any text."""
    labels = [label_of(feature, number) for number, feature in enumerate(found.features, 1)]
    some = list(dict.fromkeys(labels))[:_CHOICES_SHOWN]
    if patterns is None:
        roles = {named_role(feature) for feature in found.features}
        if {"boundary", "exclusion"} <= roles or (role == "boundary" and roles == {"exclusion", None}):
            cause = f"by their names the features are of both kinds; say which are the {role}, with `*` for any text"
            raise AmbiguousInputError(cause, key="features", choices=some)
        return list(range(len(labels)))
    chosen: set[int] = set()
    for pattern in patterns:
        wanted = pattern.casefold().replace("[", "[[]")
        matches = [
            index
            for index, feature in enumerate(found.features)
            if any(fnmatchcase(text.casefold(), wanted) for text in (labels[index], feature.name, feature.layer))
        ]
        if not matches:
            raise AmbiguousInputError(f"no feature or layer is named `{pattern}`", key="features", choices=some)
        chosen.update(matches)
    return sorted(chosen)


def zones_of(
    found: Features, indices: Sequence[int], site_crs: str | None, role: Role, setback_m: float, notes: list[str]
) -> tuple[Zone, ...]:
    between = conversion(found.crs, site_crs, found.bounds)
    zones, without_area = [], []
    for index in indices:
        feature = found.features[index]
        name = label_of(feature, index + 1)
        shape = _enclosed(feature) if role == "boundary" else feature.geometry
        shape = converted_shape(shape, *between) if between else shape
        if shape.area:
            zones.append(Zone(valid_area(shape), setback_m, name=name))
        elif role == "boundary":
            without_area.append(name)
        elif setback_m > 0:
            zones.append(Zone(shape, setback_m, name=name))
        else:
            raise AmbiguousInputError(
                f"`{name}` is a line or a point, which excludes land only with a setback", key="setback"
            )
    if without_area and not zones:
        raise InputError(f"a boundary needs an area, but `{without_area[0]}` is a point or an open line")
    if without_area:
        notes.append(f"Points and open lines, such as `{without_area[0]}`, cannot be a boundary and were left out.")
    return tuple(zones)


def _enclosed(feature: Feature) -> BaseGeometry:
    """Drawing programs often give an outline as closed lines."""
    is_line = shapely.get_dimensions(feature.geometry) == 1
    return shapely.build_area(shapely.node(feature.geometry)) if is_line else feature.geometry
