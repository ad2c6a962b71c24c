"""How far the facts reach, for an amount: the default span of a question."""

from collections.abc import Iterable, Iterator, Sequence

from attrs import evolve, frozen

from ...evaluate.base.context import Context
from ...facts.tables.index import ALWAYS
from ...facts.tables.supplied import SUPPLIED
from ...facts.tables.table import Validated
from ...language.calendar import DAY, Calendar, Period
from ...language.schema import Column, Table
from ...language.types import Kind
from .amounts import Amount


@frozen(kw_only=True)
class TableSpan:
    """From the start of a table's first period to the end of its last.

    It `is_continuous` if it is meant to have a row for every period, and has as many.
    """

    table: str
    source: str
    period: Period
    first: int
    stop: int
    is_continuous: bool = False


@frozen(kw_only=True)
class FactsSpan:
    """`is_inferred` if the amount reads no table with periods, so that other tables set the span.

    `begins` is where the finest facts start. No earlier period can be worked out from them.
    `lacking` are absent tables for lack of which supplied values set the span, though other facts go further.
    """

    tables: Sequence[TableSpan]
    begins: int
    is_inferred: bool = False
    lacking: Sequence[str] = ()

    @property
    def first(self) -> int:
        return min(each.first for each in self.tables)

    @property
    def stop(self) -> int:
        return max(each.stop for each in self.tables)

    def days_text(self, calendar: Calendar) -> str:
        return f"{calendar.day_text(self.first)} to {calendar.day_text(self.stop - 1)}"

    @property
    def first_source(self) -> str:
        return min(self.tables, key=lambda each: (each.first, each.period.size)).source

    @property
    def last_source(self) -> str:
        return max(self.tables, key=lambda each: (each.stop, -each.period.size)).source


def period_key(table: Table) -> Column | None:
    return next((key for key in table.keys if key.type.kind is Kind.PERIOD), None)


def span_of_facts(amount: Amount, context: Context, *, has_period: bool) -> FactsSpan | None:
    """The span of the tables and supplied values that the amount reads. Failing those, of any others."""
    own = list(table_spans(context, amount.tables))
    supplied = list(_supplied_spans(amount, context)) if has_period else []
    # An optional table lists exceptions, so its rows say little about where the facts begin.
    required = finest_of([each for each in own if not amount.tables[each.table].optional])
    if own and supplied and amount.reads.looks_back_endlessly:
        # To settle the period of an opening value would call for one earlier still.
        opens = min(each.first for each in own)
        supplied = [evolve(each, first=max(each.first, opens)) for each in supplied if each.stop > opens]
    if own or supplied:
        begins = min(each.first for each in required or supplied or own)
        span = FactsSpan(tables=[*own, *supplied], begins=begins)
        return span if own else evolve(span, lacking=_lacking(amount, context, span))
    if has_period and (others := finest_spans(context, context.schema.tables)):
        begins = min(each.first for each in others)
        return FactsSpan(
            tables=[*others, *_last_changes(amount, context, begins)], begins=begins, is_inferred=True
        )
    return None


def finest_required(amount: Amount, context: Context) -> list[TableSpan]:
    """Of the tables that the amount cannot do without, those with the shortest periods."""
    return finest_spans(context, (name for name, table in amount.tables.items() if not table.optional))


def finest_spans(context: Context, names: Iterable[str]) -> list[TableSpan]:
    """Of those of these tables that have rows, the ones with the shortest periods."""
    return finest_of(list(table_spans(context, names)))


def _lacking(amount: Amount, context: Context, span: FactsSpan) -> list[str]:
    facts = context.facts.unrecorded()
    timed = filter(period_key, amount.tables.values())
    absent = [table.name for table in timed if not table.optional and facts.table(table.name) is None]
    others = table_spans(context, context.schema.tables if absent else ())
    return absent if any(each.first < span.first or each.stop > span.stop for each in others) else []


def finest_of(spans: Sequence[TableSpan]) -> list[TableSpan]:
    size = min((each.period.size for each in spans), default=0)
    return [each for each in spans if each.period.size == size]


def table_spans(context: Context, names: Iterable[str]) -> Iterator[TableSpan]:
    schema, facts = context.schema, context.facts.unrecorded()
    for declared in (schema.tables[name] for name in names):
        key = period_key(declared)
        if key and (table := facts.table(declared.name)) and (span := table.span()):
            period = schema.period(key.type)
            first, stop = period.start(span[0]), period.start(span[1] + 1)
            is_full = table.length > span[1] - span[0] and stop - first >= DAY
            yield TableSpan(
                table=declared.name,
                source=table.source,
                period=period,
                first=first,
                stop=stop,
                is_continuous=is_full and not (declared.row_exists or declared.optional),
            )


def _supplied_spans(amount: Amount, context: Context) -> Iterator[TableSpan]:
    definitions = {each.name: each for era in amount.reachable.values() for each in era.values()}
    for name, table in context.supplied.items():
        position = definitions[name].period_position if name in definitions else None
        if position is not None and (span := table.span()):
            period = context.schema.period(definitions[name].signature[position])
            first, stop = period.start(span[0]), period.start(span[1] + 1)
            yield TableSpan(table=SUPPLIED, source=table.source, period=period, first=first, stop=stop)


def _last_changes(amount: Amount, context: Context, begins: int) -> Iterator[TableSpan]:
    """The day of the last change in each dated table. An inferred span must not stop short of one."""
    calendar = context.schema.calendar
    for name in amount.tables:
        table = context.facts.unrecorded().table(name)
        starts = table.keyed.starts if isinstance(table, Validated) else None
        if table and starts is not None and (last := int(starts.max(initial=ALWAYS))) > begins:
            stop = calendar.start_of_day((last - calendar.day_starts) // DAY + 1)
            yield TableSpan(
                table=name, source=table.source, period=calendar.periods[-1], first=last, stop=stop
            )
