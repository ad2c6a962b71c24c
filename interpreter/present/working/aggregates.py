"""Sums, choices, ranks and shares over members. Each lists its terms together, as one range."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import assert_never

from attrs import evolve, frozen

from ...analysis.derivation.steps import title
from ...evaluate.tracing.tracer import Term, Trace
from ...language import tree
from ...language.constructs import Aggregation
from ...language.diagnostics import capped, counted
from ...language.types import Kind, Type
from .grid import TERMS, Caveat, Grid, GridRow, Site, cell_range
from .live import (
    NOT_WORKED,
    TOO_FINE,
    BeyondSpreadsheet,
    Binds,
    Live,
    rounding_error,
    steady_places,
    sum_error,
)
from .moments import SECOND_PLACES
from .operators import function, made
from .traces import Traces

_TESTS_IN_A_ROW, _MOST_NAMED = 25, 4
_SHORTENED = "The working would be too long. Explain this one alone, or ask for it in full."


@frozen
class _Ordered:
    """The members of a rank or share. `watch` turns true if another member comes to meet the condition."""

    positions: Mapping[int, int]
    keys: Sequence[GridRow]
    sizes: Sequence[GridRow]
    watch: str
    varies: bool
    places: int | None


def unopened_terms(grid: Grid, name: str, terms: Sequence[tuple[str, Fraction]], type_: Type) -> list[Live]:
    """A row for each term that is only listed, except that all the zeros have one."""
    zeros = sum(not value for _, value in terms)
    listed = [term for term in terms if term[1]]
    if zeros:
        listed.append((f"{zeros:,} more, each zero", Fraction(0)))
    return [
        grid.fixed(grid.add(TERMS, name, about), value, type_, Caveat.NOT_OPENED, _SHORTENED)
        for about, value in listed
    ]


class AggregateFormulas:
    """`translate` gives the formula for a trace."""

    def __init__(self, grid: Grid, traces: Traces, translate: Callable[[Trace, Site], Live]) -> None:
        self.grid, self.traces, self.translate = grid, traces, translate
        self._ordered: dict[Hashable, _Ordered] = {}
        self._watches: dict[str, Live] = {}

    def formula(self, trace: Trace, node: tree.Aggregate, site: Site, outer: Mapping[object, Live]) -> Live:
        """`outer` has the formulas for the parts that are worked once."""
        match node.operator:
            case Aggregation.SUM:
                function_name = "SUM"
            case Aggregation.LEAST:
                function_name = "MIN"
            case Aggregation.GREATEST:
                function_name = "MAX"
            case Aggregation.AVERAGE:
                function_name = "AVERAGE"
            case Aggregation.MEDIAN:
                function_name = "MEDIAN"
            case Aggregation.ANY:
                function_name = "OR"
            case Aggregation.RANK | Aggregation.SHARE:
                return self._placed(trace, node, site, outer)
            case _:
                assert_never(node.operator)
        return self._over_range(function_name, trace, node, site)

    def _over_range(self, function_name: str, trace: Trace, node: tree.Aggregate, site: Site) -> Live:
        grid, name = self.grid, self._name(node, site)
        counting = [term for term in trace.terms if term.body]
        rows = [self._row(name, term.member, node, site) for term in counting]
        unopened = self.traces.unopened(node, site.setting)
        listed = [(grid.context.text(member, node.binding.type), x) for member, x in (unopened or {}).items()]
        terms = unopened_terms(grid, name, listed, node.type)
        block = [*rows, *grid.sheets[TERMS][len(grid.sheets[TERMS]) - len(terms) :]]
        # A range passes over text, so "" is a term that no longer counts.
        nothing = {Aggregation.SUM: "0", Aggregation.ANY: "FALSE"}.get(node.operator, '""')
        for term, row in zip(counting, rows, strict=True):
            terms.append(self._term(term, term.body, row, node, site, nothing))
        text = f"{function_name}({cell_range(block)})" if block else nothing
        if node.traits.needs_members and node.where:
            text = f"IF(COUNT({cell_range(block)})=0,{NOT_WORKED},{text})"
        if watches := self._left_out(trace, node, site):
            text = f"IF({function('OR', [each.text for each in watches])},{NOT_WORKED},{text})"
        if unopened is not None:
            grid.hold_at(site, node.where, node.body if unopened else None)
        if unopened is not None and node.where:
            site.row.note(Caveat.NOT_OPENED)
            site.row.note("Which members meet the condition is our finding; the others are not listed.")
        return made(text, trace.value, node.type, *terms, *watches, error=_error(node, terms, trace))

    def _name(self, node: tree.Aggregate, site: Site) -> str:
        setting = site.setting
        keys = {
            each.name: self.grid.context.reading(setting.variables[each.name], each.type)
            for each in setting.definition.parameters
        }
        return f"{node.operator} in {title(setting.definition.name, keys)}"

    def _row(self, name: str, member: int, node: tree.Aggregate, site: Site) -> GridRow:
        about = self.grid.context.text(member, node.binding.type)
        return self.grid.add(TERMS, name, about, depth=site.row.depth, version=site.version)

    def _inside(self, member: int, row: GridRow, node: tree.Aggregate, site: Site) -> Site:
        return evolve(site, setting=site.setting.binding(node.binding.variable.text, member), row=row)

    def _term(
        self, term: Term, part: Trace | None, row: GridRow, node: tree.Aggregate, site: Site, otherwise: str
    ) -> Live:
        assert part is not None
        inside = self._inside(term.member, row, node, site)
        test = self.translate(term.condition, inside) if term.condition else None
        live = self.translate(part, inside)
        row.rule = site.quote(part.node.written)
        if test is not None:
            text = f"IF({test.text},{live.text},{otherwise})"
            live = made(text, live.value, live.type, test, live, error=live.error)
            row.note(Caveat.MEMBERS if otherwise == NOT_WORKED and test.varies else "")
        return row.holding(live)

    def _left_out(self, trace: Trace, node: tree.Aggregate, site: Site) -> list[Live]:
        """Cells that turn true if a member that was left out comes to meet the condition."""
        grid, tests, skipped = self.grid, list[tuple[int, Live]](), []
        for term in trace.terms:
            if term.body:
                continue
            if term.condition is None or term.condition.value:
                skipped.append(grid.context.text(term.member, node.binding.type))
            else:
                test = self.translate(term.condition, self._inside(term.member, site.row, node, site))
                tests.append((term.member, test))
        if skipped:
            grid.hold_at(site, node)
            site.row.note(f"Skipped, as the amount did not exist then: {', '.join(capped(skipped, 12))}.")
        found = []
        for first in range(0, len(tests), _TESTS_IN_A_ROW):
            members, lives = zip(*tests[first : first + _TESTS_IN_A_ROW], strict=True)
            text = function("OR", list(dict.fromkeys(each.text for each in lives)))
            if text not in self._watches:
                assert node.where is not None
                names = [grid.context.text(member, node.binding.type) for member in members]
                left = counted(len(names), grid.schema.key_of(node.binding.type))
                rule = site.quote(node.where.written)
                row = grid.step(site, f"should any of {left} that were left out count?", rule)
                row.about = ", ".join(capped(names, _MOST_NAMED))
                self._watches[text] = row.holding(made(text, False, lives[0].type, *lives))
            found.append(self._watches[text])
        site.row.note(Caveat.MEMBERS if any(each.varies for each in found) else "")
        return found

    def _in_order(self, trace: Trace, node: tree.Aggregate, site: Site) -> _Ordered:
        """Every member's rank reads the same list."""
        identity = (trace.standings, *(each.text for each in site.quantities.values()))
        if identity not in self._ordered:
            terms, name = [term for term in trace.terms if term.body], self._name(node, site)
            keys = [self._row(f"keys of the {name}", term.member, node, site) for term in terms]
            sizes = [self._row(f"sizes of the {name}", t.member, node, site) for t in terms if t.size]
            lives = [
                self._term(term, part, row, node, site, NOT_WORKED)
                for rows, parts in ((keys, [t.body for t in terms]), (sizes, [t.size for t in terms]))
                for term, part, row in zip(terms, parts, rows, strict=False)
            ]
            watches = self._left_out(trace, node, site)
            self._ordered[identity] = _Ordered(
                positions={term.member: at for at, term in enumerate(terms)},
                keys=keys,
                sizes=sizes,
                watch=function("OR", [each.text for each in watches]) if watches else "",
                varies=any(each.varies for each in (*lives, *watches)),
                places=_key_places(lives[: len(keys)]),
            )
        return self._ordered[identity]

    def _placed(self, trace: Trace, node: tree.Aggregate, site: Site, outer: Mapping[object, Live]) -> Live:
        assert node.order is not None
        order, ordered = node.order, self._in_order(trace, node, site)
        if ordered.places is None:
            raise BeyondSpreadsheet(TOO_FINE)
        at = ordered.positions[outer[order.member].value]

        def against(rows: Sequence[GridRow], sign: str) -> str:
            return f"(ROUND({cell_range(rows)}-{ordered.keys[at].address},{ordered.places}){sign}0)"

        ahead = against(ordered.keys, ">" if order.highest_first else "<")
        faults = [ordered.watch] if ordered.watch else []
        if order.quantity is None:
            text, error = f"1+SUMPRODUCT(--{ahead})", 0.0
            text += f"+SUMPRODUCT(--{against(ordered.keys[:at], '=')})" if at else ""
        else:
            quantity, sizes = outer[order.quantity], cell_range(ordered.sizes)
            lives = [row.live for row in ordered.sizes if row.live]
            error = 4 * sum_error([quantity, *lives]) + 2 * rounding_error(trace.value, quantity, *lives)
            tied = f"SUMPRODUCT({against(ordered.keys, '=')}*{sizes})"
            left = f"MAX(0,{quantity.within(Binds.SUM)}-SUMPRODUCT({ahead}*{sizes}))"
            text = f"IF({tied}<=0,0,{ordered.sizes[at].address}*MIN(1,{left}/{tied}))"
            faults.append(f"ROUND(MIN({sizes}),{steady_places(max(each.error for each in lives))})<0")
        if faults:
            text = f"IF({function('OR', faults)},{NOT_WORKED},{text})"
        live = made(text, trace.value, node.type, *outer.values(), error=error, binds=Binds.SUM)
        return evolve(live, varies=live.varies or ordered.varies)


def _key_places(keys: Sequence[Live]) -> int | None:
    """The places to which keys are compared, so that equal ones tie and no others do."""
    if keys[0].type.kind is not Kind.NUMBER:
        return SECOND_PLACES
    try:
        places = steady_places(2 * max(sum_error([each, each]) for each in keys))
    except BeyondSpreadsheet:
        return None
    gaps = (high - low for low, high in pairwise(sorted({each.value for each in keys})))
    return places if all(gap >= Fraction(1, 10**places) for gap in gaps) else None


def _error(node: tree.Aggregate, terms: Sequence[Live], trace: Trace) -> float:
    if not terms or node.traits.is_one_term:
        return max((each.error for each in terms), default=0.0)
    own = 0.0 if node.traits.is_additive else rounding_error(trace.value, *terms)
    return sum_error(terms) / (len(terms) if node.operator is Aggregation.AVERAGE else 1) + own
