"""What a rulebook expects of each row of a table, whichever amount reads it and whatever the law is."""

from attrs import evolve, frozen

from ...language.diagnostics import choose_from, refusal
from ...language.schema import Column, Table
from ...language.tree import Definition
from ...language.types import MOMENTS, Kind
from ..loading.declarations import entries_in
from ..loading.readings import prose
from ..model import Version
from ..yaml_nodes import Node, items_in
from .added_later import SUFFIX
from .expectations import ROWS_OF, as_provision
from .timeline import Timeline


@frozen(kw_only=True, eq=False)
class RowExpectation:
    """Each list of dates `in_order` must not run backwards, and the first formula of `version` must hold."""

    label: str
    table: Table
    warning: str
    hint: str
    in_order: list[list[Column]]
    version: Version | None

    def checked(self, timeline: Timeline) -> tuple[Timeline, Definition]:
        """Rules that hold nothing but its formulas, and the requirement among them."""
        assert self.version is not None
        schema = timeline.schema
        rules = Timeline(evolve(timeline.library, base=(self.version,), amendments=()), ())
        own = rules.latest.definition(self.version.formulas[0].name)
        keys = [key.type for key in self.table.keys]
        if self.table.dated:
            keys.append(schema.named_types[schema.calendar.periods[0].name])
        if own.type.kind is not Kind.BOOLEAN or list(own.signature[:-1]) != keys:
            wanted = ", ".join(map(schema.type_text, keys))
            raise refusal(f"its first formula must be a requirement of ({wanted})", self.version.place)
        return rules, own


def expectations_of_rows(timeline: Timeline, table: str | None = None) -> list[RowExpectation]:
    """Those of one table, or of all. A later file's replaces one of the same name."""
    files = [*timeline.library.files, *(each.sections for each in timeline.amendments)]
    stated = {label: node for file in files for label, node in entries_in(file, "expects").items()}
    tables, found = timeline.schema.tables, []
    for label, node in stated.items():
        if named := node.mapping().get(ROWS_OF):
            own = tables[_current_name(named, list(tables))]
            if table in (None, own.name):
                found.append(_expectation(label, node, own))
    return found


def _expectation(label: str, node: Node, table: Table) -> RowExpectation:
    fields = node.fields((ROWS_OF, "warning"), ("hint", "in_order", "formula"))
    if "in_order" not in fields and "formula" not in fields:
        raise node.error(f"the expectation {label} needs `in_order` or a `formula`")
    dates = [each.name for each in table.keys + table.columns if each.type.kind in MOMENTS]
    in_order = []
    for listed in items_in(fields, "in_order"):
        in_order.append([table.column(_current_name(each, dates)) for each in listed.items()])
        if len(in_order[-1]) < 2:
            raise listed.error("`in_order` holds lists of two or more dates", "write it as [[starts, ends]]")
    return RowExpectation(
        label=label,
        table=table,
        warning=prose(fields["warning"]),
        hint=prose(fields["hint"]) if "hint" in fields else "",
        in_order=in_order,
        version=as_provision(label, node) if "formula" in fields else None,
    )


def _current_name(node: Node, names: list[str]) -> str:
    """A bundled table or column is renamed if a stored draft has one of the same name."""
    if node.document.is_bundled and node.text() + SUFFIX in names:
        return node.text() + SUFFIX
    if node.text() not in names:
        raise node.error(f"'{node.text()}' is not known here", choose_from(node.text(), names))
    return node.text()
