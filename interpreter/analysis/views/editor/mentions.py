"""Where a rule file defines or uses a name. It reads what it can of text that is half written."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from attrs import evolve, frozen

from ....language.diagnostics import Place, WemrulesError
from ....language.formula import Formula, without_comments
from ....timeline.loading.provisions import read_formulas
from ....timeline.yaml_nodes import Document, Node, parse_yaml

NAME = re.compile(r"\b[A-Za-z_]\w*", re.ASCII)
# A member of a sum, a local name, or the parameters.
_LOCAL = re.compile(r"(\w+)\s+in\b|\blet\s+(\w+)|^\w+\s*\(([^)]*)")
# These sections hold data or prose, in which a word that is spelt as a name is not one.
_UNSEARCHED = ("examples", "layouts", "notices")
_USING_KEYS = ("titles", "payments", "continues")
_USING_VALUES = ("of", "continues", "belongs_to", "type")


@frozen
class Mention:
    """A name in a `section` of a file. In a `formula`, it is `where` that offset is, and else at that node.

    `summary` is that of the formula's provision. `place` has yet to be `located`.
    """

    name: str
    defines: bool
    section: str
    where: Node | int
    formula: Formula | None = None
    summary: str = ""

    @property
    def place(self) -> Place:
        at, width = self.where, len(self.name)
        if isinstance(at, Node):
            return at.document.place(at.line, at.column + bool(at.style), width)
        assert self.formula
        return self.formula.place((at, at + width))


def lines_of(text: str) -> list[str]:
    return re.split(r"\r\n|\r|\n", text)


@lru_cache(maxsize=128)
def mentions_in(file: str, text: str) -> list[Mention]:
    root = _parsed(file, text) or _parsed(file, readable_part(text))
    return list(_mentions(root, ())) if root else []


def readable_part(text: str) -> str:
    """The same lines, but blank for each entry of a section, such as a provision, that is not valid YAML."""
    kept = []
    for section in re.split(r"(?m)^(?=[^\s#-])", "\n".join(lines_of(text))):
        indent = re.search(r"(?m)^( +)[^\s#]", section)
        for entry in re.split(rf"(?m)^(?={indent[1]}[^\s#])", section) if indent else [section]:
            kept.append(entry if _parsed("", entry) and ":" in entry else "\n" * entry.count("\n"))
    return "".join(kept)


def located(place: Place, lines: list[str]) -> Place:
    """The place in the file's own lines. That of a formula which YAML folds or unquotes is not yet there."""
    start = place.column - 1
    own = lines[place.line - 1] if 0 < place.line <= len(lines) else ""
    quoted = place.text[start : start + place.width]
    if not quoted or own[: len(place.text)].endswith(place.text.lstrip()):
        return place
    marks = [
        (number, column, mark)
        for number, line in enumerate(lines[place.line - 1 :], place.line)
        for column, mark in enumerate(line, 1)
        if not mark.isspace()
    ]
    first = "".join(mark for *_, mark in marks).find("".join(place.text.split()))
    at = first + len("".join(place.text[:start].split()))
    if first < 0 or at >= len(marks):
        return place
    number, column, _ = marks[at]
    return evolve(place, line=number, column=column, text=lines[number - 1])


def is_in_formula(lines: list[str], line: int, column: int) -> bool:
    """By indentation alone, so that it holds while the YAML is broken."""
    text = lines[line - 1][: column - 1]
    depth = len(text) - len(text.lstrip())
    for above in reversed(lines[: line - 1]):
        if above.strip() and (indent := len(above) - len(above.lstrip())) < depth:
            text, depth = above + "\n" + text, indent
    return bool(re.search(r"(?m)(^[ -]*|[{,] *)formula:", text))


def _parsed(file: str, text: str) -> Node | None:
    with suppress(WemrulesError):
        return parse_yaml(Document(file, text))
    return None


def _mentions(node: Node, path: tuple[str, ...], summary: str = "") -> Iterator[Mention]:
    """`path` holds the keys that lead to the node, and `summary` is the one beside it."""
    section = path[0] if path else ""
    parent, last = ("", "", *path)[-2:]
    if section in _UNSEARCHED:
        return
    if node.key and (_declares(path, node) or parent in _USING_KEYS):
        yield Mention(last, parent not in _USING_KEYS, section, node.key)
    if isinstance(node.content, dict):
        said = node.content["summary"].content if "summary" in node.content else ""
        for key, value in node.content.items():
            yield from _mentions(value, (*path, key), " ".join(said.split()) if isinstance(said, str) else "")
    elif isinstance(node.content, list):
        for item in node.content:
            yield from _mentions(item, path)
    elif section == "tables" and parent in ("columns", "keys"):
        yield Mention(node.content, False, section, node)
    elif last == "formula":
        for formula in read_formulas(node, ""):
            yield from _in_formula(formula, section, summary)
    elif section == "enumerations" or last in ("fact", "row_exists"):
        yield Mention(node.content, True, section, node)
    elif last in _USING_VALUES or parent == "continues":
        yield Mention(node.content, False, section, node)


def _declares(path: tuple[str, ...], node: Node) -> bool:
    """Whether the node's key declares a name. A column with a `fact` is known by that."""
    match path:
        case ("units" | "entities" | "enumerations", _) | ("calendar", "periods", _):
            return True
        case ("tables", _, "columns", _):
            return not (isinstance(node.content, dict) and "fact" in node.content)
    return False


def _in_formula(formula: Formula, section: str, summary: str) -> Iterator[Mention]:
    text, own = without_comments(formula.text), set()
    for member, local, parameters in _LOCAL.findall(text.lstrip()):
        own |= {member, local, *re.findall(r"(\w+)\s*:", parameters)}
    for position, word in enumerate(NAME.finditer(text)):
        if position == 0 or word[0] not in own or text.startswith("(", word.end()):
            yield Mention(word[0], position == 0, section, word.start(), formula, summary)
