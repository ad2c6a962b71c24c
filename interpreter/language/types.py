"""The types of values.

A number is a Fraction and yes/no is a bool. Every other value is an integer: an entity or an
enumeration's value by its position, a clock time in seconds after midnight, and periods, dates
and times as `calendar` describes.
"""

from enum import Enum
from fractions import Fraction

from attrs import frozen

from .units import NO_UNIT, Unit

Value = Fraction | bool | int


class Kind(Enum):
    NUMBER = "number"
    BOOLEAN = "yes/no"
    ENUMERATION = "enumeration"
    ENTITY = "entity"
    PERIOD = "period"
    DATE = "date"
    TIME = "time"
    CLOCK = "time of day"
    TEXT = "text"
    UNKNOWN = "unknown"


@frozen
class Type:
    """`name` names an enumeration, entity or period. A bare zero has no `unit`, and fits any."""

    kind: Kind
    name: str = ""
    unit: Unit | None = None


def number(unit: Unit | None) -> Type:
    return Type(Kind.NUMBER, unit=unit)


NUMBER = number(NO_UNIT)
ZERO = number(None)
BOOLEAN = Type(Kind.BOOLEAN)
DATE = Type(Kind.DATE)
TIME = Type(Kind.TIME)
CLOCK = Type(Kind.CLOCK)
TEXT = Type(Kind.TEXT)
UNKNOWN = Type(Kind.UNKNOWN)
MOMENTS = (Kind.PERIOD, Kind.DATE, Kind.TIME)
BUILT_IN = {"number": NUMBER, "yes/no": BOOLEAN, "date": DATE, "time": TIME, "text": TEXT}
