"""Values that may be unknown. A known one stays a Python value, so that most of a formula folds away."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import Any

import z3  # type: ignore[import-untyped]
from attrs import frozen

from ....evaluate.base.operations import COMPARE
from ....language.types import Kind, Type, Value

# A value as `language.types` codes it, a z3 expression, or `Several`.
Term = Any


@frozen(eq=False)
class Several:
    """A value for each of a run of periods, which are translated as one until a formula tells them apart."""

    values: tuple[int, ...]
    run: object


class Differ(Exception):
    """The periods of `run` must be taken in groups, by these labels."""

    def __init__(self, run: object, labels: Iterable[Hashable]) -> None:
        self.run, self.labels = run, list(labels)


class Undecided(Exception):
    """Its message says why there is no answer."""


def several(values: Iterable[int], run: object) -> Term:
    listed = tuple(values)
    return listed[0] if len(set(listed)) == 1 else Several(listed, run)


def single(term: Term) -> Term:
    if isinstance(term, Several):
        raise Differ(term.run, term.values)
    return term


def is_unknown(term: Term) -> bool:
    return isinstance(term, z3.ExprRef)


def identity(term: Term) -> Hashable:
    """Equal for terms that are built alike, for as long as they are kept."""
    return ("z3", term.ast.value) if is_unknown(term) else term


def placeholder(type_: Type) -> Value:
    """Stands for a value that cannot be worked out."""
    return Fraction(0) if type_.kind is Kind.NUMBER else False if type_.kind is Kind.BOOLEAN else 0


def lifted(term: Term, context: z3.Context) -> z3.ExprRef:
    if is_unknown(term):
        return term
    if isinstance(single(term), bool):
        return z3.BoolVal(term, context)
    return z3.RealVal(str(term), context) if isinstance(term, Fraction) else z3.IntVal(term, context)


def applied(operation: Callable[..., Term], *terms: Term) -> Term:
    context = next((term.ctx for term in terms if is_unknown(term)), None)
    return operation(*(single(term) if context is None else lifted(term, context) for term in terms))


def compared(left: Term, operator: str, right: Term) -> Term:
    if identity(left) == identity(right):
        return COMPARE[operator](0, 0)
    return applied(COMPARE[operator], left, right)


def negated(test: Term) -> Term:
    return z3.Not(test) if is_unknown(test) else not test


def all_of(*tests: Term) -> Term:
    return _joined(z3.Z3_mk_and, False, tests)


def any_of(*tests: Term) -> Term:
    return _joined(z3.Z3_mk_or, True, tests)


def _joined(join: Callable[..., Any], decisive: bool, tests: tuple[Term, ...]) -> Term:
    if any(test is decisive for test in tests):
        return decisive
    left = list({test.ast.value: test for test in tests if is_unknown(test)}.values())
    if len(left) < 2:
        return left[0] if left else not decisive
    # z3.And checks and converts each argument, which took most of a probe's time.
    context = left[0].ctx
    return z3.BoolRef(
        join(context.ref(), len(left), (z3.Ast * len(left))(*(test.ast for test in left))), context
    )


def implies(condition: Term, consequence: Term) -> Term:
    return True if consequence is True else any_of(negated(condition), consequence)


def chosen(condition: Term, then: Term, otherwise: Term) -> Term:
    if not is_unknown(condition):
        return then if condition else otherwise
    return then if identity(then) == identity(otherwise) else applied(z3.If, condition, then, otherwise)


def between(least: Term, term: Term, most: Term) -> Term:
    limits = ((least, term), (term, most))
    return all_of(*(compared(a, "<=", b) for a, b in limits if a is not None and b is not None))


def value_in(model: z3.ModelRef, term: Term) -> Term:
    """An irrational number is given approximately."""
    if not is_unknown(term):
        return term
    value = model.eval(term, model_completion=True)
    if z3.is_bool(value):
        return z3.is_true(value)
    if z3.is_int_value(value):
        return value.as_long()
    if z3.is_algebraic_value(value):
        value = value.approx(20)
    return value.as_fraction() if z3.is_rational_value(value) else Fraction(0)


def leaves(term: Term) -> set[Hashable]:
    """The identities of all that a term's value is made of, apart from what only chooses a branch."""
    found, pending = set[Hashable](), [term]
    for part in pending:
        if identity(part) not in found:
            found.add(identity(part))
            pending += part.children()[1:] if z3.is_app_of(part, z3.Z3_OP_ITE) else part.children()
    return found


def on_cases(function: Callable[[int], int], term: Term) -> Term:
    """The function of each integer that a term can be, or None if they cannot be listed."""
    if isinstance(term, Several):
        return several(map(function, term.values), term.run)
    return _each_case(function, term, {}) if is_unknown(term) else function(term)


def _each_case(function: Callable[[int], int], term: Term, done: dict[int, Term]) -> Term:
    """The function of an unknown that is only a choice among known integers; otherwise None."""
    if term.get_id() not in done:
        result = function(term.as_long()) if z3.is_int_value(term) else None
        if z3.is_app_of(term, z3.Z3_OP_ITE):
            then, otherwise = (_each_case(function, case, done) for case in term.children()[1:])
            result = None if then is None or otherwise is None else chosen(term.arg(0), then, otherwise)
        done[term.get_id()] = result
    return done[term.get_id()]
