"""Resolves names and checks types and units, gathering every error in a definition."""

from collections.abc import Sequence
from typing import assert_never

from attrs import evolve

from .. import periods, tree, types, units
from ..constructs import Comparator, Connective, Function, MomentPart
from ..diagnostics import Diagnostic, choose_from
from ..reads import closure, reads
from ..schema import Schema
from ..tree import Definition, Expression
from ..types import MOMENTS, UNKNOWN, Kind, Type
from .conversions import converted, day_of, in_a_known_unit, in_one_unit, operands_for
from .lints import commas_in_numbers
from .name_checker import NameChecker, Names, Variables
from .operator_types import Mismatch, common_type, conversion_hint, part_named, result_type
from .signatures import declared_type


def check(definition: Definition, schema: Schema, names: Names) -> tuple[Definition, list[Diagnostic]]:
    """Checks a definition whose signature is resolved. It can be run only if nothing is found."""
    checker = _Checker(definition, schema, names)
    checked, problems = checker.run(), checker.problems
    if problems:
        commas = tuple(lint.message for lint in commas_in_numbers(definition.formula))
        problems[0] = evolve(problems[0], details=(*problems[0].details, *commas))
    return checked, problems


class _Checker(NameChecker):
    def run(self) -> Definition:
        own = self.definition
        variables = {parameter.name: parameter.type for parameter in own.parameters}
        moment = own.moment and self.expression(own.moment, variables)
        if moment and own.period_position is not None:
            self.fail(moment, "`as at` is for a definition that has no period of its own")
        elif moment and moment.type.kind not in (*MOMENTS, Kind.UNKNOWN):
            self.fail(moment, "`as at` needs a date, a time or a period")
        guard = own.guard and self.condition(own.guard, variables)
        body = converted(self.expression(own.body, variables, own.type), own.type)
        if UNKNOWN not in (body.type, own.type) and common_type(body.type, own.type) != own.type:
            gives, declared = self.schema.type_text(body.type), self.schema.type_text(own.type)
            message = f"{own.name} is declared as {declared}, but its formula gives {gives}"
            hint, place = (
                conversion_hint(body.type, own.type, self.schema),
                own.formula.place(body.span, gives),
            )
            self.problems.append(own.formula.problem(message, own.declared.span, place, hint=hint))
        self.refuse_stray_supplied(body)
        return evolve(own, moment=moment, guard=guard, body=body)

    def mismatch(self, node: Expression, operands: Sequence[Expression], fault: Mismatch) -> Expression:
        formula = self.definition.formula
        places = tuple(formula.place(part.written, self.schema.type_text(part.type)) for part in operands)
        self.problems.append(formula.problem(fault.message, *places, hint=fault.hint))
        return evolve(node, type=UNKNOWN)

    def refuse_stray_supplied(self, body: Expression) -> None:
        results = closure(
            [body], lambda node: (node.then, node.otherwise) if isinstance(node, tree.Choice) else ()
        )
        for node in reads(body, *self.definition.parts[:-1]).of(tree.Supplied):
            if node not in results or node.type.kind is not Kind.NUMBER:
                self.fail(node, "`supplied` stands for a whole amount", "give the supplied part its own name")
            elif self.definition.takes_quantity:
                self.fail(node, "only an amount for entities and periods can be supplied")

    def condition(self, node: Expression, variables: Variables) -> Expression:
        return self.fitted(self.expression(node, variables), types.BOOLEAN, "a condition")

    def expression(self, node: Expression, variables: Variables, expected: Type = UNKNOWN) -> Expression:
        """`expected` only settles which enumeration a bare value belongs to, and the scale of a choice."""
        if node.local is not None:
            if node.local.text in variables:
                self.fail(
                    node, f"{node.local.text} is already in use here", "choose another name", node.written
                )
            return evolve(self.expression(evolve(node, local=None), variables, expected), local=node.local)
        match node:
            case tree.Literal():
                return self.literal(node)
            case tree.Supplied():
                return self.supplied(node)
            case tree.Variable():
                return self.bare_name(node, variables, expected)
            case tree.Call():
                return self.call(node, variables)
            case tree.Operation():
                return self.operation(node, variables)
            case tree.Logical():
                left, right = self.condition(node.left, variables), self.condition(node.right, variables)
                return evolve(node, left=left, right=right, type=types.BOOLEAN)
            case tree.Choice():
                return self.choice(node, variables, expected)
            case tree.Aggregate():
                return self.aggregate(node, variables)
            case tree.IsGiven():
                return self.exists(node, variables) if node.of_amount else self.is_given(node, variables)
            case tree.Fact() | tree.HasRow() | tree.Related():
                raise AssertionError("only the checker makes these nodes")
            case _:
                assert_never(node)

    def literal(self, node: tree.Literal) -> Expression:
        if node.type != UNKNOWN:
            return evolve(node)
        if node.unit is None:
            return evolve(node, type=types.NUMBER if node.value else types.ZERO)
        unit = units.read_unit(node.unit.text, self.schema.known_units)
        if unit is None and (length := periods.LENGTHS.get(node.unit.text)):
            return evolve(node, value=node.value * length[0], type=types.number(length[1]))
        if unit is None:
            hint = choose_from(node.unit.text, self.schema.known_units)
            if any(sign in node.unit.text for sign in "*/"):
                hint += "; put spaces round a * or / that is not part of the unit"
            return self.fail(node, f"unknown unit {node.unit.text}", hint, node.unit.span)
        return evolve(node, type=types.number(unit))

    def operation(self, node: tree.Operation, variables: Variables) -> Expression:
        first = self.expression(node.arguments[0], variables)
        operands = [first, *(self.expression(other, variables, first.type) for other in node.arguments[1:])]
        if any(operand.type == UNKNOWN for operand in operands):
            return evolve(node, arguments=tuple(operands))
        operands = operands_for(node.operator, operands)
        given = [operand.type for operand in operands]
        if (
            node.role is tree.Role.CELL
            and given[0].kind in (Kind.PERIOD, Kind.TIME)
            and given[1] == types.DATE
        ):
            operands[0] = day_of(first, self.schema)
        if node.operator is Comparator.NO_LATER_THAN and given == [types.TIME, types.DATE]:
            operands[0] = tree.Operation(first.written, (first,), MomentPart.DATE, "date", type=types.DATE)
        try:
            if node.operator is MomentPart.PERIOD:
                node = evolve(node, operator=part_named(node.part, self.schema))
            type_ = result_type(node, [operand.type for operand in operands], self.schema)
        except Mismatch as fault:
            return self.mismatch(node, operands, fault)
        node = evolve(node, arguments=tuple(operands), type=type_)
        if node.operator is Comparator.IS and first.type.kind is Kind.ENTITY:
            for fact, target in (operands, operands[::-1]):
                if isinstance(fact, tree.Fact) and fact.table.dated:
                    return tree.Related(node.span, fact, target, type=type_)
                if row := self.row_behind(fact):
                    return tree.Logical(node.span, Connective.AND, row, node, type=type_)
        return in_a_known_unit(node, self.schema)

    def choice(self, node: tree.Choice, variables: Variables, expected: Type) -> Expression:
        condition = self.condition(node.condition, variables)
        then = self.expression(node.then, variables, expected)
        if tree.is_no_row(node.otherwise):
            keys = tuple(self.expression(key, variables) for key in node.otherwise.children)
            otherwise: Expression = tree.Operation(node.otherwise.span, keys, Function.NO_ROW, type=then.type)
        else:
            otherwise = self.expression(node.otherwise, variables, expected)
        then, otherwise = in_one_unit((then, otherwise), expected)
        node = evolve(node, condition=condition, then=then, otherwise=otherwise)
        if UNKNOWN in (then.type, otherwise.type):
            return node
        type_ = common_type(then.type, otherwise.type)
        if type_ is None:
            first, second = self.schema.type_text(then.type), self.schema.type_text(otherwise.type)
            hint = conversion_hint(otherwise.type, then.type, self.schema)
            this, that = ("this row", "a later row") if node.row else ("`then`", "`else`")
            fault = Mismatch(f"{this} gives {first}, but {that} gives {second}", hint)
            return self.mismatch(node, (then, otherwise), fault)
        return evolve(node, type=type_)

    def aggregate(self, node: tree.Aggregate, variables: Variables) -> Expression:
        binding = self.binding(node, variables)
        inner = {**variables, binding.variable.text: binding.type}
        where = node.where and self.condition(node.where, inner)
        body = self.expression(node.body, inner)
        if body.type != UNKNOWN and body.type.kind not in node.traits.accepts:
            body = self.fail(body, f"cannot take the {node.operator} of {self.schema.type_text(body.type)}")
        node = evolve(node, binding=binding, where=where, body=body, type=body.type)
        return self.ordered(node, node.order, variables, inner) if node.order else node

    def ordered(
        self, node: tree.Aggregate, order: tree.Order, outer: Variables, inner: Variables
    ) -> Expression:
        member = self.fitted(self.expression(order.member, outer), node.binding.type, "the member")
        if order.quantity is None or order.size is None:
            return evolve(node, order=evolve(order, member=member), type=types.NUMBER)
        size, quantity = in_one_unit(
            (self.expression(order.size, inner), self.expression(order.quantity, outer))
        )
        if size.type.kind not in (Kind.NUMBER, Kind.UNKNOWN):
            size = self.fail(size, f"cannot fill a quantity from {self.schema.type_text(size.type)}")
        type_ = common_type(size.type, quantity.type) or size.type
        quantity = self.fitted(quantity, type_, "the quantity to fill")
        return evolve(node, order=evolve(order, member=member, quantity=quantity, size=size), type=type_)

    def binding(self, node: tree.Aggregate, variables: Variables) -> tree.Binding:
        binding, formula, schema = node.binding, self.definition.formula, self.schema
        name, over = binding.variable, binding.over
        if name.text in variables:
            self.fail(node, f"{name.text} is already in use here", "choose another name", name.span)
        type_ = declared_type(over, (Kind.ENTITY, Kind.PERIOD), formula, schema, self.problems)
        within = binding.within and self.expression(binding.within, variables)
        if type_.kind is Kind.PERIOD and within is None:
            hint = f"write `{name.text} in {over.text} of m`, where m is a longer period"
            self.fail(node, f"say which periods of {over.text}", hint, over.span)
        elif type_.kind is Kind.ENTITY and within is not None:
            self.fail(within, f"choose among {over.text} with `where`")
        elif within is not None and UNKNOWN not in (type_, within.type):
            outer = within.type
            if binding.same is not None:
                self.fitted(within, type_, "what they come before")
                outer = declared_type(binding.same, (Kind.PERIOD,), formula, schema, self.problems)
            longer = schema.period(outer) if outer.kind is Kind.PERIOD else None
            problem = periods.range_problem(
                schema.period(type_), longer, schema.type_text(outer), binding.window
            )
            if outer != UNKNOWN and problem:
                self.fail(within, problem)
        return evolve(binding, within=within, type=type_)
