"""The names that a formula can use, each with its unit and meaning."""

from collections.abc import Iterator
from contextlib import suppress

from attrs import evolve, frozen

from ...language.calendar import instant_text
from ...language.diagnostics import WemrulesError
from ...language.schema import Schema, Table
from ...timeline.model import ACTIONS, BASE
from ...timeline.resolving.titles import titles_of
from ...timeline.selection import Rules, timeline_of
from ..browse.history import editions_of


@frozen
class Completion:
    """`takes` is what goes in brackets after the name, and `source` is its clause, table or list."""

    name: str
    takes: str
    unit: str
    meaning: str
    source: str


def completions(rules: Rules) -> list[Completion]:
    book = timeline_of(rules).latest
    schema, found = book.schema, list(_declared(book.schema))
    for name in book.names():
        # A formula that is half typed has no signature yet.
        with suppress(WemrulesError):
            if own := book.signature(name):
                takes, version = ", ".join(map(schema.type_text, own.signature[:-1])), book.version(name)
                unit = schema.type_text(own.type)
                found.append(Completion(name, takes, unit, version.summary, version.clause))
    titles = titles_of(timeline_of(rules))
    titled = (_titled(each, titles.get(each.name, "")) for each in found)
    return sorted(titled, key=lambda each: each.name.lower())


def versions_of(name: str, rules: Rules) -> list[str]:
    """A line for each version of a formula, such as "1.2, inserted by A from 2020-01-01 00:00 (in force)"."""
    timeline, found = timeline_of(rules), []
    writers = [v for v in timeline.library.versions if any(formula.name == name for formula in v.formulas)]
    for clause in dict.fromkeys(each.clause for each in writers):
        own = (v for v in writers if v.clause == clause)
        starts = {(v.amendment, "" if v.commences is None else instant_text(v.commences)) for v in own}
        for each in editions_of(timeline, clause):
            change = each.revision
            if (change.amendment, change.commences) in starts or change.action == "renumber":
                how = f"{ACTIONS[change.action]} by {change.amendment}"
                since = f" from {change.commences}" if change.commences else ""
                until = f", and ended by {each.ended_by} at {each.until}" if each.until else ""
                made = "in the base rules" if change.amendment == BASE else how + since
                found.append(f"{clause}, {made}{until} ({each.status})")
    return found


def _titled(own: Completion, title: str) -> Completion:
    if not own.source or title.lower() in own.meaning.lower():
        return own
    return evolve(own, meaning=f"{title}: {own.meaning}" if own.meaning else title)


def _declared(schema: Schema) -> Iterator[Completion]:
    for name, column in schema.facts.items():
        takes, source = _keys(schema.tables[column.table], schema), f"the {column.table} table"
        yield Completion(name, takes, schema.type_text(column.type), column.summary, source)
    for name, table in schema.row_tests.items():
        meaning = "Whether the table has a row"
        yield Completion(name, _keys(table, schema), "yes/no", meaning, f"the {table.name} table")
    for name, values in schema.enumerations.items():
        yield Completion(name, "", "a list of values", ", ".join(values), "")
        yield from (Completion(value, "", name, f"One of the values of {name}", "") for value in values)
    for name, entity in schema.entities.items():
        tables = " or ".join(dict.fromkeys(table for table, _ in entity.listed_in))
        yield Completion(name, "", "an entity", f"Each {entity.key} that is named in {tables}", "")
    yield from (Completion(each.name, "", "a period", each.label, "") for each in schema.calendar.periods)


def _keys(table: Table, schema: Schema) -> str:
    keys = [schema.type_text(key.type) for key in table.keys]
    return ", ".join([*keys, "when"] if table.dated else keys)
