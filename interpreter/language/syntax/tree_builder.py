"""Turns Lark's parse tree into ours, one method for each rule of the grammar."""

from fractions import Fraction
from typing import NamedTuple, NoReturn, cast

from lark import Token, v_args
from lark.tree import Meta
from lark.visitors import Transformer_NonRecursive

from .. import limits, periods, tree, types
from ..calendar import DAY, read_clock, read_moment
from ..constructs import Aggregation, AnyOperator, Comparator, Connective, MomentPart, Operator
from ..formula import Formula, Span
from ..tree import Binding, Expression, Word
from . import rule_tables
from .rewriting import BadFormula, among_the_first, written_out
from .rule_tables import Cell, Edge, WrittenRow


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


def _operation(meta: Meta, operator: AnyOperator, *arguments: Expression) -> Expression:
    return tree.Operation(_span(meta), arguments, operator)


def _negated_if(negated: Token | None, meta: Meta, test: Expression) -> Expression:
    return _operation(meta, Operator.NOT, test) if negated else test


def _nested(
    meta: Meta, operator: Aggregation, bindings: list[Binding], body: Expression, where: Expression | None
) -> Expression:
    for binding in reversed(bindings):
        body, where = tree.Aggregate(_span(meta), operator, binding, body, where), None
    return body


@v_args(meta=True, inline=True)
class TreeBuilder(Transformer_NonRecursive[Token, tree.Definition]):
    def __default__(self, data: str, children: object, meta: Meta) -> NoReturn:
        # Lark would otherwise leave a node of its own in our tree.
        raise NotImplementedError(f"the grammar's rule `{data}` has no method in TreeBuilder")

    def definition(
        self,
        meta: Meta,
        name: Token,
        parameters: tuple[tree.Parameter, ...] | None,
        declared: Word,
        moment: Expression | None,
        guard: Expression | None,
        body: Expression,
    ) -> tree.Definition:
        return tree.Definition(Formula("", ""), str(name), parameters or (), declared, moment, guard, body)

    def parameters(self, meta: Meta, *parameters: tree.Parameter) -> tuple[tree.Parameter, ...]:
        return parameters

    def parameter(self, meta: Meta, name: Token, declared: Word) -> tree.Parameter:
        return tree.Parameter(_word(name), declared)

    def type(self, meta: Meta, head: Token, tail: Token | None) -> Word:
        return Word(head + (tail or ""), _span(meta))

    def choice(
        self, meta: Meta, condition: Expression, then: Expression, otherwise: Expression
    ) -> Expression:
        return tree.Choice(_span(meta), condition, then, otherwise)

    def local_name(
        self, meta: Meta, let: Token, name: Token, value: Expression, body: Expression
    ) -> Expression:
        return written_out(_word(name), value, body)

    def aggregate(
        self,
        meta: Meta,
        word: Token,
        body: Expression,
        bindings: list[Binding],
        where: Expression | _FirstFew | None,
    ) -> Expression:
        if isinstance(where, _FirstFew):
            if len(bindings) > 1:
                hint = "put one sum inside the other, in brackets"
                raise BadFormula("`with the` chooses among members of one kind", where.span, hint)
            where = among_the_first(where.span, bindings[0], *where[1:])
        return _nested(meta, Aggregation(word), bindings, body, where)

    def restriction(self, meta: Meta, where: Expression) -> Expression:
        return where

    def first_few(
        self, meta: Meta, where: Expression | None, count: Expression | None, end: Token, key: Expression
    ) -> _FirstFew:
        span = ((count.span if count else _span(end))[0], _span(meta)[1])
        return _FirstFew(span, where, count or tree.Literal(_span(end), Fraction(1)), key, end == "highest")

    def how_many(self, meta: Meta, count: Token) -> Expression:
        if count.type == "NAME":
            return self.name(meta, count)
        if (number := _number(count)) < 1 or number.denominator != 1:
            raise BadFormula("the number of members must be a whole number, 1 or more", _span(count))
        return tree.Literal(_span(count), number)

    def ranking(
        self, meta: Meta, end: Token, key: Expression, bindings: list[Binding], where: Expression | None
    ) -> _Ranking:
        return _Ranking(end == "highest", bindings[0], key, where)

    def rank(self, meta: Meta, word: Token, member: Expression, ranking: _Ranking) -> Expression:
        order = tree.Order(member=member, highest_first=ranking.highest)
        return tree.Aggregate(_span(meta), Aggregation.RANK, *ranking[1:], order)

    def share(
        self,
        meta: Meta,
        word: Token,
        member: Expression,
        quantity: Expression,
        from_: Token,
        size: Expression,
        ranking: _Ranking,
    ) -> Expression:
        order = tree.Order(member=member, highest_first=ranking.highest, quantity=quantity, size=size)
        return tree.Aggregate(_span(meta), Aggregation.SHARE, *ranking[1:], order)

    def look_up(self, meta: Meta, word: Token, keys: tuple[Expression, ...], *rows: WrittenRow) -> Expression:
        return rule_tables.look_up(_span(meta), keys, rows)

    def tiers(self, meta: Meta, word: Token, quantity: Expression, *rows: WrittenRow) -> Expression:
        return rule_tables.tiers(_span(meta), quantity, rows)

    def keys(self, meta: Meta, *keys: Expression) -> tuple[Expression, ...]:
        return keys

    def row(self, meta: Meta, head: tuple[Span, tuple[Cell, ...]], value: Expression) -> WrittenRow:
        return WrittenRow(*head, value)

    def cells(self, meta: Meta, *cells: Cell) -> tuple[Span, tuple[Cell, ...]]:
        return _span(meta), cells

    def otherwise(self, meta: Meta, word: Token) -> tuple[Span, tuple[Cell, ...]]:
        return _span(meta), ()

    def cell(self, meta: Meta, *values_and_ors: Expression) -> Cell:
        return Cell(_span(meta), values_and_ors[::2])

    def band(self, meta: Meta, edge: Token, limit: Expression) -> Cell:
        return Cell(_span(meta), (limit,), Edge(edge))

    def any_value(self, meta: Meta) -> Cell:
        return Cell(_span(meta))

    def count_over(self, meta: Meta, bindings: list[Binding], where: Expression | None) -> Expression:
        return _nested(meta, Aggregation.SUM, bindings, tree.Literal(_span(meta), Fraction(1)), where)

    def any_over(self, meta: Meta, bindings: list[Binding], where: Expression) -> Expression:
        return _nested(meta, Aggregation.ANY, bindings, self.yes(meta), where)

    def none_over(self, meta: Meta, bindings: list[Binding], where: Expression) -> Expression:
        return _operation(meta, Operator.NOT, self.any_over(meta, bindings, where))

    def bindings(self, meta: Meta, *bindings: Binding) -> list[Binding]:
        return list(bindings)

    def every_member(self, meta: Meta, variable: Token, over: Token) -> Binding:
        return Binding(_word(variable), _word(over))

    def periods_within(self, meta: Meta, variable: Token, over: Token, within: Expression) -> Binding:
        return Binding(_word(variable), _word(over), within)

    def periods_earlier(self, meta: Meta, variable: Token, over: Token, later: Token, same: Token) -> Binding:
        return Binding(_word(variable), _word(over), tree.Variable(_span(later), str(later)), _word(same))

    def periods_in_window(
        self,
        meta: Meta,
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

    def previous(self, meta: Meta, word: Token, period: Expression) -> Expression:
        return _operation(meta, Operator.PREVIOUS, period)

    def logical(self, meta: Meta, left: Expression, operator: Token, right: Expression) -> Expression:
        return tree.Logical(_span(meta), Connective(operator), left, right)

    def not_(self, meta: Meta, test: Expression) -> Expression:
        return _operation(meta, Operator.NOT, test)

    def binary(self, meta: Meta, left: Expression, operator: Token, right: Expression) -> Expression:
        return _operation(meta, Operator(operator), left, right)

    def compare(self, meta: Meta, left: Expression, sign: Token, right: Expression) -> Expression:
        return _operation(meta, Comparator(sign), left, right)

    def is_(self, meta: Meta, left: Expression, negated: Token | None, right: Expression) -> Expression:
        return _operation(meta, Comparator.IS_NOT if negated else Comparator.IS, left, right)

    def is_one_of(
        self, meta: Meta, item: Expression, negated: Token | None, *among: Expression
    ) -> Expression:
        return _negated_if(negated, meta, _operation(meta, Operator.IS_ONE_OF, item, *among))

    def is_given(self, meta: Meta, fact: Expression, negated: Token | None) -> Expression:
        return _negated_if(negated, meta, tree.IsGiven(_span(meta), cast(tree.Fact, fact)))

    def no_later_than(self, meta: Meta, done: Expression, due: Expression) -> Expression:
        return _operation(meta, Comparator.NO_LATER_THAN, done, due)

    def negate(self, meta: Meta, sign: Token, value: Expression) -> Expression:
        return _operation(meta, Operator.NEGATE, value)

    def part_of(self, meta: Meta, part: Token, whole: Expression) -> Expression:
        return tree.Operation(_span(meta), (whole,), MomentPart.PERIOD, str(part))

    def extreme(self, meta: Meta, which: Token, *limbs: Expression) -> Expression:
        return _operation(meta, Operator(which), *limbs)

    def quantity(self, meta: Meta, number: Token, unit: Word | None) -> Expression:
        return tree.Literal(_span(meta), _number(number), unit)

    def business_days(self, meta: Meta, number: Token, days: Token) -> Expression:
        return tree.Literal(_span(meta), _number(number), Word(f"business_{days}", _span(days)))

    def percentage(self, meta: Meta, number: Token) -> Expression:
        return tree.Literal(_span(meta), _number(number) / 100)

    def date(self, meta: Meta, text: Token) -> Expression:
        instant = read_moment(text, 0)
        if instant is None:
            raise BadFormula(f"{text} is not a date", _span(text))
        return tree.Literal(_span(meta), instant // DAY, type=types.DATE)

    def clock(self, meta: Meta, text: Token) -> Expression:
        seconds = read_clock(text)
        if seconds is None:
            raise BadFormula(f"{text} is not a time of day", _span(text))
        return tree.Literal(_span(meta), seconds, type=types.CLOCK)

    def yes(self, meta: Meta) -> Expression:
        return tree.Literal(_span(meta), True, type=types.BOOLEAN)

    def no(self, meta: Meta) -> Expression:
        return tree.Literal(_span(meta), False, type=types.BOOLEAN)

    def supplied(self, meta: Meta) -> Expression:
        return tree.Supplied(_span(meta))

    def name(self, meta: Meta, name: Token) -> Expression:
        return tree.Variable(_span(meta), str(name))

    def call(self, meta: Meta, name: Token, *arguments: Expression) -> Expression:
        return tree.Call(_span(meta), arguments, str(name))
