"""Where a page's names lead. An address of "" means that the name is not a link."""

from collections.abc import Collection, Mapping, Sequence
from urllib.parse import quote, urlencode

from attrs import frozen

from ...analysis.derivation.steps import Step

Given = Mapping[str, str | Sequence[str]]
OWN_PARAMETERS = ("amount", "from", "to", "at", "before", "after", "full")


def parameter(key: str) -> str:
    """What a key is called in an address."""
    return f"only_{key}" if key in OWN_PARAMETERS else key


def address(path: str, given: Given | None = None) -> str:
    query = urlencode({name: value for name, value in (given or {}).items() if value}, doseq=True, safe="():")
    return quote(path, safe="/()") + (query and f"?{query}")


@frozen
class Links:
    """For a report, which can lead only to the clauses that it holds."""

    clauses: Collection[str] = ()

    def anchor(self, clause: str) -> str:
        return f"clause-{quote(clause, safe='()')}"

    def clause(self, clause: str, commenced: str = "") -> str:
        return f"#{self.anchor(clause)}" if clause in self.clauses else ""

    def instrument(self, amendment: str) -> str:
        return ""

    def narrowed(self, keys: Mapping[str, str]) -> str:
        return ""

    def deeper(self, step: Step) -> str:
        return ""

    def row(self, step: Step) -> str:
        return ""

    def under(self, side: int) -> "Links":
        return self

    def about(self, amount: str) -> "Links":
        return self
