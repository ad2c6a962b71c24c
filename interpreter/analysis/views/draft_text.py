"""Adds to a draft's YAML, and leaves every line that its author wrote as it is."""

import re
from collections.abc import Sequence
from typing import Any

from ...language.diagnostics import refusal
from ...timeline.loading.rule_files import FORMAT
from ...timeline.selection import Rules, timeline_of
from ...timeline.yaml_nodes import Document, Node, parse_yaml
from ..amending.draft import draft, scalar, unused_draft_id

# What messages call a draft that is in no file.
TYPED = "the draft"
CHANGES = ("replace", "insert", "repeal", "reword", "renumber")
_PROVISIONS = "provisions"
# A draft's text, and the last of the lines that were just added to it.
Added = tuple[str, int]


def blank_draft(rules: Rules, name: str = "", title: str = "", commences: str = "") -> str:
    name = name or unused_draft_id(timeline_of(rules).library)
    when = f"commences: {commences}" if commences else "# commences: YYYY-MM-DD"
    return (
        f"format: {FORMAT}\nid: {scalar(name)}\ntitle: {scalar(title or 'A draft')}\n{when}\n\nprovisions:\n"
    )


def id_of(text: str) -> str:
    """What to call its file, even if the rest of it cannot be read."""
    found = re.search(r"""^id: *["']?(\w[\w.-]{0,80})""", text, re.MULTILINE)
    return found[1] if found else "draft"


def with_change(text: str, action: str, clause: str, rules: Rules, new_number: str = "") -> Added:
    """The change starts from the wording in force when the draft commences."""
    if action not in CHANGES or not clause:
        raise refusal("choose a kind of change, and name the clause to change")
    if (action == "renumber") != bool(new_number):
        raise refusal("a new number goes with renumbering, and with no other change")
    commences = _root(text).mapping().get("commences")
    named: dict[str, Any] = {action: {clause: new_number} if new_number else [clause]}
    when = (commences and commences.text()) or None
    start = draft(named.pop("replace", ()), **named, commences=when, rules=rules)
    (own,) = _root(start.text).mapping()[_PROVISIONS].mapping()
    entry = start.text.partition(f"\n{_PROVISIONS}:\n")[2].rstrip()
    # A new provision comes with its formula in a comment, which is no place to start typing.
    entry = re.sub(r"# formula: \|\n.*$", "formula: |\n      ", entry)
    return _added(text, [_PROVISIONS], [line[2:] for line in entry.split("\n")], own)


def with_value(text: str, enumeration: str, value: str) -> Added:
    if not enumeration or not value:
        raise refusal("choose a list, and name the value to add to it")
    return _added(text, ["enumerations", enumeration], [f"- {scalar(value)}"])


def with_column(text: str, table: str, name: str, unit: str, summary: str) -> Added:
    if not (table and name and unit):
        raise refusal("choose a table, and give the new column a name and a unit")
    lines = [f"{scalar(name)}:", f"  type: {scalar(unit)}"]
    if summary:
        lines.append(f"  summary: {scalar(summary)}")
    return _added(text, ["tables", table, "columns"], lines, name)


def with_acknowledgement(text: str, finding: str, clause: str, reason: str) -> Added:
    if not reason:
        raise refusal("give the reason for leaving this as it is")
    lines = [f"- finding: {scalar(finding)}", f"  clause: {scalar(clause)}", f"  reason: {scalar(reason)}"]
    return _added(text, ["acknowledges"], lines)


def _root(text: str) -> Node:
    return parse_yaml(Document(TYPED, text))


def _added(text: str, path: Sequence[str], new: Sequence[str], name: str = "") -> Added:
    """Puts lines at the end of what `path` leads to, and makes any part of the path that is not there."""
    node, lines, rest = _root(text), text.rstrip("\n").split("\n"), list(path)
    while rest and rest[0] in node.mapping():
        node = node.mapping()[rest.pop(0)]
    if name and not rest and name in node.mapping():
        raise refusal(f"the draft already has {name}", node.mapping()[name].key_place, hint="edit it there")
    for key in reversed(rest):
        new = [f"{scalar(key)}:", *(line and f"  {line}" for line in new)]
    if node.key is None:
        provisions = node.mapping().get(_PROVISIONS)
        at = provisions.key_place.line - 1 if provisions else len(lines)
        return _spliced(lines, at, [*new, ""], at + len(new))
    head, margin = node.key.line - 1, node.key.column - 1
    opening = lines[node.line - 1][node.column - 1 :] if node.line <= len(lines) else ""
    if node.content == "" or opening.rstrip() in ("[]", "{}"):
        indent = margin + 2
        if node.content != "":
            lines[node.line - 1] = lines[node.line - 1][: node.column - 1].rstrip()
    elif len(new) == 1 and (short := re.match(r"\[[^][#]*?(?=[, ]*\])", opening)):
        end = node.column - 1 + short.end()
        own = lines[node.line - 1]
        lines[node.line - 1] = f"{own[:end]}, {new[0].removeprefix('- ')}{own[end:]}"
        return _spliced(lines, 0, [], node.line)
    elif node.line == node.key.line or opening.startswith(("[", "{")):
        hint = "type it in there, or give each of that part's entries a line of its own"
        raise refusal(
            "this part is written on one line, so nothing can be added to it", node.place, hint=hint
        )
    else:
        indent = node.column - 1
    block = [line and " " * indent + line for line in new]
    if path == [_PROVISIONS] and node.content:
        block.insert(0, "")
    at = _end(lines, head, margin)
    return _spliced(lines, at, block, at + len(block))


def _end(lines: Sequence[str], head: int, margin: int) -> int:
    """The line after the last that is under the key on line `head`. A list may be level with its key."""
    end = head + 1
    for at in range(head + 1, len(lines)):
        words = lines[at].lstrip()
        indent = len(lines[at]) - len(words)
        if words and (indent > margin or (indent == margin and words.startswith("- "))):
            end = at + 1
        elif words and not words.startswith("#"):
            break
    return end


def _spliced(lines: Sequence[str], at: int, new: Sequence[str], last: int) -> Added:
    return "\n".join([*lines[:at], *new, *lines[at:]]) + "\n", last
