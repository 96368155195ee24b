"""Storing and loading turbine types."""

import hashlib
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

from optimizer.formats.catalog import catalog
from optimizer.formats.stored import pack, unpack
from optimizer.turbines.turbine_type import TurbineType
from wfsite.accounts.models import Team
from wfsite.catalog import models
from wfsite.limits import MAX_NAME_LENGTH
from wfsite.sites.models import Upload


def _columns(kind: TurbineType) -> dict[str, Any]:
    packed = pack(kind)
    return {
        "name": kind.name[:MAX_NAME_LENGTH],
        "diameter_m": kind.diameter_m,
        "hub_height_m": kind.hub_height_m,
        "rated_kw": kind.rated_kw,
        "has_learned_wake": kind.learned_wake is not None,
        "packed": packed,
        "digest": hashlib.sha256(packed).hexdigest(),
    }


@cache
def _reference_columns() -> dict[str, dict[str, Any]]:
    rows = (_columns(entry.turbine) | {"credit": entry.credit} for entry in catalog().values())
    return {row["digest"]: row for row in rows}


def sync_reference_types() -> None:
    """List exactly the reference turbines of this version. An earlier version's stay with their scenarios."""
    wanted = _reference_columns()
    references = models.TurbineType.objects.filter(team=None)
    if set(references.filter(listed=True).values_list("digest", flat=True)) != wanted.keys():
        models.TurbineType.objects.bulk_create(
            (models.TurbineType(**columns) for columns in wanted.values()), ignore_conflicts=True
        )
        references.exclude(digest__in=wanted).update(listed=False)
        references.filter(digest__in=wanted).update(listed=True)


def store_turbine_type(
    team: Team,
    kind: TurbineType,
    *,
    credit: str = "",
    upload: Upload | None = None,
    facts: Mapping[str, Any] | None = None,
    warnings: Sequence[str] = (),
) -> models.TurbineType:
    """Gives the row that is there, if the team or the reference catalogue already holds this very type."""
    columns = _columns(kind)
    if columns["digest"] in _reference_columns():
        sync_reference_types()
        return models.TurbineType.objects.get(team=None, digest=columns["digest"])
    source = {"credit": credit, "upload": upload, "facts": dict(facts or {}), "warnings": list(warnings)}
    row, _ = models.TurbineType.objects.get_or_create(team=team, digest=columns["digest"], defaults=columns | source)
    if not row.listed:
        row.listed = True
        row.save(update_fields=["listed"])
    return row


@lru_cache(maxsize=128)
def load_turbine_type(type_id: int) -> TurbineType:
    return unpack(models.TurbineType.objects.values_list("packed", flat=True).get(pk=type_id))
