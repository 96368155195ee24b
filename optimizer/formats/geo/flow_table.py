"""A background flow as a table: one row a direction and node."""

from optimizer.errors import InputError
from optimizer.formats.geo.flow import AXES, COMPONENTS, flow_from_rows
from optimizer.formats.geo.stated_crs import companion_crs
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.tables import Table, find_table
from optimizer.formats.tables.headers import metres_per_unit

_VOCABULARY = {
    "direction": r"(wind)?(direction|dir)|wd",
    "x": r"x|easting",
    "y": r"y|northing",
    "height": (r"h(eight)?(agl|aboveground)?", r"z(agl)?"),
    "ux": r"u|ux|u0|vx|ueast|velocityx",
    "uy": r"v|uy|u1|vy|unorth|velocityy",
    "uz": r"w|uz|u2|vz|uup|velocityz",
}


def _find(source: Source) -> Table | None:
    # Not every column is needed to know the table, so that a missing one can be named.
    return find_table(source, _VOCABULARY, ("x", "y", "ux", "uy"))


def _read(source: Source) -> Reading:
    table = _find(source)
    assert table is not None
    if missing := [role for role in _VOCABULARY if role not in table]:
        raise InputError(f"there is no column `{missing[0]}`; a flow field has {', '.join(_VOCABULARY)}")
    table.show_choices()
    columns = {role: table.numbers(role, blanks=role in COMPONENTS) for role in _VOCABULARY}
    for role in AXES[1:]:
        columns[role] *= metres_per_unit(table.title(role))
    return flow_from_rows(source, "Flow field (table)", columns, companion_crs(source))


FLOW_TABLE = Format("Flow field (table)", "flow", lambda source: _find(source) is not None, _read)
