"""Turns Lark's parse tree into ours, one method for each rule of the grammar."""

from fractions import Fraction
from typing import NamedTuple, NoReturn, cast

from lark import Token, v_args
from lark.tree import Meta
from lark.visitors import Transformer_NonRecursive

from .. import limits, periods, tree, types
from ..calendar import DAY, beyond_years, read_clock, read_moment
from ..constructs import Aggregation, AnyOperator, Comparator, Connective, MomentPart, Operator
from ..formula import Formula, Span
from ..tree import Binding, Expression, Word
from . import rule_tables
from .rewriting import BadFormula, among_the_first, written_out
from .rule_tables import Cell, Edge, WrittenRow

_Bindings = tuple[Binding, ...]
_RowHead = tuple[Span, tuple[Cell, ...]]


class _FirstFew(NamedTuple):
    """As in `where ... with the 4 highest key`."""

    span: Span
    where: Expression | None
    how_many: Expression
    key: Expression
    highest: bool


class _Ranking(NamedTuple):
    """As in `by highest key for x in X where ...`."""

    highest: bool
    binding: Binding
    key: Expression
    where: Expression | None


def _span(written: Meta | Token) -> Span:
    return (written.start_pos or 0, written.end_pos or 0)


def _word(token: Token) -> Word:
    return Word(str(token), _span(token))


def _number(token: Token) -> Fraction:
    if len(token) > limits.NUMBER_DIGITS:
        raise BadFormula(f"a number may have at most {limits.NUMBER_DIGITS} digits", _span(token))
    return Fraction(str(token))


def _operation(span: Span, operator: AnyOperator, *arguments: Expression) -> Expression:
    return tree.Operation(span, arguments, operator)


def _negated_if(negated: Token | None, span: Span, test: Expression) -> Expression:
    return _operation(span, Operator.NOT, test) if negated else test


def _nested(
    span: Span, operator: Aggregation, bindings: _Bindings, body: Expression, where: Expression | None
) -> Expression:
    for binding in reversed(bindings):
        body, where = tree.Aggregate(span, operator, binding, body, where), None
    return body


# Each method is given where its rule was written, and then the rule's parts.
@v_args(wrapper=lambda method, rule, parts, meta: method(_span(meta), *parts))
class TreeBuilder(Transformer_NonRecursive[Token, tree.Definition]):
    def __default__(self, data: str, children: object, meta: Meta) -> NoReturn:
        # Lark would otherwise leave a node of its own in our tree.
        raise NotImplementedError(f"the grammar's rule `{data}` has no method in TreeBuilder")

    def definition(
        self,
        span: Span,
        name: Token,
        parameters: tuple[tree.Parameter, ...] | None,
        declared: Word,
        moment: Expression | None,
        guard: Expression | None,
        body: Expression,
    ) -> tree.Definition:
        return tree.Definition(Formula("", ""), str(name), parameters or (), declared, moment, guard, body)

    def listed(self, span: Span, *parts: object) -> tuple[object, ...]:
        return parts

    def parameter(self, span: Span, name: Token, declared: Word) -> tree.Parameter:
        return tree.Parameter(_word(name), declared)

    def type(self, span: Span, head: Token, tail: Token | None) -> Word:
        return Word(head + (tail or ""), span)

    def choice(
        self, span: Span, condition: Expression, then: Expression, otherwise: Expression
    ) -> Expression:
        return tree.Choice(span, condition, then, otherwise)

    def local_name(
        self, span: Span, let: Token, name: Token, value: Expression, body: Expression
    ) -> Expression:
        return written_out(_word(name), value, body)

    def aggregate(
        self,
        span: Span,
        word: Token,
        body: Expression,
        bindings: _Bindings,
        where: Expression | _FirstFew | None,
    ) -> Expression:
        if isinstance(where, _FirstFew):
            if len(bindings) > 1:
                hint = "put one sum inside the other, in brackets"
                raise BadFormula("`with the` chooses among members of one kind", where.span, hint)
            where = among_the_first(where.span, bindings[0], *where[1:])
        return _nested(span, Aggregation(word), bindings, body, where)

    def restriction(self, span: Span, where: Expression) -> Expression:
        return where

    def first_few(
        self, span: Span, where: Expression | None, count: Expression | None, end: Token, key: Expression
    ) -> _FirstFew:
        count = count or tree.Literal(_span(end), Fraction(1))
        return _FirstFew((count.span[0], span[1]), where, count, key, end == "highest")

    def how_many(self, span: Span, count: Token) -> Expression:
        if count.type == "NAME":
            return self.name(span, count)
        if (number := _number(count)) < 1 or number.denominator != 1:
            raise BadFormula("the number of members must be a whole number, 1 or more", span)
        return tree.Literal(span, number)

    def ranking(
        self, span: Span, end: Token, key: Expression, bindings: _Bindings, where: Expression | None
    ) -> _Ranking:
        return _Ranking(end == "highest", bindings[0], key, where)

    def rank(self, span: Span, word: Token, member: Expression, ranking: _Ranking) -> Expression:
        order = tree.Order(member=member, highest_first=ranking.highest)
        return tree.Aggregate(span, Aggregation.RANK, *ranking[1:], order)

    def share(
        self,
        span: Span,
        word: Token,
        member: Expression,
        quantity: Expression,
        from_: Token,
        size: Expression,
        ranking: _Ranking,
    ) -> Expression:
        order = tree.Order(member=member, highest_first=ranking.highest, quantity=quantity, size=size)
        return tree.Aggregate(span, Aggregation.SHARE, *ranking[1:], order)

    def look_up(self, span: Span, word: Token, keys: tuple[Expression, ...], *rows: WrittenRow) -> Expression:
        return rule_tables.look_up(span, keys, rows)

    def tiers(self, span: Span, word: Token, quantity: Expression, *rows: WrittenRow) -> Expression:
        return rule_tables.tiers(span, quantity, rows)

    def row(self, span: Span, head: _RowHead, value: Expression) -> WrittenRow:
        return WrittenRow(*head, value)

    def cells(self, span: Span, *cells: Cell) -> _RowHead:
        return span, cells

    def otherwise(self, span: Span, word: Token) -> _RowHead:
        return span, ()

    def cell(self, span: Span, *values_and_ors: Expression) -> Cell:
        return Cell(span, values_and_ors[::2])

    def band(self, span: Span, edge: Token, limit: Expression) -> Cell:
        return Cell(span, (limit,), Edge(edge))

    def any_value(self, span: Span) -> Cell:
        return Cell(span)

    def count_over(self, span: Span, bindings: _Bindings, where: Expression | None) -> Expression:
        return _nested(span, Aggregation.SUM, bindings, tree.Literal(span, Fraction(1)), where)

    def any_over(self, span: Span, bindings: _Bindings, where: Expression) -> Expression:
        return _nested(span, Aggregation.ANY, bindings, self.yes(span), where)

    def none_over(self, span: Span, bindings: _Bindings, where: Expression) -> Expression:
        return _operation(span, Operator.NOT, self.any_over(span, bindings, where))

    def binding(self, span: Span, variable: Token, over: Token, within: Expression | None = None) -> Binding:
        return Binding(_word(variable), _word(over), within)

    def periods_earlier(self, span: Span, variable: Token, over: Token, later: Token, same: Token) -> Binding:
        return Binding(_word(variable), _word(over), tree.Variable(_span(later), str(later)), _word(same))

    def periods_in_window(
        self,
        span: Span,
        variable: Token,
        over: Token,
        count: Token,
        unit: Token,
        edge: Token,
        last: Expression,
    ) -> Binding:
        try:
            window = periods.read_window(_number(count), str(unit), includes_own=edge == "up")
        except ValueError as fault:
            raise BadFormula(str(fault), (_span(count)[0], _span(unit)[1])) from None
        return Binding(_word(variable), _word(over), last, window=window)

    def logical(self, span: Span, left: Expression, operator: Token, right: Expression) -> Expression:
        return tree.Logical(span, Connective(operator), left, right)

    def binary(self, span: Span, left: Expression, operator: Token, right: Expression) -> Expression:
        return _operation(span, Operator(operator), left, right)

    def compare(self, span: Span, left: Expression, sign: Token, right: Expression) -> Expression:
        return _operation(span, Comparator(sign), left, right)

    def is_(self, span: Span, left: Expression, negated: Token | None, right: Expression) -> Expression:
        return _operation(span, Comparator.IS_NOT if negated else Comparator.IS, left, right)

    def is_one_of(
        self, span: Span, item: Expression, negated: Token | None, *among: Expression
    ) -> Expression:
        return _negated_if(negated, span, _operation(span, Operator.IS_ONE_OF, item, *among))

    def is_given(self, span: Span, fact: Expression, negated: Token | None) -> Expression:
        return _negated_if(negated, span, tree.IsGiven(span, cast(tree.Fact, fact)))

    def exists(self, span: Span, amount: Expression) -> Expression:
        return tree.IsGiven(span, cast(tree.Fact, amount), of_amount=True)

    def no_later_than(self, span: Span, done: Expression, due: Expression) -> Expression:
        return _operation(span, Comparator.NO_LATER_THAN, done, due)

    def negate(self, span: Span, sign: Token, value: Expression) -> Expression:
        return _operation(span, Operator.NEGATE, value)

    def part_of(self, span: Span, part: Token, whole: Expression) -> Expression:
        return tree.Operation(span, (whole,), MomentPart.PERIOD, str(part))

    def prefix(self, span: Span, word: Token, *operands: Expression) -> Expression:
        return _operation(span, Operator(word), *operands)

    def quantity(self, span: Span, number: Token, unit: Word | None) -> Expression:
        return tree.Literal(span, _number(number), unit)

    def business_days(self, span: Span, number: Token, days: Token) -> Expression:
        return tree.Literal(span, _number(number), Word(f"business_{days}", _span(days)))

    def percentage(self, span: Span, number: Token) -> Expression:
        return tree.Literal(span, _number(number) / 100)

    def date(self, span: Span, text: Token) -> Expression:
        instant = read_moment(text, 0)
        if instant is None:
            raise BadFormula(f"{text} is not a date", span, beyond_years(text))
        return tree.Literal(span, instant // DAY, type=types.DATE)

    def clock(self, span: Span, text: Token) -> Expression:
        seconds = read_clock(text)
        if seconds is None:
            raise BadFormula(f"{text} is not a time of day", span)
        return tree.Literal(span, seconds, type=types.CLOCK)

    def yes(self, span: Span) -> Expression:
        return tree.Literal(span, True, type=types.BOOLEAN)

    def no(self, span: Span) -> Expression:
        return tree.Literal(span, False, type=types.BOOLEAN)

    def supplied(self, span: Span) -> Expression:
        return tree.Supplied(span)

    def name(self, span: Span, name: Token) -> Expression:
        return tree.Variable(span, str(name))

    def call(self, span: Span, name: Token, *arguments: Expression) -> Expression:
        return tree.Call(span, arguments, str(name))
