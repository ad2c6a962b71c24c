"""Reads the units, entities, enumerations and tables that rule files declare."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import evolve

from ...language.diagnostics import choose_from, did_you_mean, refusal
from ...language.numbers import plain_decimal
from ...language.schema import Column, Entity, Schema, Table
from ...language.types import Kind, Type, Value
from ..yaml_nodes import Node, Problems, text_in
from .calendar_declaration import read_calendar
from .unit_declarations import read_units

SECTIONS = ("units", "entities", "enumerations", "tables")
_TABLE_FIELDS = ("keys", "summary", "dated", "optional", "row_exists", "in_force_while", "estimate")
_COLUMN_FIELDS = ("summary", "fact", "default", "least", "most", "usual", "clause")

Sections = Mapping[str, Node]


def read_schema(files: Sequence[Sections]) -> Schema:
    """Merges the declarations of every file. A later file may add columns and enumeration values."""
    problems = Problems()
    calendar = only_section(files, "calendar")
    if calendar is None:
        raise refusal("the rulebook declares no calendar", hint="add a `calendar:` section to one file")
    schema = Schema(read_calendar(calendar), read_units(_every_entry(files, "units")))
    declared = _entries(files, "entities")
    entities, enumerations = {}, dict[str, tuple[str, ...]]()
    for name, node in declared.items():
        with problems:
            entities[name] = _entity(name, node)
    for name, node in _every_entry(files, "enumerations"):
        with problems:
            values = [_name(value.text(), value) for value in node.items()]
            enumerations[name] = tuple(dict.fromkeys([*enumerations.get(name, ()), *values]))
    problems.raise_any()
    schema = evolve(schema, entities=entities, enumerations=enumerations)
    schema = evolve(schema, tables=_tables(files, schema))
    for name, node in declared.items():
        with problems:
            _check_entity(entities[name], node, schema)
    problems.raise_any()
    return schema


def only_section(files: Sequence[Sections], section: str) -> Node | None:
    found = [file[section] for file in files if section in file]
    if len(found) > 1:
        raise refusal(f"`{section}` is declared twice", found[0].key_place, found[1].key_place)
    return found[0] if found else None


def entries_in(file: Sections, section: str) -> Mapping[str, Node]:
    return file[section].mapping() if section in file else {}


def _every_entry(files: Sequence[Sections], section: str) -> Iterator[tuple[str, Node]]:
    for file in files:
        yield from entries_in(file, section).items()


def _entries(files: Sequence[Sections], section: str) -> dict[str, Node]:
    entries: dict[str, Node] = {}
    for name, node in _every_entry(files, section):
        if name in entries:
            raise refusal(f"{name} is declared twice", entries[name].key_place, node.key_place)
        entries[name] = node
    return entries


def _name(name: str, node: Node) -> str:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise node.error(f"'{name}' cannot be a name", "use letters, digits and _, and start with a letter")
    return name


def _entity(name: str, node: Node) -> Entity:
    fields = node.fields(("key", "listed_in"), ("belongs_to",))
    places = [item.text().partition(".") for item in fields["listed_in"].items()]
    key = _name(fields["key"].text(), fields["key"])
    listed_in = tuple((table, column or key) for table, _, column in places)
    return Entity(_name(name, node), key, listed_in, text_in(fields, "belongs_to"))


def _check_entity(entity: Entity, node: Node, schema: Schema) -> None:
    fields, own_type = node.mapping(), schema.named_types[entity.name]
    if schema.keys[entity.key] != own_type or entity.key in ("clause", "amendment", "value", "exact"):
        raise fields["key"].error(f"the key '{entity.key}' is already in use")
    holding = [
        f"{table.name}.{column.name}"
        for table in schema.tables.values()
        for column in table.keys + table.columns
        if column.type == own_type
    ]
    for listed in map(".".join, entity.listed_in):
        if listed not in holding:
            raise fields["listed_in"].error(
                f"{listed} is not a column of type {entity.name}", choose_from(listed, holding)
            )
    if entity.belongs_to:
        owner = schema.facts.get(entity.belongs_to)
        keys = [key.type for key in schema.tables[owner.table].keys] if owner else []
        if owner is None or owner.type.kind is not Kind.ENTITY or keys != [own_type]:
            raise fields["belongs_to"].error(
                f"belongs_to must name a fact about each {entity.name} that gives another entity"
            )


def _tables(files: Sequence[Sections], schema: Schema) -> dict[str, Table]:
    problems = Problems()
    tables: dict[str, Table] = {}
    facts: dict[str, tuple[Column | None, Node]] = {}

    def claim(fact: str, column: Column | None, node: Node) -> bool:
        """Whether the fact is new. The same column may be declared again, but no other may take its name."""
        if fact in facts and (column is None or facts[fact][0] != column):
            hint = "give one of them another name in formulas with `fact:`"
            raise refusal(f"two facts are called {fact}", facts[fact][1].key_place, node.key_place, hint=hint)
        return facts.setdefault(fact, (column, node))[1] is node

    entries = sorted(_every_entry(files, "tables"), key=lambda entry: "keys" not in entry[1].mapping())
    for name, node in entries:
        with problems:
            fields = node.fields(optional=("columns",) if name in tables else ("columns", *_TABLE_FIELDS))
            if name not in tables:
                tables[name] = _table(name, node, schema, list(tables))
                if tables[name].row_exists:
                    claim(tables[name].row_exists, None, fields["row_exists"])
            for heading, declared in entries_in(fields, "columns").items():
                with problems:
                    if only_cites(declared) and any(c.name == heading for c in tables[name].columns):
                        tables[name] = _cited_anew(tables[name], heading, declared)
                        continue
                    column = _column(name, heading, declared, schema)
                    if claim(column.fact, column, declared):
                        tables[name] = evolve(tables[name], columns=(*tables[name].columns, column))
            if "in_force_while" in fields:
                flags = [c.name for c in tables[name].columns if c.type.kind is Kind.BOOLEAN]
                fields["in_force_while"].choice(flags)
    problems.raise_any()
    return tables


def only_cites(node: Node) -> bool:
    """Whether a column's entry gives just its `clause` or `summary`, and so declares no new column."""
    return (
        isinstance(node.content, dict) and bool(node.content) and set(node.content) <= {"clause", "summary"}
    )


def _cited_anew(table: Table, heading: str, node: Node) -> Table:
    """A later file may change where a column is said to be defined, and how it is described."""
    said: dict[str, Any] = {name: each.prose() for name, each in node.mapping().items()}
    columns = (evolve(each, **said) if each.name == heading else each for each in table.columns)
    return evolve(table, columns=tuple(columns))


def _table(name: str, node: Node, schema: Schema, others: list[str]) -> Table:
    fields = node.mapping()
    if name == "supplied":
        raise node.error("`supplied` is built in, so a table cannot have that name")
    if "keys" not in fields:
        raise node.error(f"the new table {name} needs `keys`", did_you_mean(name, others))
    keys = []
    for heading, declared in fields["keys"].mapping().items():
        keys.append(Column(name, heading, _type(declared, schema)))
        if keys[-1].type.kind not in (Kind.ENTITY, Kind.PERIOD):
            raise declared.error("a key is an entity or a period")
    dated = fields["dated"].choice(("from", "from and to")) if "dated" in fields else ""
    return Table(
        _name(name, node),
        tuple(keys),
        (),
        text_in(fields, "summary"),
        dated=bool(dated),
        ends=dated == "from and to",
        optional="optional" in fields and fields["optional"].flag(),
        row_exists=text_in(fields, "row_exists"),
        in_force_while=text_in(fields, "in_force_while"),
        estimate=text_in(fields, "estimate"),
    )


def _type(node: Node, schema: Schema) -> Type:
    found = schema.read_type(node.text())
    if found is None:
        choices = [*schema.named_types, *schema.known_units]
        raise node.error(f"unknown type or unit '{node.text()}'", choose_from(node.text(), choices))
    return found


def _column(table: str, name: str, node: Node, schema: Schema) -> Column:
    fields = {"type": node} if isinstance(node.content, str) else node.fields(("type",), _COLUMN_FIELDS)
    type_ = _type(fields["type"], schema)
    usual = [_number(item) for item in fields["usual"].items()] if "usual" in fields else None
    if usual is not None and (len(usual) != 2 or usual[0] > usual[1]):
        raise fields["usual"].error("`usual` is a lowest and a highest value, such as [0, 500]")
    return Column(
        table,
        name,
        type_,
        _name(text_in(fields, "fact") or name, node),
        text_in(fields, "summary"),
        _default(fields["default"], type_, schema) if "default" in fields else None,
        _number(fields["least"]) if "least" in fields else None,
        _number(fields["most"]) if "most" in fields else None,
        (usual[0], usual[1]) if usual else None,
        text_in(fields, "clause"),
    )


def _number(node: Node) -> Fraction:
    value = plain_decimal(node.text())
    if value is None:
        raise node.error(f"'{node.text()}' is not a plain number")
    return value


def _default(node: Node, type_: Type, schema: Schema) -> Value:
    if type_.kind is Kind.NUMBER:
        return _number(node)
    if type_.kind is Kind.BOOLEAN:
        return node.flag()
    if type_.kind is Kind.ENUMERATION:
        values = schema.enumerations[type_.name]
        return values.index(node.choice(values))
    raise node.error("only a number, yes/no or enumeration can have a default")
