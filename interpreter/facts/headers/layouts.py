"""Where a column is found under other headings: stated in `sources.yaml`, or by a rulebook's layout."""

from collections.abc import Iterator

from attrs import frozen

from ...language.diagnostics import choose_from
from ...language.schema import Schema
from ...timeline.yaml_nodes import Node
from ..base.sources_file import as_written

# The ways to give a period in several columns, and the text that `Ordinal` then reads it from.
_PIECES = {
    ("date", "time"): "{}, at {}",
    ("day", "time"): "{}, time {}",
    ("day", "number"): "{}, number {}",
    ("date", "number"): "{}, from midnight number {}",
    ("date", "hour", "number"): "{}, hour {}, number {}",
}


@frozen
class Recipe:
    """The cells under `headings`, put into `template` if there are several."""

    headings: tuple[str, ...]
    template: str = ""

    def __str__(self) -> str:
        """As it is written in `sources.yaml`."""
        for names, template in _PIECES.items():
            if template == self.template:
                pieces = (
                    f"{name}: {as_written(each)}" for name, each in zip(names, self.headings, strict=True)
                )
                return "{" + ", ".join(pieces) + "}"
        return as_written(self.headings[0])


# A published file's columns. It applies to a file that has all of their headings.
Layout = tuple[tuple[str, Recipe], ...]


def read_recipe(node: Node) -> Recipe:
    if not isinstance(node.content, dict):
        return Recipe((node.text(),))
    pieces = node.mapping()
    for names, template in _PIECES.items():
        if set(names) == set(pieces):
            return Recipe(tuple(pieces[name].text() for name in names), template)
    ways = "; ".join(", ".join(names) for names in _PIECES)
    raise node.error("these pieces do not make a time", f"give the headings of one of: {ways}")


def layouts_for(table: str, section: Node | None, schema: Schema) -> Iterator[Layout]:
    """A layout that names no table serves any that has its columns."""
    for node in section.mapping().values() if section else ():
        fields = node.fields(("summary", "columns"), ("table",))
        named = fields["table"].choice(schema.tables) if "table" in fields else ""
        tables = [schema.tables[named]] if named else schema.tables.values()
        declared = {each.name: [column.name for column in each.keys + each.columns] for each in tables}
        columns = fields["columns"].mapping()
        for column, value in columns.items():
            if not any(column in names for names in declared.values()):
                known = dict.fromkeys(name for names in declared.values() for name in names)
                raise value.error(f"there is no column called {column}", choose_from(column, known))
        if all(column in declared.get(table, ()) for column in columns):
            yield tuple((column, read_recipe(value)) for column, value in columns.items())
