"""What the forms of the editor do to a draft's YAML."""

import json
import re
import textwrap
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import count
from typing import Any

from ...language.diagnostics import WemrulesError, refusal
from ...timeline.loading.rule_files import FORMAT
from ...timeline.selection import Rules, timeline_of
from ..amending.draft import draft, prose_lines, scalar
from .yaml_edits import KeyPath, node_at, plain, root_of, with_entry, with_replaced, without

CHANGES = ("replace", "insert", "repeal", "reword", "renumber")
PROVISIONS = "provisions"
# Any other field is left out when it is blank, and so is any of a table.
_REQUIRED = ("id", "summary", "reason", "to")
# YAML would end a line at these, where an editor does not.
_BREAKS = re.compile("[\r\x85\u2028\u2029]")


def blank_draft(
    rules: Rules, taken: Collection[str] = (), name: str = "", title: str = "", commences: str = ""
) -> str:
    used = {*taken, *(each.id for each in timeline_of(rules).library.amendments)}
    name = name or next(f"DRAFT_{n}" for n in count(1) if f"DRAFT_{n}" not in used)
    title = scalar(title or "A draft")
    return f"format: {FORMAT}\nid: {scalar(name)}\ntitle: {title}\ncommences: {commences}\n\nprovisions:\n"


def id_of(text: str) -> str:
    """What to call its file, even if the rest of it cannot be read."""
    found = re.search(r"""^id: *["']?(\w[\w.-]{0,80})""", text, re.MULTILINE)
    return found[1] if found else "draft"


def with_field(text: str, path: KeyPath, value: str) -> str:
    """Sets one field to what was typed. A formula stays line for line, so that its faults can be placed."""
    *parent, key = path
    value = _BREAKS.sub(" ", value).rstrip()
    if not value and (key not in _REQUIRED or path[0] == "tables"):
        return without(text, path, least=len(path))
    if key in ("formula", "text"):
        # YAML would take the first line's own indentation for the block's.
        entry = f"{key}: {'|2' if value[0].isspace() else '|'}\n{textwrap.indent(value, '  ')}"
    else:
        value = " ".join(value.split())
        entry = "\n".join(prose_lines(str(key), value)) if len(value) > 70 else f"{key}: {scalar(value)}"

    def written(entry: str) -> str:
        if node_at(text, path):
            return with_replaced(text, path, entry)
        return with_entry(text, parent, entry, PROVISIONS)

    with suppress(WemrulesError):
        return written(entry)
    # Only quotes can hold a control character, or keep out a comment that is indented beneath.
    return written(f"{key}: {json.dumps(value)}")


def with_change(text: str, action: str, clause: str, rules: Rules, new_number: str = "") -> tuple[str, str]:
    """With the number of the clause. The change starts from the wording in force when the draft commences."""
    if action not in CHANGES or not clause:
        raise refusal("choose a kind of change, and name the clause to change")
    if (action == "renumber") != bool(new_number):
        raise refusal("a new number goes with renumbering, and with no other change")
    commences = root_of(text).mapping().get("commences")
    named: dict[str, Any] = {action: {clause: new_number} if new_number else [clause]}
    when = (commences and commences.text()) or None
    start = draft(named.pop("replace", ()), **named, commences=when, rules=rules)
    written = root_of(start.text).mapping()
    (own,) = written[PROVISIONS].mapping()
    # Some wording can be copied only into format 1. With no other clause, the draft is free to follow it.
    if not plain(root_of(text)).get(PROVISIONS):
        text = with_field(text, ["format"], written["format"].text())
    entry = textwrap.dedent(start.text.partition(f"\n{PROVISIONS}:\n")[2]).rstrip()
    # A new provision comes with a comment that stands for its formula.
    return _with_new(text, [PROVISIONS, own], re.sub(r"\n *# formula: \|\n.*$", "", entry)), own


def with_value(text: str, enumeration: str, value: str) -> str:
    if not enumeration or not value:
        raise refusal("choose a list, and name the value to add to it")
    return with_entry(text, ["enumerations", enumeration], f"- {scalar(value)}", PROVISIONS)


def with_column(text: str, table: str, name: str, unit: str, summary: str) -> str:
    if not (table and name and unit):
        raise refusal("choose a table, and give the new column a name and a unit")
    path = ["tables", table, "columns", name]
    return with_field(
        _with_new(text, path, f"{scalar(name)}:\n  type: {scalar(unit)}"), [*path, "summary"], summary
    )


def with_table(text: str, name: str, keys: Mapping[str, str], summary: str) -> str:
    """`keys` has the type of each key, by its heading."""
    if not (name and keys):
        raise refusal("give the new table a name, and say what it has a row for")
    entry = f"{scalar(name)}:\n  keys:" + "".join(f"\n    {key}: {kind}" for key, kind in keys.items())
    return with_field(_with_new(text, ["tables", name], entry), ["tables", name, "summary"], summary)


def with_acknowledgement(text: str, finding: str, clause: str, reason: str) -> str:
    lines = [f"finding: {scalar(finding)}", f"clause: {scalar(clause)}", *prose_lines("reason", reason)]
    return with_entry(text, ["acknowledges"], "- " + "\n  ".join(lines), PROVISIONS)


def _with_new(text: str, path: KeyPath, entry: str) -> str:
    if node_at(text, path):
        raise refusal(f"the draft already has {path[-1]}", hint="edit it there")
    return with_entry(text, path[:-1], entry, PROVISIONS)
