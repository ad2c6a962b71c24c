"""Where a column is found under other headings: stated in `sources.yaml`, or by a rulebook's layout."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from attrs import field, frozen

from ...language.diagnostics import choose_from, refusal
from ...language.schema import Schema
from ...timeline.yaml_nodes import Node, items_in, text_in
from ..base.parts import TablePart, folded
from ..base.sources_file import STATEMENT, as_written, check_setting

_SETTINGS = ("date_order", "times", "time_zone", "units", "keep", "unlisted", "ignore")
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


def _spelt(content: str | list[Node] | dict[str, Node]) -> object:
    """What settings say, wherever they were written."""
    if isinstance(content, dict):
        return frozenset((name, _spelt(each.content)) for name, each in content.items())
    return content if isinstance(content, str) else tuple(_spelt(each.content) for each in content)


@frozen
class Layout:
    """A published file's columns, and the `settings` that it is read with.

    It applies to a file that has all its `headings`.
    With `any_name`, such a file holds the table whatever it is called.
    """

    columns: tuple[tuple[str, Recipe], ...]
    headings: frozenset[str]
    any_name: bool
    settings: dict[str, Node] = field(eq=_spelt)

    def fits(self, headings: Iterable[str]) -> bool:
        return self.headings.issubset(map(folded, headings))


def read_recipe(node: Node) -> Recipe:
    if not isinstance(node.content, dict):
        return Recipe((node.text(),))
    pieces = node.mapping()
    for names, template in _PIECES.items():
        if set(names) == set(pieces):
            return Recipe(tuple(pieces[name].text() for name in names), template)
    ways = "; ".join(", ".join(names) for names in _PIECES)
    raise node.error("these pieces do not make a time", f"give the headings of one of: {ways}")


def checked_layouts(section: Node | None, schema: Schema) -> list[dict[str, Node]]:
    """The fields of each of a rulebook's layouts."""
    found = []
    for node in section.mapping().values() if section else ():
        fields = node.fields(("summary", "columns"), ("table", "headings", "any_name", *_SETTINGS))
        named = fields["table"].choice([*schema.tables, STATEMENT]) if "table" in fields else ""
        columns = fields["columns"].mapping()
        tables = [schema.tables[named]] if named in schema.tables else schema.tables.values()
        known = dict.fromkeys(column.name for each in tables for column in each.keys + each.columns)
        for column, value in columns.items():
            if column not in (*known, "from", "to") and named != STATEMENT:
                raise value.error(f"there is no column called {column}", choose_from(column, known))
        if _takes_any_name(fields) and not named:
            raise fields["any_name"].error("a layout that finds files of any name must name its `table`")
        for name, value in _settings(fields).items():
            check_setting(name, value)
        found.append(fields)
    return found


def _takes_any_name(fields: Mapping[str, Node]) -> bool:
    return "any_name" in fields and fields["any_name"].flag()


def _settings(fields: Mapping[str, Node]) -> dict[str, Node]:
    return {name: fields[name] for name in _SETTINGS if name in fields}


def layouts_for(
    table: str, declared: Collection[str], layouts: Iterable[Mapping[str, Node]]
) -> Iterator[Layout]:
    """`declared` are the table's columns. A layout that names no table serves any that has its columns."""
    for fields in layouts:
        columns = fields["columns"].mapping()
        if text_in(fields, "table") in ("", table) and all(column in declared for column in columns):
            recipes = tuple((column, read_recipe(value)) for column, value in columns.items())
            headings = [heading for _, recipe in recipes for heading in recipe.headings]
            headings += (item.text() for item in items_in(fields, "headings"))
            headings += (
                (name for name in fields["keep"].mapping() if name not in columns) if "keep" in fields else ()
            )
            yield Layout(
                recipes, frozenset(map(folded, headings)), _takes_any_name(fields), _settings(fields)
            )


def implied_settings(layouts: Sequence[Layout], parts: Sequence[TablePart]) -> dict[str, Node]:
    """The settings of the layouts that a table's files are in. The first layout to give one decides it."""
    by_part = [
        (part, {n: v for each in layouts[::-1] if each.fits(part.headings) for n, v in each.settings.items()})
        for part in parts
        if part.headings
    ]
    for (part, ours), (other, theirs) in pairwise(by_part):
        if _spelt(ours) != _spelt(theirs):
            raise refusal(
                f"{part.name} and {other.name} hold one table, but in layouts that are read differently",
                hint="keep the files of one layout, or list just those under `files:` in sources.yaml",
            )
    return by_part[0][1] if by_part else {}
