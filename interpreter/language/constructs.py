"""The operators, built-in functions and aggregates of the language, each valued as it is written.

Every back end matches on these and ends in `assert_never`, so mypy lists the places that lack a new one.
What each one works out is not kept here: the two evaluators and the solver must stay independent.
"""

from enum import StrEnum

from attrs import frozen

from .types import MOMENTS, Kind

ORDERED = (Kind.NUMBER, Kind.CLOCK, *MOMENTS)


class Connective(StrEnum):
    AND = "and"
    OR = "or"


class Comparator(StrEnum):
    LESS = "<"
    AT_MOST = "<="
    MORE = ">"
    AT_LEAST = ">="
    NO_LATER_THAN = "no later than"
    IS = "is"
    IS_NOT = "is not"


EQUALITIES = (Comparator.IS, Comparator.IS_NOT)


class Operator(StrEnum):
    PLUS = "+"
    MINUS = "-"
    TIMES = "*"
    DIVIDE = "/"
    NEGATE = "negate"
    LEAST = "least"
    GREATEST = "greatest"
    NOT = "not"
    IS_ONE_OF = "is one of"
    AFTER = "after"
    BEFORE = "before"
    ON = "on"
    PREVIOUS = "previous"


class Function(StrEnum):
    """Those in ARGUMENT_COUNTS are written like a call, as in `round(x, 0.01 $)`.

    TIERS takes a quantity, then each tier's rate and limit. NO_ROW takes the keys of a table in a rule,
    and is what the table comes to when no row fits them: it never has a value.
    """

    ABS = "abs"
    ROUND = "round"
    ROUND_HALF_EVEN = "round_half_even"
    ROUND_DOWN = "round_down"
    ROUND_UP = "round_up"
    DATE = "date"
    IS_BUSINESS_DAY = "is_business_day"
    TIERS = "tiers"
    NO_ROW = "no row"


ARGUMENT_COUNTS = {
    Function.ABS: 1,
    Function.ROUND: 2,
    Function.ROUND_HALF_EVEN: 2,
    Function.ROUND_DOWN: 2,
    Function.ROUND_UP: 2,
    Function.DATE: 3,
    Function.IS_BUSINESS_DAY: 1,
}
FUNCTIONS = {function.value: function for function in ARGUMENT_COUNTS}
# Format 1 keeps these names from rulebooks. Any other function gives way to a rulebook's own name.
RESERVED_NAMES = ("abs", "round", "date", "is_business_day")


class MomentPart(StrEnum):
    """Written before a moment, as in `start of d`. PERIOD is any period of the calendar: `Month of d`."""

    START = "start of"
    END = "end of"
    DATE = "date of"
    TIME = "time of"
    YEAR = "year of"
    WEEKDAY = "weekday of"
    MONTH = "month of"
    LENGTH = "length of"
    PERIOD = "<period> of"


AnyOperator = Comparator | Operator | Function | MomentPart

ROUNDING = (Function.ROUND, Function.ROUND_HALF_EVEN, Function.ROUND_DOWN, Function.ROUND_UP)
# These have no result when their last argument is zero.
DIVIDING = (Operator.DIVIDE, *ROUNDING)
# These give one of their arguments, which is said to bind.
LIMITING = (Operator.LEAST, Operator.GREATEST)


class Aggregation(StrEnum):
    """`count of` is a sum of 1, and `no` is `not any`. The terms of RANK and SHARE are keys to sort by."""

    SUM = "sum"
    LEAST = "least"
    GREATEST = "greatest"
    ANY = "any"
    AVERAGE = "average"
    MEDIAN = "median"
    RANK = "rank"
    SHARE = "share"


@frozen(kw_only=True)
class AggregateTraits:
    """What is true of an aggregate in every back end.

    Attributes:
        accepts: The kinds of term that it can be taken of.
        needs_members: Over no members it has no value, and the run stops.
        nests: Taken over groups and then over their results, it is the same as over all the members, even
            if a group is empty. Only then may it have several bindings: `for x in X and t in T of m`.
        is_additive: Its terms add up to it. So it splits into lines, and a term left out is the same as zero.
        is_one_term: It equals one of its terms, and `explain` lists that one first.
    """

    accepts: tuple[Kind, ...]
    needs_members: bool = False
    nests: bool = False
    is_additive: bool = False
    is_one_term: bool = False


_EXTREME = AggregateTraits(accepts=ORDERED, needs_members=True, is_one_term=True)
_MIDDLE = AggregateTraits(accepts=(Kind.NUMBER,), needs_members=True)
_ORDERING = AggregateTraits(accepts=ORDERED, needs_members=True)
AGGREGATES = {
    Aggregation.SUM: AggregateTraits(accepts=(Kind.NUMBER,), nests=True, is_additive=True),
    Aggregation.LEAST: _EXTREME,
    Aggregation.GREATEST: _EXTREME,
    Aggregation.AVERAGE: _MIDDLE,
    Aggregation.MEDIAN: _MIDDLE,
    Aggregation.RANK: _ORDERING,
    Aggregation.SHARE: _ORDERING,
    Aggregation.ANY: AggregateTraits(accepts=(Kind.BOOLEAN,), nests=True, is_one_term=True),
}
