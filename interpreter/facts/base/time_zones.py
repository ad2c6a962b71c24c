"""Time zones as files and `sources.yaml` name them."""

import datetime as dt
import re
from functools import cache

RULEBOOK_CLOCK = "rulebook"
_HOURS = {
    "utc": 0, "gmt": 0, "z": 0, "zulu": 0, "awst": 8, "wst": 8, "awdt": 9, "acst": 9.5, "acdt": 10.5,
    "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13, "sgt": 8, "jst": 9, "cet": 1, "cest": 2,
}  # fmt: skip
_OFFSET = r"([+-])\s?(1[0-4]|0?[0-9])(?::?([0-5][0-9]))?"
_REGIONS = "Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific"
_WORDS = "|".join(name for name in _HOURS if name != "z")
_NAMED = re.compile(
    rf"(?<![a-z])(?:(?:utc|gmt)\s?{_OFFSET}(?![0-9])|(?:{_WORDS})(?![a-z])"
    rf"|(?:{_REGIONS})/\w+)|(?<![\w:])[+-](?:0[0-9]|1[0-4]):?[0-5][0-9](?![0-9])|(?<=\()Z(?=\))"
    r"|(?<=time[ _])Z$",
    re.IGNORECASE,
)
_UNCLEAR = re.compile(
    r"(?<![A-Za-z])(?:[ECMP][SD]T|[BI]ST|NEM(?=[ _](?i:time)|\)|$))(?![A-Za-z0-9])"
    r"|(?i:(?:eastern|central|pacific) (?:standard |daylight |summer )?time)"
)
_SPELT_OUT = {
    r"(?:coordinated )?universal time|greenwich mean time": "UTC",
    r"australian eastern standard time": "AEST",
    r"(?<=utc|gmt) plus ": "+",
    r"(?<=utc|gmt) minus ": "-",
}
_RUN_TOGETHER = re.compile(
    rf"(?i:(?<=time|date|tamp|rval|tart|ding)|(?<=end))(?=(?i:{_WORDS}))|(?i:(?<=utc|gmt)(?=time|date|start|end))"
    r"|(?<=[a-z])(?=UTC|Utc|GMT)"
)


@cache
def read_zone(text: str) -> dt.tzinfo | None:
    """`UTC`, `+10:00`, `UTC+10`, `AEST`, or a place with its daylight saving, such as `Australia/Perth`."""
    name = text.strip().lower()
    if name in _HOURS:
        return dt.timezone(dt.timedelta(hours=_HOURS[name]))
    if found := re.fullmatch(rf"(?:utc|gmt)?\s?{_OFFSET}", name):
        offset = dt.timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return dt.timezone(-offset if found[1] == "-" else offset)
    if not re.fullmatch(rf"({_REGIONS})(/[A-Za-z_-]{{1,30}}){{1,2}}", text):
        return None
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(text)
    except (LookupError, ValueError, OSError):
        return None


def zone_named_in(text: str) -> str:
    """The zone that a heading or a note names; else "". One such as EST names no one offset."""
    text = _RUN_TOGETHER.sub(" ", text[:500])
    for words, short in _SPELT_OUT.items():
        text = re.sub(words, short, text, flags=re.IGNORECASE)
    named = (found[0] for found in _NAMED.finditer(text) if read_zone(found[0]))
    return next(named, "") or next(iter(_UNCLEAR.findall(text)), "")
