"""A result as JSON holds it. Every number is text, so that no reader turns one into a float."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

from attrs import fields, has

from ..language.diagnostics import Diagnostic, Place, Topic
from ..language.numbers import exact_text


def json_fields(record: Any, leave_out: Collection[str] = ()) -> dict[str, Any]:
    """Each public field of an attrs record."""
    names = (each.name for each in fields(type(record)) if not each.name.startswith("_"))
    return {name: as_json(getattr(record, name)) for name in names if name not in leave_out}


def as_json(value: Any) -> Any:
    """A record gives its `to_dict()` if it has one, and otherwise its fields."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Fraction):
        return exact_text(value)
    if isinstance(value, Mapping):
        return {name: as_json(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(each) for each in value]
    if isinstance(value, Diagnostic):
        topic = Topic.__annotations__
        about = {name: as_json(getattr(value, name)) for name in topic if getattr(value, name)}
        return {"code": value.code} | json_fields(value, ["context", *topic]) | {"about": about}
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if has(type(value)) and not isinstance(value, Place):
        return json_fields(value)
    return str(value)
