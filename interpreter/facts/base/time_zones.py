"""Time zones as files and `sources.yaml` name them."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import cache

RULEBOOK_CLOCK = "rulebook"
_HOURS = {
    "utc": 0, "gmt": 0, "z": 0, "zulu": 0, "awst": 8, "wst": 8, "awdt": 9, "acst": 9.5, "acdt": 10.5,
    "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13, "sgt": 8, "jst": 9, "cet": 1, "cest": 2,
}  # fmt: skip
_OFFSET = r"([+-])\s?(1[0-4]|0?[0-9])(?::?([0-5][0-9]))?"
_REGIONS = "Australia|Pacific|Asia|Europe|America|Africa|Atlantic|Indian|Etc|US|Canada"
_WORDS = "|".join(name for name in _HOURS if name != "z")
# It takes the whole of what looks like a zone, so that UTC+9.5 is not taken for UTC+9 or for UTC.
_NAMED = re.compile(
    rf"(?<![a-z])(?:(?:{_REGIONS})(?:/[a-z][\w+-]*)+|(?:utc|gmt)\s?{_OFFSET}(?![.:]?[0-9])"
    rf"|(?:{_WORDS})(?:(?: ?\+ ?|-)[0-9]{{1,2}}(?:[.:][0-9]+)?(?![0-9])|(?![a-z])))"
    r"|(?<![\w:])[+-](?:0[0-9]|1[0-4]):?[0-5][0-9](?![0-9])|(?<=\()Z(?=\))|(?<=time[ _])Z$",
    re.IGNORECASE,
)
_UNCLEAR = re.compile(
    r"(?<![A-Za-z])(?:[ECMP][SD]T|[BI]ST|NEM(?=[ _](?i:time)|\)|$))(?![A-Za-z0-9])"
    r"|(?i:(?:eastern|central|pacific) (?:standard |daylight |summer )?time)"
)
_SPELT_OUT = {
    r"(?:coordinated )?universal time|greenwich mean time": "UTC",
    r"australian eastern standard time": "AEST",
    r"(?:australian )?western standard time": "AWST",
    r"\b(?:wa|western australian?)(?= time)": "Australia/Perth",
    r"\betc[/_ ]gmt": "Etc/GMT",
    "[\u2212\u2013]": "-",
    r"(?<=utc|gmt) plus ": "+",
    r"(?<=utc|gmt) minus ": "-",
}
_RUN_TOGETHER = re.compile(
    rf"(?i:(?<=time|date|tamp|rval|tart|ding)|(?<=end))(?=(?i:{_WORDS}))|(?i:(?<=utc|gmt)(?=time|date|start|end))"
    r"|(?<=[a-z])(?=UTC|Utc|GMT)"
)


@cache
def read_zone(text: str) -> dt.tzinfo | None:
    """`UTC`, `+10:00`, `UTC+10`, `AEST`, or a standard name such as `Australia/Perth` or `Etc/GMT-10`."""
    name = text.strip().lower()
    if name in _HOURS:
        return dt.timezone(dt.timedelta(hours=_HOURS[name]))
    if found := re.fullmatch(rf"(?:utc|gmt)?\s?{_OFFSET}", name):
        offset = dt.timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return dt.timezone(-offset if found[1] == "-" else offset)
    if not re.fullmatch(rf"({_REGIONS})(/[A-Za-z0-9_+-]{{1,30}}){{1,2}}", text):
        return None
    from zoneinfo import ZoneInfo

    try:
        zone = ZoneInfo(text)
    except (LookupError, ValueError, OSError):
        return None
    fixed = zone.utcoffset(None)
    return zone if fixed is None else dt.timezone(fixed)


def zone_of_city(words: Sequence[str]) -> str:
    """Such as Australia/Brisbane; else ""."""
    names = (f"{region}/{'_'.join(words).title()}" for region in _REGIONS.split("|")[:6])
    is_direction = "".join(words) in ("north", "south", "west")
    return "" if is_direction else next(filter(read_zone, names), "")


def zone_named_in(text: str) -> str:
    """The zone that a label names; else "". One such as EST or AEST/AEDT names no one offset."""
    text = _spaced(text)
    named = [found[0] for found in _NAMED.finditer(text) if "/" not in found[0] or read_zone(found[0])]
    offsets = {zone: name for name in named if isinstance(zone := read_zone(name), dt.timezone)}
    return (
        " or ".join(offsets.values()) if len(offsets) > 1 else next(iter(named or _UNCLEAR.findall(text)), "")
    )


def without_zones(text: str) -> str:
    return _NAMED.sub(lambda found: " " if read_zone(found[0]) else found[0], _spaced(text))


def _spaced(text: str) -> str:
    text = _RUN_TOGETHER.sub(" ", text[:500])
    for words, short in _SPELT_OUT.items():
        text = re.sub(words, short, text, flags=re.IGNORECASE)
    return text
