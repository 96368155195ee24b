"""Boundaries and exclusions."""

import shapely

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.geo.features import Feature, Features
from optimizer.formats.geo.site import conversion, converted_shape
from optimizer.formats.geo.site_zones import zones_of
from optimizer.formats.geo.vectors import SHAPES, Role, area_km2, label_of, named_role
from optimizer.formats.limits import check_count
from wfsite.limits import MAX_ZONES
from wfsite.sites.zones import add_zones
from wfsite.uploads.draft import Draft, Store
from wfsite.uploads.records import FeatureRole, UploadFeature, UploadImport
from wfsite.uploads.sketches import outlines


def list_features(draft: Draft) -> None:
    """Each feature with the role that it was given, or that its name suggests."""
    found: Features = draft.reading.value
    check_count(len(found.features), MAX_ZONES, "features in the file")
    roles = draft.options.roles or _proposed_roles(draft, found)
    if len(roles) != len(found.features):
        raise InputError(f"the file has {len(found.features)} features, not {len(roles)}", place="roles")
    draft.features = [
        UploadFeature(
            name=label_of(feature, number),
            shape=SHAPES[shapely.get_dimensions(feature.geometry)],
            area_km2=area_km2(feature, found.crs),
            role=role,
        )
        for number, (feature, role) in enumerate(zip(found.features, roles, strict=True), 1)
    ]


def _proposed_roles(draft: Draft, found: Features) -> list[FeatureRole]:
    named = [named_role(feature) for feature in found.features]
    of_file = None if any(named) else named_role(Feature(draft.name.replace("_", " "), shapely.Point()))
    has_boundary = "boundary" in named or draft.destination.project.zone_set.filter(use="boundary").exists()
    return [
        own or of_file or ("boundary" if feature.geometry.area and not has_boundary else "exclusion")
        for own, feature in zip(named, found.features, strict=True)
    ]


def prepare_zones(draft: Draft) -> Store:
    where, options = draft.destination, draft.options
    found: Features = draft.reading.value
    between = conversion(found.crs, where.crs, found.bounds)
    shapes = [converted_shape(each.geometry, *between) if between else each.geometry for each in found.features]
    draft.draw(shapely.total_bounds(shapes).tolist(), outlines=outlines(shapes))
    setbacks_m: dict[Role, float] = {"boundary": options.boundary_setback_m, "exclusion": options.setback_m}
    chosen = {role: [at for at, each in enumerate(draft.features) if each.role == role] for role in setbacks_m}
    if not any(chosen.values()):
        raise InputError("every feature is skipped")
    where.require_nearby(tuple(shapely.total_bounds([shapes[at] for indices in chosen.values() for at in indices])))
    try:
        zones = {
            role: zones_of(found, chosen[role], where.crs, role, setbacks_m[role], draft.warnings) for role in chosen
        }
    except AmbiguousInputError as question:
        question.key = "setback_m" if question.key == "setback" else question.key
        raise

    def store() -> UploadImport:
        if options.roles is None:
            cause = "say of each feature whether it is a boundary or an exclusion; the preview proposes it"
            raise AmbiguousInputError(cause, key="roles", choices=["boundary", "exclusion", "skip"])
        rows = [row for role in zones for row in add_zones(where.project, draft.user, role, zones[role])]
        counts = (("boundary parcel", len(zones["boundary"])), ("exclusion", len(zones["exclusion"])))
        added = " and ".join(f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts if count)
        return draft.result(f"Added {added}.", *(row.pk for row in rows))

    return store
