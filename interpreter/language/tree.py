"""The syntax tree. The checker returns a copy with names resolved and every `type` filled in."""

from enum import Enum, auto
from functools import lru_cache
from typing import assert_never

from attrs import field, frozen

from .calendar import TrailingWindow
from .constructs import AGGREGATES, AggregateTraits, Aggregation, AnyOperator, Connective, Function, Operator
from .formula import Formula, Span
from .schema import Column, Table
from .types import UNKNOWN, Kind, Type, Value


@frozen
class Word:
    """A name and where it was written."""

    text: str
    span: Span


@frozen(eq=False)
class _Node:
    """`local` is the local name that was written here, if this expression stands in for one."""

    span: Span
    type: Type = field(default=UNKNOWN, kw_only=True)
    local: Word | None = field(default=None, kw_only=True)

    @property
    def written(self) -> Span:
        """Its place in the text of the expression that holds it."""
        return self.local.span if self.local else self.span

    @property
    def children(self) -> "tuple[Expression, ...]":
        return ()


@frozen(eq=False)
class Literal(_Node):
    value: Value
    unit: Word | None = None


@frozen(eq=False)
class Variable(_Node):
    """Before checking, any bare name."""

    name: str


@frozen(eq=False)
class Supplied(_Node):
    """The enclosing amount has no formula here, so the `supplied` table must give it."""


@frozen(eq=False)
class _Applied(_Node):
    arguments: "tuple[Expression, ...]"

    @property
    def children(self) -> "tuple[Expression, ...]":
        return self.arguments


class Asks(Enum):
    """What a call wants of a definition. IN_FORCE is the half of EXISTS that needs only the period."""

    VALUE = ""
    EXISTS = "exists"
    IN_FORCE = "is in force"


@frozen(eq=False)
class Call(_Applied):
    """Another definition; before checking, anything written as name(...).

    Only the translation of format 1 sets `is_term`: on a term that may be left out, and on the tests for it.
    """

    name: str
    asks: Asks = Asks.VALUE
    is_term: bool = False

    @property
    def period(self) -> "Expression | None":
        return next((each for each in self.arguments if each.type.kind is Kind.PERIOD), None)


class Role(Enum):
    """Why there is an operation that nobody wrote."""

    CELL = auto()  # tests a key against a cell of a table
    FIRST_FEW = auto()  # tests a rank against the number in `with the 4 highest`
    CONVERSION = auto()  # gives its last argument in another unit or form


@frozen(eq=False)
class Operation(_Applied):
    """Anything that needs all of its arguments: arithmetic, comparisons and the calendar.

    `part` is the word before `of`, as in `start of d`. Before checking, each is taken for a period's name.
    """

    operator: AnyOperator
    part: str = ""
    role: Role | None = field(default=None, kw_only=True)


@frozen(eq=False)
class Fact(_Applied):
    """A value from a table. The arguments are its keys, then a moment if the table is dated."""

    table: Table
    column: Column


@frozen(eq=False)
class HasRow(_Applied):
    table: Table


@frozen(eq=False)
class IsGiven(_Node):
    """Before checking, `fact` is whatever was written before `is given` or, with `of_amount`, `exists`."""

    fact: Fact
    of_amount: bool = False

    @property
    def children(self) -> "tuple[Expression, ...]":
        return (self.fact,)


@frozen(eq=False)
class Related(_Node):
    """`owner(x, t) is y` on a dated table, which is no while x has no row in force."""

    fact: Fact
    target: "Expression"

    @property
    def children(self) -> "tuple[Expression, ...]":
        return (self.fact, self.target)


@frozen(eq=False)
class Logical(_Node):
    """`and` or `or`. The right side is read only where the left does not settle it."""

    operator: Connective
    left: "Expression"
    right: "Expression"

    @property
    def goes_on_if(self) -> bool:
        """The value of the left side that leaves the right side to decide."""
        match self.operator:
            case Connective.AND:
                return True
            case Connective.OR:
                return False
            case _:
                assert_never(self.operator)

    @property
    def children(self) -> "tuple[Expression, ...]":
        return (self.left, self.right)


@frozen(kw_only=True)
class RuleRow:
    """Where the cells of a table's row are written, and where the table's keys are.

    The first row lists as `unchecked` the neighbouring bands whose order shows only in a run.
    """

    span: Span
    keys: tuple[Span, ...]
    is_last: bool
    unchecked: tuple[tuple[Span, Span], ...] = ()


@frozen(eq=False)
class Choice(_Node):
    """An `if`, or one `row` of a table, in which case `otherwise` is the rest of the table."""

    condition: "Expression"
    then: "Expression"
    otherwise: "Expression"
    row: RuleRow | None = None

    @property
    def children(self) -> "tuple[Expression, ...]":
        return (self.condition, self.then, self.otherwise)


@frozen(eq=False)
class Binding:
    """`variable` takes every member of an entity, or every period `within` a longer one.

    With `same`, it takes the periods before `within` that lie in the same period of that kind.
    With `window`, it takes those of a length of time that is counted back from `within`.
    """

    variable: Word
    over: Word
    within: "Expression | None" = None
    same: Word | None = None
    type: Type = UNKNOWN
    window: TrailingWindow | None = None

    @property
    def looks_back(self) -> bool:
        return self.same is not None or self.window is not None


@frozen(eq=False, kw_only=True)
class Order:
    """The `member` whose rank or share is wanted. For a share, each member's `size` fills the `quantity`."""

    member: "Expression"
    highest_first: bool
    quantity: "Expression | None" = None
    size: "Expression | None" = None


@frozen(eq=False)
class Aggregate(_Node):
    """One value from the `body` of each member of `binding` that meets `where`."""

    operator: Aggregation
    binding: Binding
    body: "Expression"
    where: "Expression | None" = None
    order: Order | None = None

    @property
    def traits(self) -> AggregateTraits:
        return AGGREGATES[self.operator]

    @property
    def outer_parts(self) -> "tuple[Expression, ...]":
        """Those that are worked once."""
        own = (self.order.member, self.order.quantity) if self.order else ()
        return tuple(part for part in (self.binding.within, *own) if part is not None)

    @property
    def inner_parts(self) -> "tuple[Expression, ...]":
        """Those that are worked for each member."""
        size = self.order.size if self.order else None
        return tuple(part for part in (self.where, self.body, size) if part is not None)

    @property
    def children(self) -> "tuple[Expression, ...]":
        return self.outer_parts + self.inner_parts


# A closed list, so that mypy finds any match on a node that leaves one out.
Expression = (
    Literal
    | Variable
    | Supplied
    | Call
    | Operation
    | Fact
    | HasRow
    | IsGiven
    | Related
    | Logical
    | Choice
    | Aggregate
)


@frozen(eq=False)
class Parameter:
    variable: Word
    declared: Word
    type: Type = UNKNOWN

    @property
    def name(self) -> str:
        return self.variable.text


@frozen(eq=False)
class Definition:
    """One named formula. It exists only where `guard` holds.

    The rules that govern it are those in force at the start of its period parameter, or at `moment`.
    One that says whether another exists has it as `tested`, as a value supplied for that one makes it exist.
    """

    formula: Formula
    name: str
    parameters: tuple[Parameter, ...]
    declared: Word
    moment: Expression | None
    guard: Expression | None
    body: Expression
    type: Type = UNKNOWN
    is_format_1: bool = False
    tested: "Definition | None" = None

    @property
    def is_requirement(self) -> bool:
        return self.declared.text == "requirement"

    @property
    def signature(self) -> tuple[Type, ...]:
        return (*(parameter.type for parameter in self.parameters), self.type)

    @property
    def takes_quantity(self) -> bool:
        """Whether a parameter is neither an entity nor a period. It then has no values of its own to list."""
        return any(p.type.kind not in (Kind.ENTITY, Kind.PERIOD) for p in self.parameters)

    @property
    def period_position(self) -> int | None:
        for position, parameter in enumerate(self.parameters):
            if parameter.type.kind is Kind.PERIOD:
                return position
        return None

    @property
    def parts(self) -> tuple[Expression, ...]:
        return tuple(part for part in (self.moment, self.guard, self.body) if part is not None)


@lru_cache(maxsize=4096)
def walk(*roots: Expression) -> tuple[Expression, ...]:
    """Every node, parents first, in the order written."""
    found, pending = [], list(reversed(roots))
    while pending:
        found.append(node := pending.pop())
        pending += reversed(node.children)
    return tuple(found)


def signed_literal(node: Expression) -> tuple[int, Literal | None]:
    """For `-2`, the sign -1 and the literal 2. There is no literal if the node is anything but a figure."""
    sign = 1
    if isinstance(node, Operation) and node.operator is Operator.NEGATE:
        sign, node = -1, node.arguments[0]
    return sign, node if isinstance(node, Literal) else None


def is_no_row(node: Expression) -> bool:
    return isinstance(node, Operation) and node.operator is Function.NO_ROW


def is_zero(node: Expression) -> bool:
    return isinstance(node, Literal) and node.type.kind is Kind.NUMBER and node.value == 0
