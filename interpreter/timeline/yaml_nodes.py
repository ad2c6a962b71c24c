"""YAML read as text with positions, so that 4.10, 8:00 and NO stay as they were written."""

import codecs
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import yaml
from attrs import define, field

from ..language import limits
from ..language.diagnostics import Diagnostic, Place, WemrulesError, choose_from, refusal
from .pasted_text import PASTED, described, is_windows_1252, plain_value, with_plain_layout

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@define(eq=False, slots=False)
class Document:
    """`name` is how messages refer to the file. One that `is_bundled` came with the program."""

    name: str
    text: str = field(repr=False)
    is_bundled: bool = False
    format: int = 1  # of a rule file, once that line is read

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    def line(self, number: int) -> str:
        return self._lines[number - 1] if number <= len(self._lines) else ""

    def place(self, line: int, column: int, width: int) -> Place:
        text = self.line(line)
        return Place(self.name, line, column, text, max(1, min(width, len(text) - column + 1)))


@define(eq=False)
class Node:
    """Text, a list or a mapping. Asking for the wrong one raises an error that points here."""

    document: Document
    line: int
    column: int
    content: "str | list[Node] | dict[str, Node]"
    style: str = ""
    key: "Node | None" = None
    size: int = 1

    @property
    def place(self) -> Place:
        if not isinstance(self.content, str):
            return self.key.place if self.key else self.document.place(self.line, self.column, 1)
        quotes = 2 if self.style in ("'", '"') else 0
        return self.document.place(self.line, self.column, len(self.content) + quotes)

    @property
    def key_place(self) -> Place:
        return (self.key or self).place

    def error(self, message: str, hint: str = "") -> WemrulesError:
        return refusal(message, self.place, hint=hint, details=self._pasted())

    def _pasted(self) -> tuple[str, ...]:
        """Names a character that looks like another. Those in longer text are only its punctuation."""
        is_short = isinstance(self.content, str) and len(self.content) <= 40
        found = PASTED.search(str(self.content)) if is_short else None
        return ("it holds {}; {}".format(*described(found[0])),) if found else ()

    def text(self) -> str:
        if not isinstance(self.content, str):
            raise self.error("expected a single value here", "put text that holds ': ' in quotes")
        return self.content.strip()

    def prose(self) -> str:
        """Its text on one line."""
        return " ".join(self.text().split())

    def items(self) -> "list[Node]":
        """A list; a single value counts as a list of one."""
        if isinstance(self.content, dict):
            raise self.error("expected a list here")
        return self.content if isinstance(self.content, list) else [self] if self.content else []

    def stages(self) -> "list[Node]":
        """A list of mappings; a single mapping counts as a list of one."""
        return self.content if isinstance(self.content, list) else [self]

    def mapping(self) -> "dict[str, Node]":
        if self.content == "":
            return {}
        if not isinstance(self.content, dict):
            raise self.error("expected lines of the form 'name: value' here")
        return self.content

    def fields(self, required: Iterable[str] = (), optional: Iterable[str] = ()) -> "dict[str, Node]":
        """A mapping that has every required key and no unknown one."""
        found, needed = self.mapping(), list(required)
        allowed = [*needed, *optional]
        problems = [
            Diagnostic(
                f"unknown field '{name}'",
                (node.key_place,),
                details=(node.key or node)._pasted(),
                hint=choose_from(name, allowed),
            )
            for name, node in found.items()
            if name not in allowed
        ] + [Diagnostic(f"'{name}' is missing", (self.place,)) for name in needed if name not in found]
        if problems:
            raise WemrulesError(*problems)
        return found

    def choice(self, choices: Iterable[str]) -> str:
        allowed = list(choices)
        if self.text() not in allowed:
            raise self.error(f"'{self.text()}' is not allowed here", choose_from(self.text(), allowed))
        return self.text()

    def flag(self) -> bool:
        return self.choice(("yes", "no", "true", "false")) in ("yes", "true")


def text_in(fields: Mapping[str, Node], name: str) -> str:
    """An optional field's text on one line, or "" if it is absent."""
    return fields[name].prose() if name in fields else ""


def items_in(fields: Mapping[str, Node], name: str) -> list[Node]:
    return fields[name].items() if name in fields else []


class Problems:
    """Gathers the errors of each `with` block, so that all are reported in one go."""

    def __init__(self) -> None:
        self.found: list[Diagnostic] = []

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, WemrulesError):
            self.found += error.diagnostics
        return isinstance(error, WemrulesError)

    def raise_any(self) -> None:
        if self.found:
            raise WemrulesError(*self.found)


def read_document(path: Path, name: str) -> Document:
    try:
        with path.open("rb") as file:
            data = file.read(limits.YAML_BYTES + 1)
    except OSError as error:
        raise refusal(f"cannot read {name}: {error.strerror}") from None
    if len(data) > limits.YAML_BYTES:
        raise refusal(f"{name} is larger than the limit of {limits.YAML_BYTES:,} bytes")
    try:
        return Document(name, _decoded(data))
    except UnicodeDecodeError as error:
        place = Place(name, data.count(b"\n", 0, error.start) + 1)
        raise refusal("this file is not UTF-8 text", place, hint="save it again as UTF-8") from None


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        if not is_windows_1252(data):
            raise
    return data.decode("cp1252")


def parse_yaml(document: Document) -> Node:
    document.text = document.text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    plain = with_plain_layout(document.text)
    if plain == document.text:
        return _parsed(document)
    # Receipts hold a hash of the text, so it is changed only if its layout needs that.
    written = None
    with suppress(WemrulesError):
        written = _parsed(document)
    try:
        tidied = _parsed(Document(document.name, plain))
    except WemrulesError:
        if written is None:
            raise
        return written
    return written if written and _outline(written) == _outline(tidied) else tidied


def _outline(node: Node) -> object:
    if isinstance(node.content, dict):
        return {name: _outline(each) for name, each in node.content.items()}
    return list(map(_outline, node.content)) if isinstance(node.content, list) else node.style


def _parsed(document: Document) -> Node:
    try:
        return _Composer(document).compose(yaml.parse(document.text, Loader=_LOADER))
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        lines = [each.line + 1 for each in (mark, error.context_mark) if each]
        for line in [*lines, *(line - 1 for line in lines[:1] if line > 1)]:
            if found := PASTED.search(document.line(line)):
                name, hint = described(found[0])
                place = document.place(line, found.start() + 1, 1)
                message = f"this is not valid YAML: {error.problem}; the cause may be {name}"
                raise refusal(message, place, hint=hint) from None
        place = document.place(mark.line + 1, mark.column + 1, 1) if mark else Place(document.name)
        hint = "indent with spaces, put text that holds ': ' in quotes, and start a formula with |"
        raise refusal(f"this is not valid YAML: {error.problem}", place, hint=hint) from None
    except (yaml.YAMLError, UnicodeError):
        message, place, hint = "characters that YAML does not allow", Place(document.name), ""
        if found := yaml.reader.Reader.NON_PRINTABLE.search(document.text):
            before = document.text[: found.start()].split("\n")
            name, hint = described(found[0])
            message = f"{name}, which YAML does not allow"
            place = Place(document.name, len(before), len(before[-1]) + 1)
        raise refusal(f"this file holds {message}", place, hint=hint) from None


def load_yaml(path: Path, name: str) -> Node:
    return parse_yaml(read_document(path, name))


class _Composer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.anchors: dict[str, Node] = {}
        self.values = 0

    def compose(self, events: Iterator[yaml.Event]) -> Node:
        roots = [self._node(event, events, 0) for event in events if isinstance(event, yaml.NodeEvent)]
        if len(roots) > 1:
            raise roots[1].error("a file holds one YAML document", "remove the --- above this line")
        return roots[0] if roots else Node(self.document, 1, 1, "")

    def _node(self, event: yaml.Event, events: Iterator[yaml.Event], depth: int) -> Node:
        assert isinstance(event, yaml.NodeEvent) and event.start_mark is not None
        node = Node(self.document, event.start_mark.line + 1, event.start_mark.column + 1, "")
        before = self.values
        self.values += 1
        if depth > limits.YAML_DEPTH:
            raise node.error(f"YAML is nested more than {limits.YAML_DEPTH} deep")
        if isinstance(event, yaml.ScalarEvent):
            node.content = event.value if event.style else plain_value(event.value)
            node.style = event.style or ""
        elif isinstance(event, yaml.AliasEvent):
            target = self.anchors.get(event.anchor or "")
            if target is None:
                raise node.error(f"the alias *{event.anchor} refers to nothing before it")
            node = Node(self.document, target.line, target.column, target.content, target.style)
            self.values += target.size
        else:
            children = []
            while not isinstance(child := next(events), yaml.CollectionEndEvent):
                children.append(self._node(child, events, depth + 1))
            node.content = children if isinstance(event, yaml.SequenceStartEvent) else _paired(children)
        if self.values > limits.YAML_VALUES:
            raise node.error(f"YAML holds more than {limits.YAML_VALUES:,} values once aliases are expanded")
        node.size = self.values - before
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = node
        return node


def _paired(children: list[Node]) -> dict[str, Node]:
    pairs: dict[str, Node] = {}
    for key, value in zip(children[::2], children[1::2], strict=True):
        if key.text() in pairs:
            raise refusal(f"'{key.text()}' is given twice", pairs[key.text()].key_place, key.place)
        value.key = key
        pairs[key.text()] = value
    return pairs
