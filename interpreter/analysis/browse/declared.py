"""What an amendment adds to the declarations."""

from collections.abc import Iterator

from attrs import frozen

from ...timeline.loading.declarations import Sections, entries_in
from ...timeline.model import Amendment, Library
from ...timeline.yaml_nodes import Node


@frozen
class Declared:
    """One thing that an amendment declares.

    Attributes:
        kind: `unit`, `entity`, `enumeration`, `value`, `table` or `column`.
        name: For a column, `table.column`.
        detail: What it is declared to be, in words.
        is_new: False if it was there already, and is only described anew.
    """

    kind: str
    name: str
    detail: str
    is_new: bool = True


def declared_by(library: Library, subject: Amendment) -> Iterator[Declared]:
    own, others = subject.sections, _other_files(library, subject)
    for section, kind in (("units", "unit"), ("entities", "entity")):
        for name, node in entries_in(own, section).items():
            is_new = not any(name in entries_in(file, section) for file in others)
            yield Declared(kind=kind, name=name, detail=_described(node), is_new=is_new)
    added = new_values(library, subject)
    for name, node in entries_in(own, "enumerations").items():
        if name not in added:
            yield Declared(kind="enumeration", name=name, detail=_described(node))
        yield from (Declared(kind="value", name=value, detail=f"of {name}") for value in added.get(name, ()))
    for name, node in entries_in(own, "tables").items():
        earlier = [table.mapping() for file in others if (table := entries_in(file, "tables").get(name))]
        if "keys" in node.mapping():
            yield Declared(kind="table", name=name, detail=_described(node, but="columns"))
        for heading, column in entries_in(node.mapping(), "columns").items():
            is_new = not any(heading in entries_in(table, "columns") for table in earlier)
            yield Declared(kind="column", name=f"{name}.{heading}", detail=_described(column), is_new=is_new)


def new_values(library: Library, subject: Amendment) -> dict[str, list[str]]:
    """The values that it adds to each enumeration that the rules already have."""
    found, others = {}, _other_files(library, subject)
    for name, node in entries_in(subject.sections, "enumerations").items():
        earlier = [each for file in others if (each := entries_in(file, "enumerations").get(name))]
        known = {value.text() for each in earlier for value in each.items()}
        if earlier:
            found[name] = [value.text() for value in node.items() if value.text() not in known]
    return found


def _other_files(library: Library, subject: Amendment) -> list[Sections]:
    """Another draft may never be made, so what it declares too is still this one's doing."""
    made = (each for each in library.amendments if not each.is_draft and each.id != subject.id)
    return [*library.files, *(each.sections for each in made)]


def _described(node: Node, but: str = "") -> str:
    if isinstance(node.content, dict):
        fields = ((name, _described(value)) for name, value in node.content.items() if name != but)
        return "; ".join(text if name in ("type", "summary") else f"{name}: {text}" for name, text in fields)
    if isinstance(node.content, list):
        return ", ".join(map(_described, node.content))
    return " ".join(node.content.split())
