"""Adds lines up by keys, and refuses totals that would mean nothing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array, Exact, repeated
from ...evaluate.base.vectors import distinct_rows
from ...evaluate.lines.labels import NO_KEY
from ...evaluate.lines.splitter import Lines
from ...evaluate.lines.structure import Structure
from ...language.diagnostics import choose_from, refusal
from ...language.types import Kind, Type
from ...runtime.options import narrowing_options, option
from ...timeline.model import clause_order
from ...timeline.resolving.rulebook import Rulebook
from ..scope.model import Scope
from .settle import Settlement

CLAUSE = "clause"


def narrowed(codes: Array) -> Array:
    """The same integers in the least memory. Arithmetic on them may wrap."""
    largest = max(-int(codes.min(initial=0)), int(codes.max(initial=0)))
    return codes.astype(np.min_scalar_type(-min(largest + 1, 2**63)), copy=False)


@frozen
class Totals:
    """One exact total for each distinct combination of integer keys, in sorted order."""

    keys: Sequence[Array]
    values: Exact

    @staticmethod
    def of(keys: Sequence[Array], values: Exact) -> "Totals":
        distinct, position = distinct_rows(keys, len(values))
        return Totals(distinct, values.sum_by(position, len(distinct[0]) if keys else min(1, len(values))))

    @staticmethod
    def merged(parts: Iterable["Totals"], width: int) -> "Totals":
        """There may be millions of rows, so the keys are held narrow, and each part is let go once copied."""
        columns: list[list[Array]] = [[] for _ in range(width)]
        values = []
        for part in parts:
            values.append(part.values)
            for column, key in zip(columns, part.keys, strict=True):
                column.append(narrowed(key))
        if not values:
            return Totals([np.zeros(0, np.int64)] * width, Exact.constant(0, 0))
        joined, values = Exact.joined(values), []
        found = Totals.of([np.concatenate(columns.pop(0)) for _ in range(width)], joined)
        return Totals([key.astype(np.int64, copy=False) for key in found.keys], found.values)

    def __getitem__(self, index: Array | slice) -> "Totals":
        return Totals([key[index] for key in self.keys], self.values[index])


class Grouping:
    """How a scope's lines are labelled by the keys in `by`, and how those labels are spelt.

    A member's line under a limit on the whole is not what it pays, so it has no member, except in a
    ledger (`before_limits`), which marks the limit as such on a line of its own.
    """

    def __init__(self, scope: Scope, by: Sequence[str], *, before_limits: bool = False) -> None:
        self.before_limits = before_limits
        self.scope, self.by, schema = scope, by, scope.context.schema
        own, further = _labels(scope)
        self.available = own | further
        keys = [key for key, each in schema.keys.items() if each in self.available]
        self.entity_keys = [key for key in keys if schema.keys[key].kind is Kind.ENTITY]
        for key in by:
            if key == "amendment" and key not in schema.keys:
                hint = "`ledger` totals by whose wording was used, and `diff` by who made a change"
                raise refusal("cannot total by 'amendment'", hint=hint)
            if key != CLAUSE and key not in schema.keys:
                raise refusal(f"cannot total by '{key}'", hint=choose_from(key, [*keys, CLAUSE]))
        self.types = [schema.keys[key] for key in by if key != CLAUSE]
        clauses = {version.clause for version in scope.context.timeline.library.versions}
        self.clauses = sorted(clauses, key=clause_order) if CLAUSE in by else []
        narrowed = [*scope.narrowing.entities]
        narrowed += [schema.named_types[scope.narrowing.period[0].name]] if scope.narrowing.period else []
        for type_ in (*self.types, *narrowed):
            if type_ not in self.available:
                hint = f"its keys are {', '.join(keys)}" if keys else "it has one value"
                raise refusal(f"{scope.amount.asked} has no part for each {schema.key_of(type_)}", hint=hint)
        self.itemised = scope.definition.type.kind is Kind.NUMBER and (
            CLAUSE in by or not own.issuperset(self.types)
        )

    def keys(self, lines: Lines) -> list[Array]:
        return [self._codes(key, lines) for key in self.by]

    def _codes(self, key: str, lines: Lines) -> Array:
        if key == CLAUSE:
            return repeated(self.clauses.index(lines.payer.clause), lines.frame.size)
        type_ = self.scope.context.schema.keys[key]
        if type_ in lines.pooled and not self.before_limits:
            return repeated(NO_KEY, lines.frame.size)
        return lines.labels.values(type_, lines.frame)

    def texts(self, key: str, codes: Array) -> list[str]:
        distinct, position = np.unique(codes, return_inverse=True)
        spell = self._speller(key)
        spelt = ["" if code == NO_KEY else spell(code) for code in distinct.tolist()]
        return list(np.array(spelt, object)[position])

    def _speller(self, key: str) -> Callable[[int], str]:
        if key == CLAUSE:
            return self.clauses.__getitem__
        context, type_ = self.scope.context, self.scope.context.schema.keys[key]
        if type_.kind is Kind.PERIOD:
            return context.schema.period(type_).text  # found once, as a year has many
        return partial(context.text, type_=type_)

    def rows(self, totals: Totals) -> Iterator[tuple[Fraction | str, ...]]:
        """Each total's keys as text, and then its value. One that is not a number is text too."""
        values = values_of(self.scope, totals.values.fractions())
        return zip(*map(self.texts, self.by, totals.keys), values, strict=True)

    def settlement(self) -> Settlement:
        return Settlement(self.scope, self.types, itemised=self.itemised)

    def totals(
        self, settlement: Settlement | None = None, adjust: Callable[[Totals], Totals] = lambda part: part
    ) -> Totals:
        """`adjust` may relabel or drop the totals of each chunk, before they are all added up."""

        def digest(chunk: Iterator[Lines]) -> Totals:
            parts = (Totals.of(self.keys(lines), lines.values.data) for lines in chunk)
            return adjust(Totals.merged(parts, len(self.by)))

        return Totals.merged((settlement or self.settlement()).map(digest), len(self.by))


def values_of(scope: Scope, numbers: Sequence[Fraction]) -> Sequence[Fraction | str]:
    """The numbers themselves or, for an amount that is not a number, the texts that they stand for."""
    type_ = scope.definition.type
    return numbers if type_.kind is Kind.NUMBER else [scope.context.text(int(n), type_) for n in numbers]


@lru_cache(maxsize=64)
def further_keys(book: Rulebook, name: str, own: frozenset[Type]) -> frozenset[Type]:
    """Those that an amount's lines have besides its `own`. A page asks this for each of its many scopes."""
    return Structure(book.schema).further_keys(book.definition(name).body, book, own)


def _labels(scope: Scope) -> tuple[set[Type], set[Type]]:
    """The keys that whole values of the amount have, and the further ones that its lines have."""
    schema, definition = scope.context.schema, scope.definition
    own = frozenset(definition.signature[:-1])
    if definition.moment is not None:
        own |= {schema.named_types[schema.calendar.periods[0].name]}
    further: set[Type] = set()
    for era in scope.eras or [max(scope.amount.names)]:
        book = scope.context.timeline.book(era)
        further |= further_keys(book, scope.amount.names[era], own)

    def implied(types: Iterable[Type]) -> set[Type]:
        found = set(types)
        for type_ in list(found):
            if type_.kind is Kind.PERIOD:
                longer = (each for each in schema.calendar.periods if schema.period(type_).fits_in(each))
                found |= {schema.named_types[period.name] for period in longer}
            else:
                found |= {owner.type for owner in schema.owners(type_)}
        return found

    return implied(own), implied(further)


def _first_number(scope: Scope) -> str:
    """The formula that its provision's `adds_over` is about."""
    book = scope.context.timeline.book(max(scope.eras or scope.amount.names))
    definitions = (book.checked(formula.name) for formula in scope.version.formulas)
    return next((each.name for each in definitions if each and each.type.kind is Kind.NUMBER), "")


def keys_that_do_not_add(scope: Scope, by: Sequence[str] = ()) -> list[str]:
    """The amount's own keys that these totals would run across, though it does not add up over them."""
    schema, declared = scope.context.schema, scope.version.adds_over
    if declared is not None and _first_number(scope) != scope.definition.name:
        declared = None
    unit = schema.declared_unit(scope.definition.type) if scope.definition.type.kind is Kind.NUMBER else None
    over = unit.adds_over if unit else "nothing"
    for key in declared or ():
        if key not in schema.keys:
            raise refusal(
                f"adds_over names no key '{key}'", scope.version.place, hint=choose_from(key, schema.keys)
            )
    refused, seen = [], set()
    for type_ in scope.definition.signature[:-1]:
        key = schema.key_of(type_)
        if type_.kind is Kind.ENTITY:
            several = len(scope.narrowing.entities.get(type_) or scope.context.facts.members(type_.name)) > 1
            kept = type_ not in seen and (key in by or not several)
        else:
            finer = [period.key for period in schema.calendar.periods if period.fits_in(schema.period(type_))]
            kept = any(each in by for each in finer) or len(scope.periods()) <= 1
        seen.add(type_)
        adds = over == "everything" or (over == "entities" and type_.kind is Kind.ENTITY)
        if not kept and not (adds if declared is None else key in declared):
            refused.append(key)
    return refused


def adds_up(scope: Scope) -> bool:
    """Whether the values of this run have a total."""
    return scope.definition.type.kind is Kind.NUMBER and not keys_that_do_not_add(scope)


def require_adds_up(scope: Scope, by: Sequence[str]) -> None:
    if refused := keys_that_do_not_add(scope, by):
        unit = scope.context.schema.type_text(scope.definition.type)
        kinds = scope.definition.signature[:-1]
        for key in (scope.context.schema.key_of(each) for each in kinds if kinds.count(each) > 1):
            raise refusal(
                f"{scope.amount.asked} ({unit}) has a value for each pair of one {key} and another, "
                f"but a result has only one {key} column, and these values do not add up",
                hint=f"run a formula with one {key} that uses it, such as a sum or count over the other",
            )
        raise refusal(
            f"{scope.amount.asked} ({unit}) does not add up from one {' or '.join(refused)} to another",
            hint=f"use {option('by', ','.join(dict.fromkeys([*by, *refused])))}, "
            f"or choose one with {narrowing_options(refused[0])}",
        )
