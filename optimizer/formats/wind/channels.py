"""What each column of a mast's or a reanalysis' table measures, and how high."""

import re
from dataclasses import dataclass

from optimizer.formats.tables.headers import FOOT_M, header_name, speed_unit, words
from optimizer.formats.wind.vocabulary import DIRECTION, SPEED

_NOT_A_MEAN = {
    *("sd", "std", "stdev", "stddev", "dev", "deviation", "sigma", "max", "maximum", "min", "minimum", "gust", "ti"),
    *("turbulence", "vertical", "vert", "flag", "count", "qc", "quality", "availability", "rotor", "generator"),
}
_SPEED_WORDS = {"ws", "wsp", "wspd", "spd", "speed", "windspeed", "anem", "anemometer", "vel", "velocity", "ff"}
_DIRECTION_WORDS = {"wd", "wdir", "dir", "direction", "winddir", "winddirection", "vane", "dd"}
_TIME = {
    "time": r"(date)?(and)?time(stamp)?(utc|local|lst|gmt|start|end)?|(valid|local|utc|start)time"
    r"|tmstamp|ts|zeit\w*|uhrzeit",
    "date": r"date|datum|fecha",
    "year": r"year|yr|yyyy|yy",
    "month": r"month|mo|mm",
    "day": r"day|dy",
    "hour": r"hours?|hr|hh",
    "minute": r"minutes?|min|mn",
}
ROLES = ("speed", "direction", "east", "north", *_TIME)


@dataclass(frozen=True)
class Channel:
    column: int
    role: str | None
    height_m: float | None


def channels(header: list[str], preamble: list[list[str]] | None = None) -> list[Channel]:
    """Old NRG exports head their columns `CH1Avg`, and describe each channel above the table."""
    described = describe(header, preamble or [])
    return [Channel(column, _role(title), height_of(title)) for column, title in enumerate(described)]


def describe(header: list[str], preamble: list[list[str]]) -> list[str]:
    details: dict[str, str] = {}
    channel = ""
    for cells in preamble:
        key, value = cells[0].lower().strip(":# "), " ".join(cells[1:])
        if key == "channel":
            channel = value
        elif channel and key in ("description", "height", "units"):
            details[channel] = f"{details.get(channel, '')} {value}"
    numbered = (re.fullmatch(r"CH(\d+) ?(Avg|SD|Max|Min)", title, re.IGNORECASE) for title in header)
    return [
        title + details.get(found[1], "") if found else title for title, found in zip(header, numbered, strict=True)
    ]


def _role(title: str) -> str | None:
    name, parts = header_name(title), words(title)
    if role := next((role for role, pattern in _TIME.items() if re.fullmatch(pattern, name)), None):
        return role
    said = {word for before, word in zip(["", *parts], parts, strict=False) if (before, word) != ("10", "min")}
    if said & _NOT_A_MEAN or re.search(r"\d+m[nsew]{0,2}(std|sd|max|min)$", name):
        return None
    if component := re.fullmatch(r"([uv])\d+m?|\d+m?([uv])(component\w*)?", name):
        return "east" if "u" in component.groups() else "north"
    if said & _DIRECTION_WORDS or any(re.fullmatch(pattern, name) for pattern in DIRECTION[:2]):
        return "direction"
    if said & _SPEED_WORDS or any(re.fullmatch(pattern, name) for pattern in SPEED) or re.search("m/s|mph", title):
        return "speed" if "ch" not in said or speed_unit(title) or said & _SPEED_WORDS else None
    return None


def height_of(title: str) -> float | None:
    """From `WS50m`, `Ch2_Anem_85.00m`, `Speed 164 ft`, `ws_80` or `u100`."""
    found = re.search(r"(?<![\d.])(\d+(?:[.,]\d+)?) ?(m(?!/|in\b|ph|ps|ax|ean)|ft|feet)", title, re.IGNORECASE)
    if found:
        return float(found[1].replace(",", ".")) * (1 if found[2].lower() == "m" else FOOT_M) or None
    bare = re.fullmatch(
        r"(?:[uv]|w[sd]|(?:wind)?(?:speed|spd|dir|direction))(\d{2,3})(?:avg|mean)?", header_name(title)
    )
    return float(bare[1]) if bare and int(bare[1]) >= 10 else None
