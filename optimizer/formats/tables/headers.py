"""What a column's header says: a name, and perhaps a unit."""

import re
import unicodedata
from functools import lru_cache

_BRACKETS = re.compile(r"[(\[{][^)\]}]*[)\]}]?")
_UNIT = re.compile(
    r"(?<=\w) (in )?(m s( 1)?|ms( 1)?|mps|m sec|km h|kmh|kph|mph|knots?|kn|kts?|[km]?w|(kilo|mega)?watts?|m"
    r"|met(er|re)s?|km|ft|feet|deg(rees?)?|dd|pct|percent|kg m3)$"
)
SPEED_FACTORS = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600}
_SPEED_UNITS = {
    "km/h": r"km ?hr?|kph|kilomet(er|re)s? (per )?hour",
    "mph": r"mph|mi h|miles? (per )?hour",
    "knots": r"knots?|kts?|kn",
    "m/s": r"m ?s|mps|m sec|met(er|re)s? (per )?sec(ond)?",
}
KW_FACTORS = {"W": 1e-3, "kW": 1.0, "MW": 1e3}
_POWER_UNITS = {"kW": r"(p|power)?k ?we?|kilowatts?", "MW": r"(p|power)?m ?we?|megawatts?", "W": r"(power)?w|watts?"}
FOOT_M = 0.3048


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text[:200].lower())
    return " ".join(re.findall(r"[^\W_]+", "".join(each for each in letters if not unicodedata.combining(each))))


@lru_cache(maxsize=4096)
def header_name(header: str) -> str:
    """`Wind speed [m/s]` and `wind_speed_ms` are both `windspeed`."""
    return _UNIT.sub("", _plain(_BRACKETS.sub(" ", header))).replace(" ", "") or header.strip()


def words(header: str) -> list[str]:
    """`Spd80mNMax` is spd, 80, m, n, max."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+(?:\.\d+)?", header)]


def _unit(header: str, units: dict[str, str]) -> str | None:
    spellings = (_plain(header), " ".join(words(header)))
    return next((unit for unit, form in units.items() for text in spellings if re.search(rf"\b({form})\b", text)), None)


def speed_unit(header: str) -> str | None:
    return _unit(header, _SPEED_UNITS)


def power_unit(header: str) -> str | None:
    return _unit(header, _POWER_UNITS)


def metres_per_unit(header: str) -> float:
    return {"km": 1000.0, "ft": FOOT_M, None: 1.0}[_unit(header, {"km": "km", "ft": "ft|feet"})]
