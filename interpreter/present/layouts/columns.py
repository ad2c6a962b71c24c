"""Columns that several results have."""

from collections.abc import Container

from ..document.tables import TableColumn
from ..figures import key_name, sentence


def key_column(key: str, periods: Container[str] = ()) -> TableColumn:
    """`periods` are the keys whose values are dates."""
    return TableColumn(sentence(key_name(key)), "period" if key in periods else "key", short=key)


def value_column(unit: str, places: int) -> TableColumn:
    return TableColumn("Value", "figure", unit, places, short=unit or "value")
