"""A small rulebook that has nothing to do with electricity, and whose days start at 06:00."""

from fractions import Fraction

import pytest
from wemrules.facts.source import Facts
from wemrules.language.diagnostics import WemrulesError
from wemrules.timeline.loading.declarations import read_schema
from wemrules.timeline.yaml_nodes import Document, parse_yaml

DECLARATIONS = """
calendar:
  day_starts: 06:00
  periods:
    Hour: {length: 1 hour, key: hour}
    Day: {length: 1 day, key: day}
    Month: {length: 1 month, key: month}
units: {$: {money: yes}, kg: {}}
entities:
  Shop: {key: shop, listed_in: [shops.shop]}
  Owner: {key: owner, listed_in: [owners.owner, shops.owner]}
enumerations:
  Size: [corner_store, market]
tables:
  owners: {keys: {owner: Owner}, optional: yes, columns: {note: text}}
  shops:
    keys: {shop: Shop}
    dated: from
    in_force_while: open
    columns: {owner: Owner, size: Size, open: {type: yes/no, default: yes}, built: date}
  sales:
    keys: {shop: Shop, sale_hour: Hour}
    columns:
      amount: number
      takings: $
      weight: kg
      share: {type: number, least: 0.05, most: 1}
      discount_rate: {type: number, default: 0}
  leases: {keys: {shop: Shop}, dated: from and to, optional: yes, columns: {rent: number}}
"""


@pytest.fixture(scope="session")
def schema_with():
    def build(*drafts):
        texts = (DECLARATIONS, *drafts)
        return read_schema([parse_yaml(Document("rules.yaml", text)).mapping() for text in texts])

    return build


@pytest.fixture(scope="session")
def schema(schema_with):
    return schema_with()


@pytest.fixture
def folder(tmp_path):
    """Writes each table as a CSV file. Shops A and B exist unless `shops` is given."""

    def write(**tables):
        for name, text in ({"shops": "shop\nA\nB\n"} | tables).items():
            path = tmp_path / ("sources.yaml" if name == "sources" else f"{name}.csv")
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path

    return write


@pytest.fixture
def facts(folder, schema):
    return lambda **tables: Facts(folder(**tables))._open(schema)


@pytest.fixture
def refused(facts, schema):
    def message(**tables):
        with pytest.raises(WemrulesError) as caught:
            facts(**tables).load(schema.tables)
        return str(caught.value)

    return message


@pytest.fixture(scope="session")
def values():
    """A column's exact values, with None for a blank."""

    def read(table, column):
        cells = table.cells(column)
        blank = [False] * table.length if cells.blank is None else cells.blank
        pairs = zip(cells.values.tolist(), blank, strict=True)
        return [None if absent else Fraction(value, cells.denominator) for value, absent in pairs]

    return read


@pytest.fixture(scope="session")
def local_schema():
    """The same rulebook, with dates day-first and a clock eight hours ahead of UTC."""
    text = DECLARATIONS.replace("calendar:", "calendar:\n  date_order: day-first\n  utc_offset: +08:00")
    return read_schema([parse_yaml(Document("rules.yaml", text)).mapping()])
