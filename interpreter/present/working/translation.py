"""Turns traces into rows of live formulas: one for each named value, input and term."""

import sys
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import assert_never

from attrs import evolve

from ...analysis.derivation.reasons import Reasons, fact_name
from ...evaluate.tracing.tracer import Derivation, Trace
from ...language import tree
from ...language.constructs import Comparator, Connective
from ...language.numbers import respelt
from ...language.types import BOOLEAN, Kind, Type
from .aggregates import AggregateFormulas, unopened_terms
from .grid import STEPS, TERMS, Caveat, FactRead, Grid, Site, cell_range
from .live import NOT_WORKED, BeyondSpreadsheet, Binds, Live, sum_error
from .operators import compared, function, made, operation
from .traces import Traces

# A longer piece gets a row of its own. That also keeps within the limit of 64 nested functions.
_LONGEST_PIECE = 200
_LONGEST_FORMULA = 7_500
_FRAMES_FOR_A_PART = 8
_KEYS = (Kind.ENTITY, Kind.PERIOD)


class Translation:
    def __init__(self, traces: Traces) -> None:
        self.traces, self.context, self.grid = traces, traces.context, Grid(traces.context)
        self.aggregates = AggregateFormulas(self.grid, traces, self.formula)
        self._named: dict[Hashable, Live] = {}
        self._depth = 0

    def result(self, name: str, signature: Sequence[Type]) -> Live:
        """The cell for the one value, or for the total of many."""
        grid, values, type_ = self.grid, self.traces.values, signature[-1]
        if len(values) == 1 and values[0].derivation is not None:
            return self._derivation(values[0].derivation, {}, 0)
        total, name = grid.add(STEPS, f"total of {name}"), f"value of {name}"
        opened = [(each.derivation, self._about(each.keys, signature)) for each in values if each.derivation]
        rows = [grid.add(TERMS, name, about) for _, about in opened]
        listed = [(self._about(x.keys, signature), x.value) for x in values if not x.derivation]
        terms = unopened_terms(grid, name, listed, type_)
        if listed:
            grid.hold(*self.traces.definitions)
        text = f"SUM({cell_range(grid.sheets[TERMS])})" if values else "0"
        for row, (derivation, _) in zip(rows, opened, strict=True):
            terms.append(row.holding(self._derivation(derivation, {}, 1)))
        value = sum((each.value for each in terms), Fraction(0))
        return total.holding(made(text, value, type_, *terms, error=sum_error(terms)))

    def _about(self, values: Sequence[object], types: Sequence[Type]) -> str:
        return ", ".join(self.context.reading(x, type_) for x, type_ in zip(values, types, strict=False))

    def _derivation(self, derivation: Derivation, quantities: Mapping[str, Live], depth: int) -> Live:
        identity = (derivation, *(each.text for each in quantities.values()))
        if identity in self._named:
            return self._named[identity]
        grid, setting, body = self.grid, derivation.setting, derivation.body
        own, version = setting.definition, setting.book.version(setting.definition.name)
        about = self._about(list(setting.variables.values()), own.signature)
        if (origin := derivation.supplied) is not None:
            remarks = [f"Supplied for {version.clause}, and not worked out.", *filter(None, [origin.note])]
            return grid.input(
                (own.name, about, origin),
                derivation.value,
                own.type,
                own.name,
                about,
                source=str(origin),
                notes=remarks,
            )
        row = grid.add(STEPS, own.name, about, depth=depth, version=version)
        site = Site(setting=setting, row=row, quantities=quantities)
        if body is None or self._depth * _FRAMES_FOR_A_PART > sys.getrecursionlimit() - 2_000:
            why = derivation.untraced or "it lies too far back; explain that period to go further"
            live = grid.fixed(row, derivation.value, own.type, Caveat.NOT_OPENED, _sentence(why))
            grid.hold_at(site, own)
        else:
            live = self._worked(body, site)
            if own.guard is not None:
                live = self._guarded(live, own.guard, site)
            live = row.holding(evolve(live, type=own.type))
        self._named[identity] = live
        return live

    def _guarded(self, live: Live, guard: tree.Expression, site: Site) -> Live:
        """A definition has no value where its `where` does not hold."""
        rule = f"where {site.quote(guard.written)}"
        exists = self.formula(self.traces.trace(guard, site.setting), site, is_whole=True)
        if not exists.varies:
            return live
        if exists.binds is not Binds.CELL:
            if exists.text not in self._named:
                self._named[exists.text] = self.grid.step(site, "does it apply?", rule).holding(exists)
            exists = self._named[exists.text]
        return _provided([exists], live)

    def _worked(self, trace: Trace, site: Site, *, is_local: bool = False) -> Live:
        site.row.rule = site.quote(trace.node.span if is_local else trace.node.written)
        if is_local or not trace.node.local:
            for reason in Reasons(self.context, site.setting.definition.formula).of(trace):
                site.row.note(_sentence(reason))
        return self._checked(trace, site) if is_local else self.formula(trace, site, is_whole=True)

    def formula(self, trace: Trace, site: Site, *, is_whole: bool = False) -> Live:
        node = trace.node
        if node.local is not None:
            return self._local(trace, node.local.text, site)
        live = self._checked(trace, site)
        if is_whole or len(live.text) <= _LONGEST_PIECE:
            return live
        return self.grid.cell(live, site, site.quote(node.written))

    def _local(self, trace: Trace, name: str, site: Site) -> Live:
        setting, cells = site.setting, (each.text for each in site.quantities.values())
        identity = (setting.definition, trace.node.span, trace.node.type, trace.value, name)
        key = (identity, setting.book, *setting.variables.items(), *cells)
        if key not in self._named:
            row = self.grid.step(site, name)
            self._named[key] = row.holding(self._worked(trace, evolve(site, row=row), is_local=True))
        return self._named[key]

    def _checked(self, trace: Trace, site: Site) -> Live:
        """What a spreadsheet cannot redo gets a row that holds our value, and says so."""
        self._depth += 1
        try:
            live = self._formula(trace, site)
            if len(live.text) > _LONGEST_FORMULA:
                raise BeyondSpreadsheet("its formula is longer than a spreadsheet allows")
        except BeyondSpreadsheet as why:
            row = self.grid.step(site, f"part of {site.setting.definition.name}", site.quote(trace.node.span))
            live = self.grid.fixed(row, trace.value, trace.node.type, Caveat.NOT_REDONE, _sentence(str(why)))
            self.grid.hold_at(site, trace.node)
        finally:
            self._depth -= 1
        return live

    def _formula(self, trace: Trace, site: Site) -> Live:
        node, grid = trace.node, self.grid
        match node:
            case tree.Literal():
                return grid.literal(trace.value, node.type)
            case tree.Variable():
                return site.quantities.get(node.name) or grid.literal(trace.value, node.type)
            case tree.Supplied():
                raise AssertionError("an amount that is not supplied has no value")
            case tree.Call():
                return self._call(trace, site)
            case tree.Fact() | tree.HasRow():
                return self._fact(trace, node, site)
            case tree.IsGiven():
                return self._is_given(trace, node.fact, site)
            case tree.Related():
                return self._related(trace, node, site)
            case tree.Operation():
                parts = [self.formula(part, site) for part in trace.parts]
                return evolve(
                    operation(grid, site, node, parts, trace.value), value=trace.value, type=node.type
                )
            case tree.Logical():
                return self._logical(trace, node, site)
            case tree.Choice():
                return self._choice(trace, node, site)
            case tree.Aggregate():
                outer: dict[object, Live] = {part.node: self.formula(part, site) for part in trace.parts}
                keys = [each for each in outer.values() if each.type.kind in _KEYS]
                return self._looked_up(keys, self.aggregates.formula(trace, node, site, outer), site)
            case _:
                assert_never(node)

    def _choice(self, trace: Trace, node: tree.Choice, site: Site) -> Live:
        """The other branch needed no facts, so it can be worked only if it is a plain value."""
        test, taken = (self.formula(part, site) for part in trace.parts)
        other = node.otherwise if test.value else node.then
        if isinstance(other, tree.Literal):
            texts = [taken.text, self.grid.literal(other.value, other.type).text]
        else:
            texts = [taken.text, NOT_WORKED]
            site.row.note("" if tree.is_no_row(other) else Caveat.BRANCH)
        text = f"IF({test.text},{','.join(texts if test.value else texts[::-1])})"
        return made(text, trace.value, node.type, test, taken, error=taken.error)

    def _logical(self, trace: Trace, node: tree.Logical, site: Site) -> Live:
        parts, name = [self.formula(x, site) for x in trace.parts], node.operator.upper()
        if len(parts) == 2:
            return made(f"{name}({parts[0].text},{parts[1].text})", trace.value, BOOLEAN, *parts)
        if not parts[0].varies:
            return parts[0]
        site.row.note(Caveat.BRANCH)
        rest = f"{NOT_WORKED},FALSE" if node.operator is Connective.AND else f"TRUE,{NOT_WORKED}"
        if parts[0].binds is Binds.WHOLE and parts[0].text.endswith(f",{rest})"):
            return parts[0]
        return made(f"IF({parts[0].text},{rest})", trace.value, BOOLEAN, *parts)

    def _keys(self, parts: Sequence[Trace], site: Site) -> list[Live]:
        """Those that could change. Most are parameters, which cannot."""
        fixed = [x for x in parts if isinstance(x.node, tree.Variable) and x.node.name not in site.quantities]
        return [self.formula(part, site) for part in parts if part not in fixed]

    def _call(self, trace: Trace, site: Site) -> Live:
        assert trace.derivation is not None
        given = list(zip(trace.derivation.setting.definition.parameters, trace.parts, strict=True))
        keys = self._keys([part for each, part in given if each.type.kind in _KEYS], site)
        quantities = {}
        for each, part in given:
            if each.type.kind not in _KEYS:
                rule = site.quote(part.node.written)
                quantities[each.name] = self.grid.cell(self.formula(part, site), site, rule)
        return self._looked_up(keys, self._derivation(trace.derivation, quantities, site.row.depth + 1), site)

    def _fact(self, trace: Trace, node: tree.Fact | tree.HasRow, site: Site) -> Live:
        remarks = []
        if trace.defaulted:
            remarks.append("Default: the facts do not give it, so the rulebook's default is used.")
        if isinstance(node, tree.Fact) and node.column.clause:
            remarks.append(f"Supplied under {node.column.clause}, and not worked out.")
        return self._read(trace, node, fact_name(node), trace, site, remarks)

    def _is_given(self, trace: Trace, fact: tree.Fact, site: Site) -> Live:
        return self._read(trace.parts[0], fact, f"{fact.column.fact} is given", trace, site, [])

    def _read(
        self,
        fact: Trace,
        node: tree.Fact | tree.HasRow,
        name: str,
        found: Trace,
        site: Site,
        remarks: list[str],
    ) -> Live:
        """The input for what was `found` by looking up a fact."""
        origin, table = fact.origin, node.table
        # Standing data is the same input at every moment that its row covers.
        keys = fact.parts[:-1] if table.dated else fact.parts
        values = [key.value for key in keys]
        absent = "no row in force" if table.dated else "no row"
        is_presence = isinstance(found.node, tree.HasRow | tree.IsGiven | tree.Related)
        stands_for = FactRead(
            table=table,
            column=node.column if isinstance(node, tree.Fact) else None,
            keys=tuple(values),
            origin=origin,
            is_presence=is_presence,
            is_absent=is_presence and not found.value,
        )
        live = self.grid.input(
            (name, *values, origin, found.value),
            found.value,
            found.node.type,
            name,
            self._about(values, [key.node.type for key in keys]),
            source=str(origin) if origin else f"{absent} in {table.name}",
            notes=[*remarks, *filter(None, [origin and origin.note])],
            fact=stands_for,
        )
        return self._looked_up(self._keys(fact.parts, site), live, site)

    def _related(self, trace: Trace, node: tree.Related, site: Site) -> Live:
        if len(trace.parts) == 2:
            owner, target = (self.formula(part, site) for part in trace.parts)
            return evolve(compared(Comparator.IS, owner, target), value=trace.value)
        has_row = self._is_given(trace, node.fact, site)
        site.row.note(Caveat.LOOK_UP)
        return made(f"IF({has_row.text},{NOT_WORKED},FALSE)", False, BOOLEAN, has_row)

    def _looked_up(self, keys: Sequence[Live], live: Live, site: Site) -> Live:
        """A value that was found by these keys holds only while they are unchanged."""
        tests = [compared(Comparator.IS, x, self.grid.literal(x.value, x.type)) for x in keys if x.varies]
        site.row.note(Caveat.LOOK_UP if tests else "")
        return _provided(tests, live) if tests else live


def _provided(tests: Sequence[Live], live: Live) -> Live:
    text = f"IF({function('AND', [each.text for each in tests])},{live.text},{NOT_WORKED})"
    return made(text, live.value, live.type, live, *tests, error=live.error)


def _sentence(words: str) -> str:
    """A name keeps its small letter."""
    words = respelt(words)
    first = words.partition(" ")[0]
    return f"{words[0].upper() if first.isalpha() and first.islower() else words[0]}{words[1:]}."
