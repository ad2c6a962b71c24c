"""Changes one entry of a YAML text, and leaves every other character as its author wrote it.

An entry is the YAML of a mapping or list that has one item. Each change is read back, and is refused unless
it did just what was asked: to change a value that an alias repeats, for one, would change two.
"""

import json
import re
import textwrap
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import yaml

from ...language.diagnostics import WemrulesError, refusal
from ...timeline.yaml_nodes import Document, Node, parse_yaml

# What messages call a draft that is in no file.
TYPED = "the draft"
# The file that a fault is said to be in, once its place is counted from the start of the field that has it.
EDITOR = "formula"
# The keys, and the positions in lists, that lead to a value.
KeyPath = Sequence[str | int]


def root_of(text: str) -> Node:
    return parse_yaml(Document(TYPED, text))


def children_of(node: Node) -> dict[Any, Node]:
    if isinstance(node.content, list):
        return dict(enumerate(node.content))
    return node.content if isinstance(node.content, dict) else {}


def plain(node: Node) -> Any:
    """As dicts, lists and text."""
    if isinstance(node.content, dict):
        return {key: plain(each) for key, each in node.content.items()}
    return list(map(plain, node.content)) if isinstance(node.content, list) else node.content.rstrip("\n")


def with_entry(text: str, path: KeyPath, entry: str, last: str = "") -> str:
    """Adds to what `path` leads to, above the key `last`, and makes any part of the path that is absent."""
    text, trail = _trail(text, path)
    while len(path) >= len(trail):
        *path, absent = path
        entry = f"{absent}:\n{textwrap.indent(entry, '  ')}"
    key, node = trail[-1]
    spans = _spans(node)
    if not spans:
        opening = re.sub(r" *(\[ *\]|\{ *\})", "", text[_end(text, key) : _line_end(text, node)], count=1)
        new = f"{text[: _end(text, key)]}{opening}\n{_indented(entry, key.start_mark.column + 2)}"
        new += text[_line_end(text, node) :]
    elif node.flow_style:
        at = _end(text, [*spans.values()][-1][1])
        new = f"{text[:at]}, {_on_one_line(entry)}{text[at:]}"
    else:
        above = [*spans][: [*spans].index(last)] if last in spans else []
        at = _line_end(text, spans[(above or [*spans])[-1]][1])
        new = f"{text[:at]}\n{_indented(entry, node.start_mark.column)}{text[at:]}"
    return _checked(text, new, _leaves(root_of(entry), path), Counter())


def with_replaced(text: str, path: KeyPath, entry: str) -> str:
    """A comment beside the old value stays beside the new."""
    text, trail = _trail(text, path)
    (_, parent), (key, node) = trail[-2:]
    start, end, written = key.start_mark.index, _end(text, node), _on_one_line(entry)
    if not parent.flow_style:
        is_block = getattr(node, "style", "") in ("|", ">")
        beside = text[node.start_mark.index if is_block else end :].partition("\n")[0]
        first, *rest = _indented(entry, key.start_mark.column).lstrip().split("\n")
        written = "\n".join([first + "".join(re.findall(r"\s+#.*", beside)), *rest])
        end = _line_end(text, node)
    new = text[:start] + written + text[end:]
    return _checked(text, new, _leaves(root_of(entry), path[:-1]), _leaves_at(text, path))


def without(text: str, path: KeyPath, least: int = 1) -> str:
    """What that leaves empty goes too, unless its path is shorter than `least`."""
    text, trail = _trail(text, path)
    if not path or len(trail) <= len(path):
        return text
    (_, parent), (key, node) = trail[-2:]
    if len(parent.value) == 1 and len(path) > least:
        return without(text, path[:-1], least)
    if parent.flow_style:
        new = text[: key.start_mark.index] + re.sub(r"^\s*,\s*", "", text[_end(text, node) :])
    else:
        new = text[: text.rfind("\n", 0, key.start_mark.index) + 1] + text[_line_end(text, node) + 1 :]
    return _checked(text, new, Counter(), _leaves_at(text, path))


def node_at(text: str, path: KeyPath) -> Node | None:
    node: Node | None = root_of(text)
    for key in path:
        node = node and children_of(node).get(key)
    return node


def _trail(text: str, path: KeyPath) -> tuple[str, list[tuple[Any, Any]]]:
    """The text as it is read, with the key and value of each step of the path, as far as it goes."""
    text = root_of(text).document.text.rstrip("\n") + "\n"
    try:
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.YAMLError:
        root = None
    if not isinstance(root, yaml.MappingNode):
        raise _refusal()
    trail = [(root, root)]
    for key in path:
        if key not in (spans := _spans(trail[-1][1])):
            break
        trail.append(spans[key])
    return text, trail


def _spans(node: Any) -> dict[str | int, tuple[Any, Any]]:
    if isinstance(node, yaml.MappingNode):
        return {key.value: (key, value) for key, value in node.value}
    items = node.value if isinstance(node, yaml.SequenceNode) else ()
    return {at: (each, each) for at, each in enumerate(items)}


def _end(text: str, node: Any) -> int:
    """Where its last word ends. The parser's own mark may be past the comments on what comes next."""
    if (spans := _spans(node)) and not node.flow_style:
        return _end(text, [*spans.values()][-1][1])
    return len(text[: node.end_mark.index].rstrip())


def _line_end(text: str, node: Any) -> int:
    return text.index("\n", _end(text, node))


def _indented(entry: str, margin: int) -> str:
    return textwrap.indent(entry, " " * margin, lambda line: line != "\n")


def _on_one_line(entry: str) -> str:
    return json.dumps(plain(root_of(entry)), ensure_ascii=False)[1:-1]


def _leaves(node: Node, path: KeyPath) -> Counter[tuple[str, ...]]:
    """Each text under a node, after the keys that lead to it. Positions in lists move, so are left out."""
    if isinstance(node.content, str) and node.text():
        return Counter([(*(key for key in path if isinstance(key, str)), node.text())])
    return sum((_leaves(each, [*path, key]) for key, each in children_of(node).items()), Counter())


def _leaves_at(text: str, path: KeyPath) -> Counter[tuple[str, ...]]:
    return _leaves(node, path) if (node := node_at(text, path)) else Counter()


def _checked(old: str, new: str, added: Counter[Any], removed: Counter[Any]) -> str:
    with suppress(WemrulesError):
        if _leaves_at(new, ()) + removed == _leaves_at(old, ()) + added:
            return new
    raise _refusal()


def _refusal() -> WemrulesError:
    return refusal(
        "this part of the draft is laid out so that a form cannot change it",
        hint="undo that, and make the change in the YAML",
    )
