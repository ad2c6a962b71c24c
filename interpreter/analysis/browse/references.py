"""What each provision uses and what uses it, and a formula's words for highlighting."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from attrs import frozen

from ...language import tree
from ...language.reads import closure, reads
from ...language.syntax.keywords import KEYWORDS, RESERVED_WORDS
from ...timeline.model import clause_order
from ...timeline.selection import Rules, timeline_of

_TOKEN = re.compile(r"(?P<comment>#[^\n]*)|(?P<number>\d[\d.:]*(?:-\d\d-\d\d)?%?)|(?P<name>[A-Za-z_]\w*)")


@frozen
class Token:
    """`kind` is keyword, number, comment, defined, amount, fact or "". `clause` defines an amount."""

    text: str
    kind: str = ""
    clause: str = ""


@frozen
class Reference:
    """A formula, with the provision that defines it."""

    name: str
    clause: str
    summary: str


@frozen
class Input:
    """A column of facts. `supplied_under` names what defines it outside the rulebook."""

    name: str
    table: str
    unit: str
    summary: str
    supplied_under: str


def _is_keyword(text: str, found: re.Match[str]) -> bool:
    """A word that can also be a name is marked only where a word or a value follows it."""
    leads = found[0] == "otherwise" or bool(re.match(r"\s+[-\w]", text[found.end() :]))
    return found[0] in RESERVED_WORDS or (found[0] in KEYWORDS and leads)


class References:
    """The links among the provisions in force, once every chosen amendment has commenced or at `rules_at`."""

    def __init__(self, rules: Rules) -> None:
        self._book = timeline_of(rules).latest

    def tokens(self, text: str) -> Iterator[Token]:
        """The tokens join up to the text."""
        position = 0
        for found in _TOKEN.finditer(text):
            if found.start() > position:
                yield Token(text[position : found.start()])
            position = found.end()
            yield self._name(text, found) if found["name"] else Token(found[0], found.lastgroup or "")
        yield Token(text[position:])

    def _name(self, text: str, found: re.Match[str]) -> Token:
        word, schema = found[0], self._book.schema
        is_applied = text[found.end() :].lstrip(" ").startswith("(")
        if (found.start() == 0 or text[found.start() - 1] == "\n") and re.match(
            r" *(\(\s*\w+\s*)?:", text[found.end() :]
        ):
            return Token(word, "defined")
        if word in self._book.names():
            own = self._book.checked(word)
            if is_applied or (own is not None and not own.parameters):
                return Token(word, "amount", self._book.version(word).clause)
        if is_applied and (word in schema.facts or word in schema.row_tests):
            return Token(word, "fact")
        return Token(word, "keyword" if _is_keyword(text, found) else "")

    def uses(self, clause: str) -> list[Reference]:
        """The formulas of other provisions that this one's formulas call."""
        own = self._names(clause)
        return self._listed({name for each in own for name in self.calls(each)} - own)

    def used_by(self, clause: str) -> list[Reference]:
        own = self._names(clause)
        return self._listed({name for name, calls in self._calls.items() if calls & own} - own)

    def reach(self, clause: str) -> list[str]:
        """The provision's own formulas, and then all that rest on them, nearest first."""
        return closure(sorted(self._names(clause)), self._users)

    def _users(self, name: str) -> list[str]:
        return [user for user, calls in self._calls.items() if name in calls]

    def calls(self, name: str) -> set[str]:
        return self._calls.get(name, set())

    def inputs(self, clause: str) -> list[Input]:
        schema, found = self._book.schema, {}
        for node in reads(*map(self._book.checked, sorted(self._names(clause)))).nodes:
            if isinstance(node, tree.Fact):
                column, unit = node.column, schema.type_text(node.column.type)
                found[column.fact] = Input(column.fact, column.table, unit, column.summary, column.clause)
            elif isinstance(node, tree.HasRow):
                name = node.table.row_exists
                found[name] = Input(name, node.table.name, "yes/no", "Whether the table has a row", "")
        return list(found.values())

    def _names(self, clause: str) -> set[str]:
        return {name for name in self._book.names() if self._book.version(name).clause == clause}

    @cached_property
    def _calls(self) -> dict[str, set[str]]:
        names = self._book.names()
        return {name: set(reads(self._book.checked(name)).called).intersection(names) for name in names}

    def _listed(self, names: Iterable[str]) -> list[Reference]:
        versions = ((name, self._book.version(name)) for name in sorted(names))
        found = [Reference(name, version.clause, version.summary) for name, version in versions]
        return sorted(found, key=lambda each: clause_order(each.clause))
