"""Units as products of base units. None is ever converted into another."""

import re
from collections.abc import Mapping
from itertools import product

from attrs import frozen


@frozen
class Unit:
    powers: tuple[tuple[str, int], ...] = ()

    @staticmethod
    def base(name: str) -> "Unit":
        return Unit(((name, 1),))

    def __mul__(self, other: "Unit") -> "Unit":
        powers = dict(self.powers)
        for name, power in other.powers:
            powers[name] = powers.get(name, 0) + power
        return Unit(tuple(sorted(item for item in powers.items() if item[1])))

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * Unit(tuple((name, -power) for name, power in other.powers))


NO_UNIT = Unit()
HOURS = Unit.base("h")
DAYS = Unit.base("days")
MONTHS = Unit.base("months")
BUSINESS_DAYS = Unit.base("business_days")
BUILT_IN = {
    "h": HOURS,
    "hour": HOURS,
    "hours": HOURS,
    "days": DAYS,
    "day": DAYS,
    "months": MONTHS,
    "month": MONTHS,
    "business_days": BUSINESS_DAYS,
    "business_day": BUSINESS_DAYS,
}


def read_unit(text: str, known: Mapping[str, Unit]) -> Unit | None:
    """The unit that text such as $/MW/h names, read from left to right."""
    parts = re.split(r"\s*([*/])\s*", text.strip())
    unit = NO_UNIT
    for operator, name in zip(["*", *parts[1::2]], parts[::2], strict=True):
        if name not in known:
            return None
        unit = unit * known[name] if operator == "*" else unit / known[name]
    return unit


def unit_text(unit: Unit, known: Mapping[str, Unit]) -> str:
    """The shortest spelling in the rulebook's own units."""
    if unit == NO_UNIT:
        return ""
    names: dict[Unit, str] = {}
    for name, each in known.items():
        names.setdefault(each, name)
    if unit in names:
        return names[unit]
    for first, name in names.items():
        if first / unit in names:
            return f"{name}/{names[first / unit]}"
    for (first, one), (second, other) in product(names.items(), repeat=2):
        if first * second == unit:
            return f"{one}*{other}"
        if first / second / unit in names:
            return f"{one}/{other}/{names[first / second / unit]}"
    tops = "*".join(name for name, power in unit.powers for _ in range(power))
    return (tops or "1") + "".join(f"/{name}" for name, power in unit.powers for _ in range(-power))
