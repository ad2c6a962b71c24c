"""Changes what a YAML file says, and keeps its comments and every line that says the same as before."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import yaml

from ....facts.base.sources_file import as_written
from ....language.diagnostics import refusal
from ....timeline.yaml_nodes import Document, Node, parse_yaml

Settings = dict[str, Any]


def settings_in(text: str, name: str) -> Settings:
    """As plain text, lists and mappings."""
    return {key: plain(node) for key, node in parse_yaml(Document(name, text)).mapping().items()}


def plain(node: Node) -> Any:
    if isinstance(node.content, dict):
        return {key: plain(each) for key, each in node.content.items()}
    return list(map(plain, node.content)) if isinstance(node.content, list) else node.text()


def rewritten(text: str, name: str, wanted: Settings) -> str:
    old, ending = settings_in(text, name), "\r\n" if "\r\n" in text else "\n"
    if old == wanted:
        return text
    # With these, every line has a line break before it and after it.
    text = "\n" + text.replace("\r\n", "\n").removesuffix("\n") + "\n" if text else "\n"
    with suppress(yaml.YAMLError):
        root = yaml.compose(text, yaml.BaseLoader)
        if _is_block(root):
            pieces, at = [], 0
            for start, stop, new in _splices(text, root, old, wanted):
                pieces += [text[at:start], new]
                at = stop
            text = "".join(pieces) + text[at:]
        elif not old:
            text = text[:-1] + "".join(_entry(key, each, 0) for key, each in wanted.items()) + "\n"
        yaml.compose(text, yaml.BaseLoader)
        if settings_in(text, name) == wanted:
            return text[1:].replace("\n", ending)
    raise refusal(f"a form cannot change {name} without losing some of it", hint="edit it as text")


def _is_block(node: Any) -> bool:
    return isinstance(node, yaml.MappingNode) and not node.flow_style


def _splices(text: str, node: Any, old: Settings, wanted: Settings) -> Iterator[tuple[int, int, str]]:
    """Where each stretch of a block mapping starts and stops, and what takes its place."""
    indent = node.start_mark.column
    for (key, value), name in zip(node.value, old, strict=True):
        if wanted.get(name) == old[name]:
            continue
        if _is_block(value) and isinstance(wanted.get(name), dict):
            yield from _splices(text, value, old[name], wanted[name])
            continue
        start, stop = text.rindex("\n", 0, key.start_mark.index), _line_end(text, value)
        # A heading in quotes may hold a #.
        unquoted = re.findall(
            r"""(?<![\w'])(?:"(?:\\.|[^"\\\n])*"|'[^'\n]*')|(?<!\S)(#.*)""", text[start:stop]
        )
        comments = "".join(f"\n{' ' * indent}{each}" for each in unquoted if each)
        yield start, stop, comments + (_entry(name, wanted[name], indent) if name in wanted else "")
    end = _line_end(text, node)
    yield end, end, "".join(_entry(name, each, indent) for name, each in wanted.items() if name not in old)


def _line_end(text: str, node: Any) -> int:
    """A block's own end is marked after the comments that follow it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        return _line_end(text, node.value[-1][1] if _is_block(node) else node.value[-1])
    return text.index("\n", node.end_mark.index - 1)


def _entry(name: str, value: Any, indent: int) -> str:
    start = f"\n{' ' * indent}{as_written(name)}:"
    if isinstance(value, dict):
        return start + "".join(_entry(key, each, indent + 2) for key, each in value.items())
    if isinstance(value, list):
        return f"{start} [{', '.join(map(as_written, value))}]"
    return f"{start} {as_written(value)}"
