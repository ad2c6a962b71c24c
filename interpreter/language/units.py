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
    for name, candidate in known.items():
        if candidate == unit:
            return name
    for (top, above), (bottom, below) in product(known.items(), repeat=2):
        if above / below == unit:
            return f"{top}/{bottom}"
    tops = "*".join(name for name, power in unit.powers for _ in range(power))
    return (tops or "1") + "".join(f"/{name}" for name, power in unit.powers for _ in range(-power))
