"""Units as products of base units. Only those that differ by a declared scale are converted."""

import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import product

from attrs import field, frozen


@frozen
class Unit:
    """`scale` is its size in base units: 1/1000 for a gram, if the kilogram is the base."""

    powers: tuple[tuple[str, int], ...] = ()
    scale: Fraction = field(default=Fraction(1), hash=False)

    @staticmethod
    def base(name: str) -> "Unit":
        return Unit(((name, 1),))

    def __mul__(self, other: "Unit") -> "Unit":
        powers = dict(self.powers)
        for name, power in other.powers:
            powers[name] = powers.get(name, 0) + power
        return Unit(tuple(sorted(item for item in powers.items() if item[1])), self.scale * other.scale)

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * Unit(tuple((name, -power) for name, power in other.powers), 1 / other.scale)

    @property
    def unscaled(self) -> "Unit":
        return Unit(self.powers)

    def factor_to(self, other: "Unit") -> Fraction | None:
        """What turns a number of this unit into a number of the other, if they measure the same thing."""
        return self.scale / other.scale if self.powers == other.powers else None


SCALED = re.compile(r"([0-9]{1,30}(?:\.[0-9]{1,30})?)(?:/([0-9]{1,30}))?\s+([$A-Za-z_].*)")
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


def read_meaning(text: str, known: Mapping[str, Unit]) -> Unit | None:
    """The unit that a declaration means: MW*h, or with a scale, 0.001 MWh or 1/60 h."""
    scaled = SCALED.fullmatch(text.strip())
    if not scaled:
        return read_unit(text, known)
    unit, size, divisor = read_unit(scaled[3], known), Fraction(scaled[1]), int(scaled[2] or 1)
    return unit * Unit(scale=size / divisor) if unit is not None and size and divisor else None


def unit_text(unit: Unit, known: Mapping[str, Unit]) -> str:
    """The shortest spelling in the rulebook's own units."""
    if unit == NO_UNIT:
        return ""
    names: dict[Unit, str] = {}
    for name, each in known.items():
        if unit.scale != 1 or each.scale == 1:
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
    text = (tops or "1") + "".join(f"/{name}" for name, power in unit.powers for _ in range(-power))
    return text if unit.scale == 1 else f"({unit.scale} {text})"
